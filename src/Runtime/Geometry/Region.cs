using System.Numerics;

namespace FracBem.Geometry;

/// <summary>The nearest point of the rim to some point.</summary>
internal readonly record struct RimPoint(int Loop, int Edge, double Parameter, double Distance);

/// <summary>A valid domain in frame coordinates. Safe to share between threads.</summary>
internal sealed class Region
{
    public Frame Frame { get; }

    /// <summary>The outer rim, then the holes.</summary>
    public IReadOnlyList<Loop> Loops { get; } = [];

    /// <summary>The same domain in another frame.</summary>
    public Region InFrame(Frame frame) => throw new NotImplementedException($"{Frame}");

    /// <summary>Whether a point is inside or, to within the rounding of typed coordinates, on the rim.</summary>
    public bool Contains(Point point) => throw new NotImplementedException($"{Frame}");

    /// <summary>Whether a point in frame coordinates is strictly inside.</summary>
    public bool IsInside(Complex z) => throw new NotImplementedException($"{Frame}");

    public RimPoint Nearest(Complex z) => throw new NotImplementedException($"{Frame}");

    /// <summary>About this many interior points, spread evenly and kept off the rim.</summary>
    public IReadOnlyList<Point> Cover(int count) => throw new NotImplementedException($"{Frame}");
}
