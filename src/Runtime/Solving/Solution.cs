using FracBem.Checking;
using FracBem.Solutions;
using FracBem.Solving;

namespace FracBem;

/// <summary>A solved model: u and its first and second space derivatives at any point of the domain and any time.</summary>
public sealed class Solution
{
    private readonly Lazy<IReadOnlyDictionary<Quantity, ErrorNorms>?> _errors;
    private readonly FieldReader _reader;

    internal Solution(CheckedProblem problem, Outcome outcome, double? tolerance, long startTimestamp)
    {
        Problem = problem;
        Outcome = outcome;
        Tolerance = tolerance;
        _reader = new FieldReader(problem, outcome.Best);
        _errors = new(() => ExactErrors.Measure(problem, outcome.Best));
        Values = _reader.Read(problem.Reported);
        SolveSeconds = System.Diagnostics.Stopwatch.GetElapsedTime(startTimestamp).TotalSeconds;
    }

    /// <summary>Whether the tolerance was met.</summary>
    public SolveStatus Status => Outcome.Status;

    /// <summary>What kept the tolerance out of reach; otherwise null.</summary>
    public string? Limitation => Outcome.Limitation;

    /// <summary>The tolerance asked for; null at a fixed resolution.</summary>
    public double? Tolerance { get; }

    /// <summary>
    /// The estimated largest absolute error of the reported values. It is infinite if the tolerance was not met and the error is not
    /// known, and null at a fixed resolution.
    /// </summary>
    public double? ErrorEstimate => Outcome.ErrorEstimate;

    /// <summary>The discretisation of space that gave this solution; never <see cref="SolveMethod.Auto"/>.</summary>
    public SolveMethod Method => Outcome.Best.Method;

    /// <summary>The size of the discretisation.</summary>
    public Resolution Resolution => Outcome.Best.Resolution;

    /// <summary>The last time solved for. It is the model's end time unless the solve stopped short, as at a blow-up.</summary>
    public double ReachedTime => Outcome.Best.ReachedTime;

    /// <summary>u at the model's probes: all points for each time. After <see cref="ReachedTime"/> it is NaN.</summary>
    public IReadOnlyList<Reading> Values { get; }

    /// <summary>The errors of u and its derivatives, if the model has an exact solution.</summary>
    public IReadOnlyDictionary<Quantity, ErrorNorms>? Errors => _errors.Value;

    /// <summary>The warnings about the model.</summary>
    public IReadOnlyList<ModelDiagnostic> Warnings => Problem.Warnings;

    /// <summary>The wall time of the solve, error estimation included.</summary>
    public double SolveSeconds { get; }

    internal CheckedProblem Problem { get; }

    internal Outcome Outcome { get; }

    /// <summary>u at a place and a time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain, or the time outside the interval solved.</exception>
    public double U(double x, double y, double t) => At(Quantity.U, x, y, t);

    /// <summary>u_x at a place and a time.</summary>
    public double Ux(double x, double y, double t) => At(Quantity.Ux, x, y, t);

    /// <summary>u_y at a place and a time.</summary>
    public double Uy(double x, double y, double t) => At(Quantity.Uy, x, y, t);

    /// <summary>u_xx at a place and a time.</summary>
    public double Uxx(double x, double y, double t) => At(Quantity.Uxx, x, y, t);

    /// <summary>u_xy at a place and a time.</summary>
    public double Uxy(double x, double y, double t) => At(Quantity.Uxy, x, y, t);

    /// <summary>u_yy at a place and a time.</summary>
    public double Uyy(double x, double y, double t) => At(Quantity.Uyy, x, y, t);

    /// <summary>Whether a point lies in the domain or on its rim.</summary>
    public bool Contains(double x, double y) => Problem.Region.Contains(new Point(x, y));

    /// <summary>A quantity at many points and times, much faster than one by one: an array over the points for each time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A point is outside the domain, or a time outside the interval solved.</exception>
    public double[][] Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(times);
        _reader.RequireSolved(points, times);
        var values = _reader.Evaluate(quantity, points, times);
        return [.. Enumerable.Range(0, times.Count).Select(j => values.Column(j).ToArray())];
    }

    /// <summary>The estimated absolute error of <see cref="U"/> at any place and time; null at a fixed resolution.</summary>
    public double? ErrorEstimateAt(double x, double y, double t)
    {
        double value = U(x, y, t);
        if (Outcome.Coarser is not { } coarser || t > coarser.ReachedTime)
            return ErrorEstimate is null ? null : double.PositiveInfinity;
        double other = new FieldReader(Problem, coarser).Evaluate(Quantity.U, [new Point(x, y)], [t])[0, 0];
        return Math.Max(ErrorEstimate ?? 0, 2 * Math.Abs(value - other));
    }

    private double At(Quantity quantity, double x, double y, double t) => Evaluate(quantity, [new Point(x, y)], [t])[0][0];
}
