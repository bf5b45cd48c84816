using FracBem.LinearAlgebra;

namespace FracBem.Time;

/// <summary>A solved window, or why there is none.</summary>
internal readonly record struct Trial(Window? Window, TimeStop Failure = TimeStop.NoConvergence);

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
        Preconditioner = new Preconditioner(system, endTime);
        Predictor = new Predictor(system);
        Gauge = new WindowGauge(system.Observer, unknowns, basis.Size);
        if (system.Operators.Count > 1 || system.Varying is not null)
            iteration = new NewtonKrylov(system, basis, equation, Preconditioner, Gauge);
        remainder = new double[rows];
    }

    public WindowGauge Gauge { get; }

    public Preconditioner Preconditioner { get; }

    public Predictor Predictor { get; }

    /// <summary>The likely quadrature errors in the means of the varying terms and of the signals, on the window just tried.</summary>
    public (Matrix Varying, Matrix Signals) Defects => (equation.VaryingDefect, signals.Defect);

    public int Count => windows.Count;

    public double Time => windows.Count == 0 ? 0 : windows[^1].End;

    public double LastLength => windows[^1].Length;

    public Matrix State => Matrix.OfColumn(chain.State).RowRange(0, rows);

    /// <summary>The size of u sets how closely iterations converge.</summary>
    public Trial Try(double end, bool restarts, double size)
    {
        if (windows.Count == 0)
            Rebase(null);
        var trial = Solve(end, restarts, size);
        if (windows.Count > 0 || trial.Window is null || !NeedsRebase(end))
            return trial;
        Rebase(trial.Window.EndState());
        return Solve(end, restarts, size, trial.Window);
    }

    public void Accept(Window window)
    {
        chain.Advance(window);
        windows.Add(window);
    }

    public TimeSolution ToSolution() => new([.. windows], basis.Degree, system.Initial.Column(0).ToArray(), remainder);

    /// <summary>
    /// Starts from a state near the solution's, and carries the difference from the given one as a signal that drops from 1 to 0.
    /// Nothing changes but rounding: a jump of the state at t = 0 that the mass hardly sees would otherwise be differenced over
    /// the first window, and leave an error in the velocity. Null restores the given state.
    /// </summary>
    private void Rebase(double[]? near)
    {
        double[] given = [.. system.Initial.Column(0), 0];
        chain.State = near is null ? given : [.. near[..rows], 1];
        for (int i = 0; i < rows; i++)
            remainder[i] = given[i] - chain.State[i];
        equation.RemainderForces =
            near is null ? [] : [.. system.Operators.Select(op => Dense.Product(op.Mass, Matrix.OfColumn(remainder)).Data)];
    }

    private bool NeedsRebase(double length)
    {
        double levels = Math.Ceiling(order) - 1, slope = basis.Size * basis.Size;
        return levels > 0 && (iteration is not null || 1e-16 * slope * Math.Pow(slope * endTime / length, levels) > 0.01 * tolerance);
    }

    private void SolveDirectly(Window window, Matrix force)
    {
        var sylvester = Preconditioner.For(window.Derivatives);
        var correction = window.Increment.RowRange(0, unknowns);
        force.CopyTo(correction);
        sylvester(correction);

        // The Schur form of the time matrix rounds in proportion to its norm, which grows fast with the order, and the reduction
        // of the pencil in proportion to the window's length. Each refinement gains as many digits as the first solve had.
        double loss = Math.Min(0.1, Math.Max(1e-14 * Math.Pow(basis.Size, 2 * order), 100 * Preconditioner.RoundingOver(window.Length)));
        for (double left = loss; left >= tolerance; left *= loss)
        {
            correction = Matrix.Uninitialized(unknowns, basis.Size);
            equation.Residual(correction);
            sylvester(correction);
            Blocks.AddScaled(1, correction, window.Increment);
        }
    }

    private Trial Solve(double end, bool restarts, double size, Window? guess = null)
    {
        double begin = Time;
        var increment = new Matrix(rows + 1, basis.Size);
        if (!signals.TryProject(begin, end, restarts, chain.State.AsSpan(unknowns), increment.RowRange(unknowns, rows - unknowns)))
            return new Trial(null, TimeStop.NotFinite);
        increment[rows, 0] = -chain.State[rows];
        var window = new Window(begin, end, restarts, chain.State, increment, chain.Derivatives(end - begin));
        var force = equation.Load(window);
        if (iteration is null)
        {
            SolveDirectly(window, force);
            return new Trial(window);
        }

        Predictor.Guess(window, guess);

        // What iterations leave adds up over the windows, so each gets its share of the interval or of the distance travelled.
        // The phase of a nonlinear wave drifts with the square of the time when its energy is off.
        double accuracy = (order > 1.5 && system.Varying is { IsLinear: false } ? 0.002 : 0.1) * tolerance;
        var goal = new IterationGoal(accuracy / (1 + (windows.Count / 10.0)), accuracy * size * window.Length / endTime, size);
        return iteration.Solve(window, goal) is { } failure ? new Trial(null, failure) : new Trial(window);
    }
}
