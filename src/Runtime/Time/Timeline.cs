namespace FracBem.Time;

/// <summary>An interval in which the data changes fast.</summary>
/// <param name="Begin">Its start.</param>
/// <param name="End">Its end.</param>
/// <param name="Longest">The longest window that may overlap it and still have samples on all that happens.</param>
/// <param name="Strength">How much happens, beside the other stretches of the same formula.</param>
internal readonly record struct Stretch(double Begin, double End, double Longest, double Strength = 1)
{
    public double Middle => (Begin + End) / 2;
}

/// <summary>The interval of a solve, and the times in it at which the data jumps or changes fast.</summary>
internal sealed class Timeline
{
    /// <summary>A time times this is its limit from the left, should the data jump there.</summary>
    public const double JustBefore = 1 - 1e-13;

    private readonly double[] _ends;

    /// <summary>Breaks and stretches may come in any order, and repeat or overlap.</summary>
    public Timeline(double end, IEnumerable<double> breaks, IEnumerable<Stretch> stretches)
    {
        double[] sorted = [.. breaks.Where(t => t > 0 && t < end).Order()];
        (End, Breaks) = (end, [.. sorted.Where((t, k) => k == 0 || sorted[k - 1] < t * JustBefore)]);
        Stretches = Disjoint([.. stretches.OrderBy(stretch => stretch.Begin)]);
        _ends = Array.ConvertAll(Stretches, stretch => stretch.End);
        Pulses = [.. Runs().SelectMany(Strongest)];
    }

    public double End { get; }

    /// <summary>Where the data jumps or has a kink, in rising order.</summary>
    public double[] Breaks { get; }

    /// <summary>In rising order, with no overlaps.</summary>
    public Stretch[] Stretches { get; }

    /// <summary>The stretches at the heart of each pulse, front or passage.</summary>
    public Stretch[] Pulses { get; }

    public double[] Landmarks => [.. Pulses.Select(pulse => pulse.Middle)];

    /// <summary>The most that the windows' error may be, relative to the largest |u|, however loose the tolerance.</summary>
    public double Accuracy { get; init; } = double.PositiveInfinity;

    /// <summary>The latest end, up to the one proposed, for a window that starts at a given time.</summary>
    public double Limit(double begin, double end)
    {
        // A stretch that starts or ends within rounding of the window's start would leave a sliver.
        double soon = begin / JustBefore;
        int index = Array.BinarySearch(_ends, soon);
        for (index = index < 0 ? ~index : index + 1; index < Stretches.Length && Stretches[index].Begin < end; index++)
            end = Math.Min(end, Math.Max(Math.Max(Stretches[index].Begin, begin + Stretches[index].Longest), soon));
        return end;
    }

    private static IEnumerable<Stretch> Strongest(List<Stretch> run)
    {
        double most = run.Max(stretch => stretch.Strength);
        return run.Where(stretch => stretch.Strength >= most / 2);
    }

    // Where stretches overlap, the strictest holds.
    private static Stretch[] Disjoint(Stretch[] sorted)
    {
        List<Stretch> result = [];
        var open = new PriorityQueue<Stretch, (double Longest, double Weakness)>();
        double now = 0;
        for (int next = 0; next < sorted.Length || open.Count > 0;)
        {
            now = open.Count == 0 ? Math.Max(now, sorted[next].Begin) : now;
            for (; next < sorted.Length && sorted[next].Begin <= now; next++)
                open.Enqueue(sorted[next], (sorted[next].Longest, -sorted[next].Strength));
            var strictest = open.Peek();
            double until = Math.Min(strictest.End, next < sorted.Length ? sorted[next].Begin : double.PositiveInfinity);
            if (until > now)
                result.Add(strictest with { Begin = now, End = until });
            else
                open.Dequeue();
            now = Math.Max(now, until);
        }

        return [.. result];
    }

    private IEnumerable<List<Stretch>> Runs()
    {
        List<Stretch> run = [];
        foreach (var stretch in Stretches)
        {
            if (run.Count > 0 && stretch.Begin > run[^1].End)
            {
                yield return run;
                run = [];
            }

            run.Add(stretch);
        }

        if (run.Count > 0)
            yield return run;
    }
}
