namespace FracBem.Time;

/// <summary>What a march must deliver, and what it may spend.</summary>
internal sealed record TimeGoal
{
    public required double EndTime { get; init; }

    /// <summary>Rising and positive. The tolerance holds from the first of them on; with none, at the end time.</summary>
    public IReadOnlyList<double> ReportTimes { get; init; } = [];

    /// <summary>Relative to the larger of <see cref="Scale"/> and the largest observed |u| so far.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>What is already known of the largest |u| over the whole interval; may be 0.</summary>
    public double Scale { get; init; }

    /// <summary>Times where the data jumps or has a kink.</summary>
    public IReadOnlyList<double> Breaks { get; init; } = [];

    /// <summary>Where the data changes fast, in any order.</summary>
    public IReadOnlyList<Stretch> Stretches { get; init; } = [];

    /// <summary>Consecutive variants use different degrees and windows, so their errors do not cancel when they are compared.</summary>
    public int Variant { get; init; }

    /// <summary>Solves with this degree on the windows that the tolerance would have chosen, and promises nothing.</summary>
    public int? FixedDegree { get; init; }

    /// <summary>Once true, the rest of the interval is covered with a few long windows.</summary>
    public Func<bool> OutOfTime { get; init; } = () => false;

    /// <summary>Bytes that the stored windows may take.</summary>
    public long MemoryBudget { get; init; } = 1L << 29;
}
