using FracBem.LinearAlgebra;
using FracBem.Solutions;

namespace FracBem.Adaptivity;

/// <summary>
/// The places and times at which rounds are compared: those that are reported, and sentinels that cover the domain, so that
/// two rounds cannot pass by agreeing at a few points by chance.
/// </summary>
internal sealed class ControlPoints
{
    public const int SentinelCount = 24;

    private const double SentinelWeight = 0.3;
    private static readonly double[] QueryFractions = [0.01, 0.03, 0.1, 0.3, 0.6];
    private readonly SampleGrid _reported;
    private readonly double _coverWeight;
    private readonly int[] _columns;

    /// <param name="samples">The values that are reported.</param>
    /// <param name="cover">Points spread over the domain.</param>
    /// <param name="end">The end time.</param>
    /// <param name="wholeField">Whether the cover is held to the tolerance itself, and is not just a sentinel.</param>
    /// <param name="expectsQueries">Whether the caller may later ask about other times.</param>
    public ControlPoints(IEnumerable<Sample> samples, IReadOnlyList<Point> cover, double end, bool wholeField, bool expectsQueries)
    {
        var afterStart = samples.Where(sample => sample.T > 0);
        _reported = new SampleGrid([.. afterStart.Select(sample => sample with { T = Math.Min(sample.T, end) })]);
        _coverWeight = wholeField ? 1 : SentinelWeight;
        (Cover, Points) = (cover, [.. _reported.Points, .. cover]);
        Times = [.. _reported.Times.Concat(wholeField || _reported.Times.Length == 0 ? [end] : []).Distinct().Order()];
        _columns = [.. _reported.Times.Select(t => Array.BinarySearch(Times, t))];
        LaterQueries = expectsQueries ? [.. QueryFractions.Select(f => f * end)] : [];
        AllTimes = [.. Times.Union(LaterQueries).Order()];
    }

    public IReadOnlyList<Point> Reported => _reported.Points;

    public IReadOnlyList<Point> Cover { get; }

    /// <summary>The reported points, then the cover.</summary>
    public Point[] Points { get; }

    /// <summary>The times at which the tolerance must hold, in rising order.</summary>
    public double[] Times { get; }

    /// <summary>Times that stand for a caller's later questions. They are resolved too where that is cheap.</summary>
    public double[] LaterQueries { get; }

    public double[] AllTimes { get; }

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

    /// <summary>What an error at one of <see cref="Points"/> counts for.</summary>
    public double WeightOf(int point) => point < _reported.Points.Length ? 1 : _coverWeight;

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
}
