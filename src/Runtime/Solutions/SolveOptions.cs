using FracBem.Solutions;

namespace FracBem;

/// <summary>How to solve. What is left unset follows the model.</summary>
public sealed record SolveOptions
{
    /// <summary>The error allowed, relative to the largest |u|. Setting it selects the default scheme.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Forces a discretisation of space. Setting it selects the default scheme.</summary>
    public SolveMethod? Method { get; init; }

    /// <summary>Runs the published scheme at this fixed resolution.</summary>
    public ClassicScheme? Classic { get; init; }

    /// <summary>More places and times at which the tolerance must hold, besides the model's probes.</summary>
    public IReadOnlyList<Sample> Samples { get; init; } = [];

    /// <summary>
    /// Returns the best solution, with its <see cref="Solution.Status"/>, when the tolerance is out of reach.
    /// Otherwise that throws a <see cref="ToleranceNotMetException"/>.
    /// </summary>
    public bool AcceptUnmetTolerance { get; init; }

    /// <summary>The time after which refinement stops.</summary>
    public TimeSpan TimeBudget { get; init; } = TimeSpan.FromSeconds(40);

    /// <summary>The memory that refinement may plan to use, in bytes.</summary>
    public long MemoryBudget { get; init; } = 900L << 20;

    /// <summary>Told of each finished round of refinement.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Skips the refinement that serves only later calls to <see cref="Solution.U"/> at other times.</summary>
    internal bool ReportedValuesOnly { get; init; }

    /// <summary>Runs the default scheme at one resolution, with no promise of tolerance; for convergence studies.</summary>
    internal FixedResolution? Fixed { get; init; }

    /// <summary>Work kept between solves of one model.</summary>
    internal Workspace? Workspace { get; init; }
}

/// <summary>A finished round of refinement. The estimate is absolute, and infinite until two rounds can be compared.</summary>
public readonly record struct SolveProgress(int Round, Resolution Resolution, double ErrorEstimate);

/// <summary>
/// About N boundary nodes and M source functions, and degree K in time. A null is chosen so that its error is negligible.
/// </summary>
internal sealed record FixedResolution(int? N, int? M, int? K);
