using FracBem.CompilerServices;

namespace FracBem.Modeling;

/// <summary>Gives a curve's point and its derivative with respect to the parameter.</summary>
public delegate (Point Position, Point Tangent) CurveKernel(double s);

/// <summary>A stretch of a boundary loop.</summary>
public abstract record Piece
{
    /// <summary>Its own boundary name, if it has one.</summary>
    public string? Name { get; init; }

    /// <summary>The index of its condition in <see cref="Problem.Conditions"/>.</summary>
    public int Condition { get; init; }
}

/// <summary>Straight sides through two or more vertices. Repeated vertices are harmless.</summary>
public sealed record Polyline(IReadOnlyList<Point> Vertices) : Piece;

/// <summary>
/// The arc <c>Centre + (RadiusX cos s, RadiusY sin s)</c>, with s running from <paramref name="From"/> to <paramref name="To"/>.
/// </summary>
public sealed record Arc(Point Centre, double RadiusX, double RadiusY, double From, double To) : Piece;

/// <summary>A curve given by formulas. Its triggers take the parameter in place of t.</summary>
public sealed record ParametricCurve(CurveKernel Kernel, double From, double To, IReadOnlyList<Trigger> Triggers) : Piece
{
    /// <summary>What x and y are bounded by, if anything.</summary>
    internal Term[] Coordinates { get; init; } = [];
}

/// <summary>A closed loop of pieces, end to end, in either direction of travel.</summary>
public sealed record Shape(IReadOnlyList<Piece> Pieces, SourceSpan Span);
