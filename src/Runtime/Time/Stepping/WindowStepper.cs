using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>A solved window, or why there is none.</summary>
internal readonly record struct Trial(Window? Window, TimeStop Failure = TimeStop.NoConvergence);

/// <summary>Solves the next window for any end that it is given, and keeps the windows that are accepted.</summary>
internal sealed class WindowStepper
{
    private readonly SemiDiscreteSystem _system;
    private readonly WindowBasis _basis;
    private readonly double _endTime;
    private readonly double _tolerance;
    private readonly double _order;
    private readonly int _unknowns;
    private readonly int _rows;
    private readonly CaputoChain _chain;
    private readonly SignalProjector _signals;
    private readonly WindowEquation _equation;
    private readonly NewtonKrylov? _iteration;
    private readonly List<Window> _windows = [];
    private readonly double[] _remainder;

    public WindowStepper(SemiDiscreteSystem system, WindowBasis basis, double endTime, double tolerance)
    {
        (_system, _basis, _endTime, _tolerance) = (system, basis, endTime, tolerance);
        (_unknowns, _rows) = (system.Stiffness.Rows, system.Stiffness.Columns);
        _order = system.Operators[0].Terms.Max(term => term.Order);
        var kernel = new ExponentialSum(basis.Size, endTime, Math.Clamp(0.003 * tolerance, 1e-16, 1e-6));
        _chain = new CaputoChain(system.Operators, system.Initial, _rows + 1, basis.Size, kernel);
        _signals = new SignalProjector(system, basis);
        _equation = new WindowEquation(system, basis);
        Preconditioner = new Preconditioner(system, endTime);
        Predictor = new Predictor(system);
        Gauge = new WindowGauge(system.Observer, _unknowns, basis.Size);
        if (system.Operators.Count > 1 || system.Varying is not null)
            _iteration = new NewtonKrylov(system, basis, _equation, Preconditioner, Gauge);
        _remainder = new double[_rows];
    }

    public WindowGauge Gauge { get; }

    public Preconditioner Preconditioner { get; }

    public Predictor Predictor { get; }

    /// <summary>The likely quadrature errors in the means of the varying terms and of the signals, on the window just tried.</summary>
    public (Matrix Varying, Matrix Signals) Defects => (_equation.VaryingDefect, _signals.Defect);

    /// <summary>The equations of the window just tried.</summary>
    public WindowEquation Equation => _equation;

    public int Count => _windows.Count;

    public double Time => _windows.Count == 0 ? 0 : _windows[^1].End;

    public double LastLength => _windows[^1].Length;

    public Matrix State => Matrix.OfColumn(_chain.State).RowRange(0, _rows);

    /// <summary>The size of u sets how closely iterations converge.</summary>
    public Trial Try(double end, bool restarts, double size)
    {
        if (_windows.Count == 0)
            Rebase(null);
        var trial = Solve(end, restarts, size);
        if (_windows.Count > 0 || trial.Window is null || !NeedsRebase(end))
            return trial;
        Rebase(trial.Window.EndState());
        return Solve(end, restarts, size, trial.Window);
    }

    public void Accept(Window window)
    {
        _chain.Advance(window);
        _windows.Add(window);
    }

    public TimeSolution ToSolution() => new([.. _windows], _basis.Degree, _system.Initial.Column(0).ToArray(), _remainder);

    /// <summary>
    /// Starts from a state near the solution's, and carries the difference from the given one as a signal that drops from 1 to 0.
    /// Nothing changes but rounding: a jump of the state at t = 0 that the mass hardly sees would otherwise be differenced over
    /// the first window, and leave an error in the velocity. Null restores the given state.
    /// </summary>
    private void Rebase(double[]? near)
    {
        double[] given = [.. _system.Initial.Column(0), 0];
        _chain.State = near is null ? given : [.. near[.._rows], 1];
        for (int i = 0; i < _rows; i++)
            _remainder[i] = given[i] - _chain.State[i];
        _equation.RemainderForces =
            near is null ? [] : [.. _system.Operators.Select(op => op.Mass.Times(Matrix.OfColumn(_remainder)).Data)];
    }

    private bool NeedsRebase(double length)
    {
        double levels = Math.Ceiling(_order) - 1, slope = _basis.Size * _basis.Size;
        return levels > 0 && (_iteration is not null || 1e-16 * slope * Math.Pow(slope * _endTime / length, levels) > 0.01 * _tolerance);
    }

    private void SolveDirectly(Window window, Matrix force)
    {
        var sylvester = Preconditioner.For(window.Derivatives);
        var correction = window.Increment.RowRange(0, _unknowns);
        force.CopyTo(correction);
        sylvester(correction);

        // The Schur form of the time matrix rounds in proportion to its norm, which grows fast with the order, and the reduction
        // of the pencil in proportion to the window's length. Each refinement gains as many digits as the first solve had.
        double loss = Math.Min(0.1, Math.Max(1e-14 * Math.Pow(_basis.Size, 2 * _order), 100 * Preconditioner.RoundingOver(window.Length)));
        for (double left = loss; left >= _tolerance; left *= loss)
        {
            correction = Matrix.Uninitialized(_unknowns, _basis.Size);
            _equation.Residual(correction);
            sylvester(correction);
            Blocks.AddScaled(1, correction, window.Increment);
        }
    }

    private Trial Solve(double end, bool restarts, double size, Window? guess = null)
    {
        double begin = Time;
        var increment = new Matrix(_rows + 1, _basis.Size);
        if (!_signals.TryProject(begin, end, restarts, _chain.State.AsSpan(_unknowns), increment.RowRange(_unknowns, _rows - _unknowns)))
            return new Trial(null, TimeStop.NotFinite);
        increment[_rows, 0] = -_chain.State[_rows];
        var window = new Window(begin, end, restarts, _chain.State, increment, _chain.Derivatives(end - begin));
        var force = _equation.Load(window);
        if (_iteration is null)
        {
            SolveDirectly(window, force);
            return new Trial(window);
        }

        Predictor.Guess(window, guess);

        // What iterations leave adds up over the windows, so each gets its share of the interval or of the distance travelled.
        // The phase of a nonlinear wave drifts with the square of the time when its energy is off.
        double accuracy = (_order > 1.5 && _system.Varying is { IsLinear: false } ? 0.002 : 0.1) * _tolerance;
        var goal = new IterationGoal(accuracy / (1 + (_windows.Count / 10.0)), accuracy * size * window.Length / _endTime, size);
        if (_iteration.Solve(window, goal) is { } failure)
            return new Trial(null, failure);
        _equation.CheckEnds();
        return new Trial(window);
    }
}
