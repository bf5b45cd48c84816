using FracBem.LinearAlgebra;

namespace FracBem.Time;

/// <summary>A solved window, or why there is none.</summary>
internal readonly record struct Trial(Window? Window, TimeStop Failure = TimeStop.Finished);

/// <summary>Solves the next window for any end that it is given, and keeps the windows that are accepted.</summary>
internal sealed class WindowStepper
{
    private readonly SemiDiscreteSystem system;
    private readonly WindowBasis basis;
    private readonly double endTime;
    private readonly double tolerance;
    private readonly int unknowns;
    private readonly int rows;
    private readonly CaputoChain chain;
    private readonly SignalProjector signals;
    private readonly WindowEquation equation;
    private readonly Preconditioner preconditioner;
    private readonly Predictor predictor;
    private readonly NewtonKrylov? iteration;
    private readonly List<Window> windows = [];
    private readonly double[] remainder;

    public WindowStepper(SemiDiscreteSystem system, WindowBasis basis, double endTime, double tolerance)
    {
        (this.system, this.basis, this.endTime, this.tolerance) = (system, basis, endTime, tolerance);
        (unknowns, rows) = (system.Stiffness.Rows, system.Stiffness.Columns);
        var kernel = new ExponentialSum(basis.Size, endTime, Math.Clamp(0.003 * tolerance, 1e-16, 1e-6));
        chain = new CaputoChain(system.Operators, system.Initial, rows + 1, basis.Size, kernel);
        signals = new SignalProjector(system, basis);
        equation = new WindowEquation(system, basis);
        preconditioner = new Preconditioner(system, endTime);
        predictor = new Predictor(system.Operators[0].Mass);
        Gauge = new WindowGauge(system.Observer, basis.Size);
        if (system.Operators.Count > 1 || system.Varying is not null)
            iteration = new NewtonKrylov(system, equation, preconditioner, Gauge, basis.Size);
        remainder = new double[rows];
    }

    public WindowGauge Gauge { get; }

    public int Count => windows.Count;

    public double Time => windows.Count == 0 ? 0 : windows[^1].End;

    public double LastLength => windows[^1].Length;

    public Matrix State => Matrix.OfColumn(chain.State).RowRange(0, rows);

    /// <summary>A window that restarts begins at 0 or at a break. The size of u sets how closely iterations converge.</summary>
    public Trial Try(double end, bool restarts, double size)
    {
        TimeTuning.Trials++;
        var trial = Solve(end, restarts, size);
        if (windows.Count > 0 || trial.Window is null || equation.RemainderForces.Length > 0 || !NeedsRebase(end))
            return trial;
        Rebase(trial.Window.EndState());
        return Solve(end, restarts, size);
    }

    /// <summary>A look ahead that leaves no trace.</summary>
    public Window? Peek(double end) => Solve(end, restarts: true, 0).Window;

    public void Accept(Window window)
    {
        chain.Advance(window);
        windows.Add(window);
    }

    /// <summary>Roughly how far the quadrature error of the varying terms on the window just tried has moved u, a time later.</summary>
    public double QuadratureEffect(double length, double time)
    {
        if (system.Varying is null)
            return 0;
        var response = equation.VaryingTail.Clone();
        for (int j = 0; j < response.Columns; j++)
            preconditioner.Respond(time, response.ColumnRange(j, 1));
        return Gauge.Largest(response) * length / time / basis.Size;
    }

    /// <summary>The spectrum of the system, with any varying terms linearised about the present u at a later time.</summary>
    public Spectrum SpectrumAt(double t)
    {
        var mass = system.Operators[0].Mass;
        if (system.Varying is null)
            return system.Reductions.Of(mass, system.Stiffness).Spectrum;
        var linearisation = system.Varying.Evaluate([t], StateHeldUntil(t), new Matrix(unknowns, 1));
        return new Spectrum(new Pencil(mass, Preconditioner.Linearised(system.Stiffness, linearisation, [1])));
    }

    /// <summary>A state with the signals of a later time that stands for about the present u.</summary>
    public Matrix StateHeldUntil(double t)
    {
        var state = new Matrix(rows, 1);
        system.Signals(t, state.Column(0)[unknowns..]);
        Blocks.AddScaled(-1, State, state);
        predictor.Compensate(state);
        Blocks.AddScaled(1, State, state);
        return state;
    }

    public TimeSolution ToSolution() => new([.. windows], basis.Degree, system.Initial.Column(0).ToArray(), remainder);

    /// <summary>
    /// Starts from a state near the solution's, and carries the difference from the given one as a signal that drops from 1 to 0.
    /// Nothing changes but rounding: a jump of the state at t = 0 that the mass hardly sees would otherwise be differenced over
    /// the first window, and leave an error in the velocity.
    /// </summary>
    internal void Rebase(double[] state)
    {
        for (int i = 0; i < rows; i++)
            remainder[i] = chain.State[i] - state[i];
        state[rows] = 1;
        chain.State = state;
        equation.RemainderForces = [.. system.Operators.Select(op => Dense.Product(op.Mass, Matrix.OfColumn(remainder)).Data)];
    }

    private bool NeedsRebase(double length)
    {
        double levels = Math.Ceiling(system.Operators[0].Terms.Max(term => term.Order)) - 1, slope = basis.Size * basis.Size;
        return levels > 0 && (iteration is not null || 1e-16 * slope * Math.Pow(slope * endTime / length, levels) > 0.01 * tolerance);
    }

    private Trial Solve(double end, bool restarts, double size)
    {
        double begin = Time;
        var increment = new Matrix(rows + 1, basis.Size);
        if (!signals.TryProject(begin, end, restarts, chain.State.AsSpan(unknowns), increment.RowRange(unknowns, rows - unknowns)))
            return new Trial(null, TimeStop.NotFinite);
        increment[rows, 0] = -chain.State[rows];
        var window = new Window(begin, end, chain.State, increment, chain.Derivatives(end - begin));
        var force = equation.Load(window);
        if (iteration is null)
        {
            preconditioner.For(window.Derivatives).Solve(force);
            force.CopyTo(increment);
            return new Trial(window);
        }

        if (system.Varying is { IsLinear: false } && restarts)
            predictor.Compensate(increment);
        else if (!restarts)
            predictor.Continue(windows[^1], window);

        // What iterations leave adds up over the windows, so each gets its share of the interval or of the distance travelled.
        double accuracy = 0.03 * tolerance;
        var goal = new IterationGoal(accuracy / (1 + (windows.Count / 10.0)), accuracy * size * window.Length / endTime, size);
        return iteration.Solve(window, goal) is { } failure ? new Trial(null, failure) : new Trial(window);
    }
}
