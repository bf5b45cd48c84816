using System.Numerics;
using FracBem.Bem.Analysis;
using FracBem.Bem.Elements;
using FracBem.Checking;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Solutions;

namespace FracBem.Adaptivity;

/// <summary>
/// The places and times at which rounds are compared: those that are reported, and sentinels that cover the domain, so that
/// two rounds cannot pass by agreeing at a few points by chance.
/// </summary>
internal sealed class ControlPoints
{
    private const int SentinelCount = 24;
    private const int MostObserved = 120;
    private const double InterfaceMargin = 0.2;
    private const double SentinelWeight = 0.3;
    private static readonly double[] QueryFractions = [0.01, 0.03, 0.1, 0.3, 0.6];
    private readonly SampleGrid _reported;
    private readonly double _coverWeight;
    private readonly int[] _columns;
    private readonly Complex[] _sensitive;

    public ControlPoints(CheckedProblem problem, DomainAnalysis domain, SolveOptions options)
    {
        var region = domain.Region;
        double end = problem.Problem.EndTime;
        bool hasExact = problem.Problem.Exact is not null, wholeField = hasExact || !options.ReportedValuesOnly;
        var samples = problem.Reported.Concat(options.Samples);
        _reported =
            new SampleGrid([.. samples.Where(sample => sample.T > 0).Select(sample => sample with { T = Math.Min(sample.T, end) })]);
        var cover = region.Cover(wholeField ? Region.CoverCount : SentinelCount);

        // Convergence is slow on an interface of the data, so there only the reported values are held to the tolerance.
        if (!hasExact && cover.Where(point => !IsNearInterface(domain, region.Frame.ToFrame(point))).ToList() is { Count: >= 6 } clear)
            cover = clear;
        _coverWeight = wholeField ? 1 : SentinelWeight;
        Points = [.. _reported.Points, .. cover];
        Times = [.. _reported.Times.Concat(wholeField || _reported.Times.Length == 0 ? [end] : []).Distinct().Order()];
        _columns = [.. _reported.Times.Select(t => Array.BinarySearch(Times, t))];
        LaterQueries = options.ReportedValuesOnly ? [] : [.. QueryFractions.Select(f => f * end)];
        AllTimes = [.. Times.Union(LaterQueries).Order()];

        var free = _reported.Points.Select(region.Clamp).Where(point => DirichletPoints.On(problem.Problem, region, point) is null).ToList();
        _sensitive = [.. free.Concat(cover).Select(region.Frame.ToFrame)];
        var peaks = domain.Features.Select(feature => feature.Position).Where(region.IsInside).ToList();
        Complex[] observed =
        [
            .. DomainAnalysis.Spread(free, MostObserved).Concat(DomainAnalysis.Spread(cover, 2 * SentinelCount)).Select(region.Frame.ToFrame),
            .. DomainAnalysis.Spread(peaks, SentinelCount),
        ];
        Observed = PointOperator.Of(Quantity.U, region.Frame, [.. observed.Select(z => z.Real)], [.. observed.Select(z => z.Imaginary)]);
    }

    /// <summary>The reported points, then the cover.</summary>
    public Point[] Points { get; }

    /// <summary>The times at which the tolerance must hold, in rising order.</summary>
    public double[] Times { get; }

    /// <summary>Times that stand for a caller's later questions. They are resolved too where that is cheap.</summary>
    public double[] LaterQueries { get; }

    public double[] AllTimes { get; }

    /// <summary>u at the points by which the time solver judges its error.</summary>
    public PointOperator Observed { get; }

    /// <summary>The distance in the frame to the nearest watched point.</summary>
    public double Distance(Complex z)
    {
        double least = double.MaxValue;
        foreach (var point in _sensitive)
        {
            least = Math.Min(
                least,
                ((point.Real - z.Real) * (point.Real - z.Real)) + ((point.Imaginary - z.Imaginary) * (point.Imaginary - z.Imaginary)));
        }

        return Math.Sqrt(least);
    }

    /// <summary>
    /// The largest weighted difference between two tables over <see cref="Points"/> and <see cref="Times"/>, up to a time.
    /// </summary>
    public double Difference(Matrix first, Matrix second, double until)
    {
        double largest = 0;
        foreach (var (point, time) in _reported.Entries)
        {
            if (_reported.Times[time] <= until)
                largest = Math.Max(largest, Math.Abs(first[point, _columns[time]] - second[point, _columns[time]]));
        }

        int reached = Times.Count(t => t <= until);
        return Math.Max(largest, _coverWeight * DifferenceOnCover(first.ColumnRange(0, reached), second.ColumnRange(0, reached)));
    }

    public double DifferenceOnCover(Matrix first, Matrix second)
    {
        double largest = 0;
        for (int j = 0; j < first.Columns; j++)
        {
            for (int i = _reported.Points.Length; i < Points.Length; i++)
                largest = Math.Max(largest, Math.Abs(first[i, j] - second[i, j]));
        }

        return largest;
    }

    private static bool IsNearInterface(DomainAnalysis domain, Complex z) => domain.Tiling.Interfaces.Any(curve =>
        Enumerable.Range(0, 8).Any(k => curve(z) * curve(z + Complex.FromPolarCoordinates(InterfaceMargin, k * Math.PI / 4)) < 0));
}
