namespace FracBem.Solutions;

/// <summary>The distinct points and times of some samples, so that each is worked on once.</summary>
internal sealed class SampleGrid
{
    public SampleGrid(IReadOnlyList<Sample> samples)
    {
        Points = [.. samples.Select(s => new Point(s.X, s.Y)).Distinct()];
        Times = [.. samples.Select(s => s.T).Distinct().Order()];
        var pointIndex = Points.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Entries = [.. samples.Select(s => (pointIndex[new Point(s.X, s.Y)], Array.BinarySearch(Times, s.T)))];
    }

    public Point[] Points { get; }

    /// <summary>In rising order.</summary>
    public double[] Times { get; }

    /// <summary>Where each sample stands in <see cref="Points"/> and <see cref="Times"/>.</summary>
    public (int Point, int Time)[] Entries { get; }
}
