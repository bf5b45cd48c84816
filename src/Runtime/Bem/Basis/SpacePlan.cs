using FracBem.Bem.Elements;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Basis;

/// <summary>A list that compares by its items, so that it can be part of a key.</summary>
internal readonly struct Sequence<T>(T[] items) : IEquatable<Sequence<T>>
{
    public T[] Items { get; } = items;

    public bool Equals(Sequence<T> other) => Items.AsSpan().SequenceEqual(other.Items);

    public override bool Equals(object? obj) => obj is Sequence<T> other && Equals(other);

    public override int GetHashCode() => Items.Length;
}

/// <summary>The choices that fix the fictitious source and the quadrature.</summary>
/// <param name="DegreeX">The polynomials' degree along the domain's box.</param>
/// <param name="DegreeY">Their degree across it.</param>
/// <param name="Features">The data's narrow features, which the quadrature must see.</param>
internal sealed record SourcePlan(int DegreeX, int DegreeY, Sequence<Centre> Features)
{
    /// <summary>The multiquadrics that stand in patches.</summary>
    public Sequence<Centre> Centres { get; init; } = new([]);

    /// <summary>Concentric multiquadrics of graded widths on narrow features, which carry their radial part.</summary>
    public Sequence<Centre> Concentric { get; init; } = new([]);

    public Sequence<SingularSite> Sites { get; init; } = new([]);

    /// <summary>How much denser than usual the quadrature and the boundary elements are; raised when they prove too coarse.</summary>
    public double Density { get; init; } = 1;

    /// <summary>How many plans came before this one.</summary>
    public int Generation { get; init; }

    /// <summary>
    /// Nodes that each cell gets beyond those that the spacing calls for. Consecutive plans differ, so that comparing two rounds
    /// tests the quadrature of every cell. Narrow data needs more, since the basis follows it only as far as the tolerance demands.
    /// </summary>
    public int SpareNodes(bool onDetail) => (Generation % 2) + (onDetail || Features.Items.Length > 0 ? 3 + (Generation / 4 * 2) : 0);

    public double MeanDegree => Math.Sqrt(DegreeX * DegreeY);

    public SpacingField Spacing() => new(
    [
        .. Centres.Items, .. Concentric.Items, .. Features.Items,
        .. Sites.Items.Where(site => !site.Terms.Items[0].HasLog).Select(site => new Centre(site.Position, SpacingAtCorner(site))),
    ]);

    // What is left of a singular function once the smooth ones are taken out lies closer to its corner than they can reach.
    private double SpacingAtCorner(SingularSite site) => Centres.Items.Where(centre => centre.Position == site.Position)
        .Select(centre => centre.Spacing / 8).Append(3.0 / (DegreeX * DegreeY)).Min();
}

/// <summary>Every choice that fixes a discretisation of space.</summary>
internal sealed record SpacePlan(SourcePlan Source, Sequence<Panel> Panels)
{
    public int Nodes => Panels.Items.Sum(panel => panel.Order);
}
