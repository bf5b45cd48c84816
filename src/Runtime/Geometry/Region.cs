using System.Numerics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry;

/// <summary>The nearest point of the rim to some point.</summary>
internal readonly record struct RimPoint(int Loop, int Edge, double Parameter, double Distance);

/// <summary>A valid domain in frame coordinates. Safe to share between threads.</summary>
internal sealed class Region
{
    /// <summary>How many points stand for the whole domain, as in error norms and in a model without probes.</summary>
    public const int CoverCount = 150;

    private readonly Dictionary<int, IReadOnlyList<Point>> _covers = [];
    private readonly Region _original;

    public Region(Frame frame, IReadOnlyList<Loop> loops, SourceSpan span, RimIndex index, Region? original = null)
    {
        (Frame, Loops, Span, Index, _original) = (frame, loops, span, index, original ?? this);
        Area = loops.Sum(loop => SignedArea(loop.Edges));
        Bounds = ShapeExtent.Of(loops[0].Edges);
    }

    public Frame Frame { get; }

    /// <summary>The outer rim, then the holes.</summary>
    public IReadOnlyList<Loop> Loops { get; }

    /// <summary>Where the domain was given.</summary>
    public SourceSpan Span { get; }

    /// <summary>In frame coordinates.</summary>
    public double Area { get; }

    /// <summary>In frame coordinates.</summary>
    public Box Bounds { get; }

    public RimIndex Index { get; }

    /// <summary>The area that a loop encloses; negative if it runs clockwise.</summary>
    public static double SignedArea(IReadOnlyList<Edge> edges) =>
        edges.Sum(edge => edge.Chords.Sum(chord => chord.SweptArea(edges[0].Start)));

    /// <summary>The same domain in another frame, with the same loops and edges in the same order.</summary>
    public Region InFrame(Frame frame)
    {
        frame = frame with { Walls = Frame.Walls };
        if (frame == Frame)
            return this;
        var map = Affine.Between(Frame, frame);
        Loop[] loops = [.. Loops.Select(loop => new Loop([.. loop.Edges.Select(edge => edge.Transformed(map))], map.Apply(loop.Core)))];
        return new Region(frame, loops, Span, new RimIndex(Array.ConvertAll(loops, loop => loop.Edges)), _original);
    }

    /// <summary>Whether a point is inside or, to within the rounding of typed coordinates, on the rim.</summary>
    public bool Contains(Point point)
    {
        var z = _original.Frame.ToFrame(point);
        if (!Complex.IsFinite(z))
            return false;
        if (_original.Index.IsEnclosed(z))
            return true;
        double slack = Math.Max(1e-9 + (8 * _original.Frame.Rounding), TypedRounding.Of(point, _original.Frame.AxisX.Real));
        var rim = _original.Index.Nearest(z, slack);

        // A point well inside a hole is not meant for its rim, however small the hole.
        return rim.Distance < slack && (rim.Loop == 0 || rim.Distance < 0.1 * Planar.Length(z - _original.Loops[rim.Loop].Core));
    }

    /// <summary>The point itself if it is inside, and otherwise the nearest point of the rim.</summary>
    public Point Clamp(Point point)
    {
        var z = _original.Frame.ToFrame(point);
        if (_original.Index.IsEnclosed(z) || _original.Nearest(z) is not { Distance: > 0 } rim)
            return point;
        return _original.Frame.ToModel(_original.Loops[rim.Loop].Edges[rim.Edge].Position(rim.Parameter));
    }

    /// <summary>Whether a point in frame coordinates is strictly inside.</summary>
    public bool IsInside(Complex z) =>
        Complex.IsFinite(z) && Index.IsEnclosed(z) && Index.Nearest(z, 4 * Planar.Epsilon).Distance >= 4 * Planar.Epsilon;

    public RimPoint Nearest(Complex z) => Index.Nearest(z);

    /// <summary>About this many interior points, spread evenly and kept off the rim. They are the same in every frame.</summary>
    public IReadOnlyList<Point> Cover(int count)
    {
        if (_original != this)
            return _original.Cover(count);
        lock (_covers)
        {
            if (!_covers.TryGetValue(count, out var points))
                _covers[count] = points = Covering.Of(this, count).ConvertAll(Frame.ToModel);
            return points;
        }
    }
}
