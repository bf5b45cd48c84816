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
    private readonly double order;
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
        order = system.Operators[0].Terms.Max(term => term.Order);
        var kernel = new ExponentialSum(basis.Size, endTime, Math.Clamp(0.003 * tolerance, 1e-16, 1e-6));
        chain = new CaputoChain(system.Operators, system.Initial, rows + 1, basis.Size, kernel);
        signals = new SignalProjector(system, basis);
        equation = new WindowEquation(system, basis);
        preconditioner = new Preconditioner(system, endTime);
        predictor = new Predictor(system);
        Gauge = new WindowGauge(system.Observer, unknowns, basis.Size);
        if (system.Operators.Count > 1 || system.Varying is not null)
            iteration = new NewtonKrylov(system, basis, equation, preconditioner, Gauge);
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
        return Solve(end, restarts, size, trial.Window);
    }

    /// <summary>A look ahead that leaves no trace.</summary>
    public Window? Peek(double end) => Solve(end, restarts: true, 0).Window;

    public void Accept(Window window)
    {
        chain.Advance(window);
        windows.Add(window);
    }

    /// <summary>
    /// Roughly how far quadrature errors on the window just tried have moved u, a time later. Unlike the error of the polynomials,
    /// they are not orthogonal to anything, and act as an impulse.
    /// </summary>
    public double QuadratureEffect(double length, double time)
    {
        bool isExact = system.Varying is null && Blocks.MaxAbs(signals.Defect) == 0;
        return isExact ? 0 : Response(equation.VaryingDefect.Clone(), signals.Defect, time) * length / time;
    }

    /// <summary>Roughly how large u gets if a force, which is overwritten, and some signals act for a time.</summary>
    public double Response(Matrix force, Matrix held, double time)
    {
        Dense.Multiply(system.Stiffness.ColumnRange(unknowns, held.Rows), held, force, -1, 1);
        foreach (var op in system.Operators)
            Dense.Multiply(op.Mass.ColumnRange(unknowns, held.Rows), held, force, -op.Symbol(1 / time), 1);
        preconditioner.Respond(time, force);
        return Gauge.Largest(force);
    }

    /// <summary>The spectrum of the system, with any varying terms linearised about the present u at a later time.</summary>
    public Spectrum SpectrumAt(double t)
    {
        var mass = system.Operators[0].Mass;
        if (system.Varying is null)
            return system.Reductions.Of(mass, system.Stiffness).Spectrum;
        var linearisation = system.Varying.Evaluate([t], StateHeldUntil(t), new Matrix(unknowns, 1));
        var stiffness = Preconditioner.Linearised(system.Stiffness, linearisation, [1]);
        if (!preconditioner.IsReady)
            preconditioner.Refresh(10 * t, stiffness);
        return new Spectrum(new Pencil(mass, stiffness));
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
        double levels = Math.Ceiling(order) - 1, slope = basis.Size * basis.Size;
        return levels > 0 && (iteration is not null || 1e-16 * slope * Math.Pow(slope * endTime / length, levels) > 0.01 * tolerance);
    }

    private void SolveDirectly(Window window, Matrix force)
    {
        var sylvester = preconditioner.For(window.Derivatives);
        var correction = window.Increment.RowRange(0, unknowns);
        force.CopyTo(correction);
        sylvester(correction);

        // The Schur form of the time matrix rounds in proportion to its norm, which grows fast with the order; one refinement undoes that.
        if (1e-14 * Math.Pow(basis.Size, 2 * order) < tolerance)
            return;
        correction = Matrix.Uninitialized(unknowns, basis.Size);
        equation.Residual(correction);
        sylvester(correction);
        Blocks.AddScaled(1, correction, window.Increment);
    }

    private Trial Solve(double end, bool restarts, double size, Window? guess = null)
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
            SolveDirectly(window, force);
            return new Trial(window);
        }

        predictor.Guess(window, guess, restarts);

        // What iterations leave adds up over the windows, so each gets its share of the interval or of the distance travelled.
        double accuracy = TimeTuning.Iter * tolerance;
        var goal = new IterationGoal(accuracy / (1 + (windows.Count / 10.0)), accuracy * size * window.Length / endTime, size);
        return iteration.Solve(window, goal) is { } failure ? new Trial(null, failure) : new Trial(window);
    }
}
