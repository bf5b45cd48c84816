using FracBem.Bem.Basis;
using FracBem.Bem.Galerkin;

namespace FracBem.Bem.Refinement;

/// <summary>Where a solution's errors in space lie, which is what the planners refine by.</summary>
/// <param name="Plan">What it was solved on.</param>
/// <param name="RimData">The boundary data of the snapshots.</param>
/// <param name="Snapshots">u at the instants at which it was judged, and its means before the reports.</param>
/// <param name="Hotspots">The patches of the domain, worst first.</param>
/// <param name="Panels">The error of each boundary element.</param>
internal sealed record ErrorMap(
    SpacePlan Plan, RimBlend RimData, Expansion Snapshots, List<Hotspot> Hotspots, PanelError[] Panels)
{
    public double Residual { get; } = Math.Sqrt(Hotspots.Sum(spot => spot.Error * spot.Error));

    public double Boundary { get; } = PanelErrors.Total(Panels);
}
