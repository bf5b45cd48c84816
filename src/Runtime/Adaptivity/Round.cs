using FracBem.LinearAlgebra;
using FracBem.Solutions;
using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>One solve at one resolution, and what it shows about its own errors. Errors are absolute.</summary>
internal sealed record Round
{
    public required ISpacePlan Plan { get; init; }

    public required TimeSolution Time { get; init; }

    public required DiscreteSolution Solution { get; init; }

    public required ISpaceErrors Space { get; init; }

    /// <summary>How far the mean of u is from what the <see cref="BalanceLaw"/> gives; 0 without one.</summary>
    public double Imbalance { get; init; }

    /// <summary>u at the control points and times.</summary>
    public required Matrix Values { get; init; }

    /// <summary>The largest |u| seen.</summary>
    public required double Peak { get; init; }

    /// <summary>The largest u seen less the smallest.</summary>
    public required double Range { get; init; }

    /// <summary>The error to aim for: at most the tolerance times <see cref="Peak"/>.</summary>
    public required double Goal { get; init; }

    public required bool IsLinear { get; init; }

    /// <summary>Whether its terms change with time or with u, so that errors can grow where the solution did not.</summary>
    public bool HasVaryingTerms { get; init; }

    public required Cost Cost { get; init; }

    public required double Seconds { get; init; }
}
