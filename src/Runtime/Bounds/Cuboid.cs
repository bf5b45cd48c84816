using System.Runtime.CompilerServices;

namespace FracBem.Bounds;

/// <summary>An interval for each of four axes: two of space, then time, then the unknown.</summary>
[InlineArray(Axes)]
internal struct Cuboid : IEquatable<Cuboid>
{
    public const int Axes = 4, Time = 2, Unknown = 3;

    private Interval _side;

    public readonly Cuboid With(int axis, Interval side)
    {
        var copy = this;
        copy[axis] = side;
        return copy;
    }

    public readonly (Cuboid Lower, Cuboid Upper) Halves(int axis)
    {
        var side = this[axis];
        return (With(axis, side with { High = side.Middle }), With(axis, side with { Low = side.Middle }));
    }

    public readonly bool Equals(Cuboid other) => ((ReadOnlySpan<Interval>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is Cuboid other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(this[0], this[1], this[Time], this[Unknown]);
}
