using FracBem.Boundary;

namespace FracBem.Space;

/// <summary>A list that compares by its items, so that it can be part of a key.</summary>
internal readonly struct Sequence<T>(T[] items) : IEquatable<Sequence<T>>
{
    public T[] Items { get; } = items;

    public bool Equals(Sequence<T> other) => Items.AsSpan().SequenceEqual(other.Items);

    public override bool Equals(object? obj) => obj is Sequence<T> other && Equals(other);

    public override int GetHashCode() => Items.Length;
}

/// <summary>The choices that fix the fictitious source and the quadrature.</summary>
/// <param name="Degree">The polynomials' total degree.</param>
/// <param name="Centres">The multiquadrics.</param>
/// <param name="Features">The data's narrow features, which the quadrature must see.</param>
internal sealed record SourcePlan(int Degree, Sequence<Centre> Centres, Sequence<Centre> Features)
{
    /// <summary>How much denser than usual the quadrature and the boundary elements are; raised when they prove too coarse.</summary>
    public double Density { get; init; } = 1;

    public SpacingField Spacing() => new([.. Centres.Items, .. Features.Items]);
}

/// <summary>Every choice that fixes a discretisation of space.</summary>
internal sealed record SpacePlan(SourcePlan Source, Sequence<Panel> Panels)
{
    public int Nodes => Panels.Items.Sum(panel => panel.Order);
}
