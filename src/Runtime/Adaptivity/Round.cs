using FracBem.Bem.Basis;
using FracBem.Bem.Galerkin;
using FracBem.Bem.Refinement;
using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>One solve at one resolution, and what it shows about its own errors. Errors are absolute.</summary>
internal sealed record Round
{
    public required SpacePlan Plan { get; init; }

    public required TimeSolution Time { get; init; }

    public required WindowedSolution Solution { get; init; }

    /// <summary>u at the watched points and times.</summary>
    public required Matrix Values { get; init; }

    /// <summary>The largest |u| seen.</summary>
    public required double Peak { get; init; }

    /// <summary>The largest u seen less the smallest.</summary>
    public required double Range { get; init; }

    /// <summary>The error to aim for: at most the tolerance times <see cref="Peak"/>.</summary>
    public required double Goal { get; init; }

    /// <summary>The times at which the residual and the boundary elements were judged.</summary>
    public required double[] JudgedTimes { get; init; }

    /// <summary>u at those times.</summary>
    public required Expansion Snapshots { get; init; }

    public required List<Hotspot> Hotspots { get; init; }

    public required PanelError[] PanelErrors { get; init; }

    /// <summary>Whether the source and the boundary data were captured in full.</summary>
    public required bool DataIsComplete { get; init; }

    /// <summary>False if much of the basis had to be dropped as spurious; such a round proves nothing.</summary>
    public required bool IsSound { get; init; }

    /// <summary>How many times the degree across the box the solution needs along it.</summary>
    public required Lazy<double> Stretch { get; init; }

    public required Cost Cost { get; init; }

    public required double Seconds { get; init; }

    /// <summary>An indicator of the error due to the fictitious source: it falls as that error does, but its scale is rough.</summary>
    public double InteriorError => Math.Sqrt(Hotspots.Sum(spot => spot.Error * spot.Error));

    public double BoundaryError => Bem.Refinement.PanelErrors.Total(PanelErrors);
}
