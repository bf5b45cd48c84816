using FracBem.Bounds;

namespace FracBem.Features.State;

/// <summary>A state at which a term acts as it did at no sample.</summary>
/// <param name="State">The variables there.</param>
/// <param name="Extent">How far it goes on doing so along each axis, in fractions of the patch and the window.</param>
/// <param name="Height">How much the term differs beyond that.</param>
internal sealed record Witness(double[] State, Cuboid Extent, double Height)
{
    public double Content => Height * Thickness(Extent);

    /// <summary>The share of the patch and the window that a sheet as thin as a part of them would take.</summary>
    public static double Thickness(in Cuboid part) => Math.Min(Math.Min(part[0].Width, part[1].Width), part[Cuboid.Time].Width);

    /// <summary>Whether moving one variable by a distance, up or down, takes the term off the feature.</summary>
    public bool IsAlteredBy(Tape term, int variable, double distance) =>
        Math.Max(Math.Abs(term.Change(State, variable, distance)), Math.Abs(term.Change(State, variable, -distance))) > Height / 2;
}
