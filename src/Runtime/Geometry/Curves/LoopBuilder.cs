using System.Numerics;
using FracBem.Diagnostics;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Geometry.Curves;

/// <summary>Turns a shape's pieces into edges that meet exactly, in the order and direction given.</summary>
internal sealed class LoopBuilder
{
    /// <summary>The widest gap that is closed, over the shape's longer side: what decimals typed to three or four places leave.</summary>
    private const double WidestGap = 5e-4;

    private readonly Frame _frame;
    private readonly double _size, _negligible;

    /// <exception cref="ShapeException">The shape is not a closed loop.</exception>
    public LoopBuilder(Shape shape, Frame frame)
    {
        _frame = frame;
        _size = ShapeExtent.Of(shape).LongerSide / frame.AxisX.Real;
        _negligible = Math.Max(1e-12 * _size, 4 * frame.Rounding);
        if (_size < 1e5 * frame.Rounding)
            throw new ShapeException(Codes.NoArea, "is too small for its coordinates to describe.");
        var pieces = shape.Pieces.Select(piece => EdgesOf(piece, shape.Pieces.Count == 1)).Where(edges => edges.Count > 0).ToList();
        Edges = MergeStraightRuns(Close(Chain(pieces)));
        if (Edges.Count < 3 && Edges.TrueForAll(edge => edge.IsStraight))
            throw ShapeException.NoArea();
    }

    public List<Edge> Edges { get; }

    /// <summary>The widest gap that was closed, over the shape's size, and where it was.</summary>
    public (double Width, Point Place) ClosedGap { get; private set; }

    public static List<Edge> Reverse(List<Edge> edges) => [.. Enumerable.Reverse(edges).Select(edge => edge.Reversed())];

    private List<Edge> EdgesOf(Piece piece, bool isWholeLoop) => piece switch
    {
        Polyline line => Sides(line, isWholeLoop),
        Arc arc => arc.From == arc.To ? [] : [ArcEdge(arc, isWholeLoop)],
        ParametricCurve curve when curve.From != curve.To => new CurveSplitter(curve, _frame).Split()
            .Where(trace => trace.Samples.Any(s => Planar.Length(trace.Position(s) - trace.Position(0)) > _negligible))
            .Select(Edge (trace) => new CurvedEdge(trace, new Affine(0, 1, Complex.ImaginaryOne), curve.Condition))
            .ToList(),
        _ => [],
    };

    private List<Edge> Sides(Polyline line, bool isWholeLoop)
    {
        var sides = new List<Edge>();
        var last = _frame.ToFrame(line.Vertices[0]);
        for (int i = 1; i < line.Vertices.Count + (isWholeLoop ? 1 : 0); i++)
        {
            var next = _frame.ToFrame(line.Vertices[i % line.Vertices.Count]);
            if (Planar.Length(next - last) <= _negligible)
                continue;
            sides.Add(new LineEdge(last, next, line.Condition));
            last = next;
        }

        return sides;
    }

    private CurvedEdge ArcEdge(Arc arc, bool isWholeLoop)
    {
        double sweep = Math.Abs(arc.To - arc.From);
        if (sweep > Math.Tau + (2 * WidestGap))
        {
            throw new ShapeException(
                Codes.SelfCrossing, "crosses itself: an arc runs more than once round its centre. Angles are in radians.");
        }

        double to = isWholeLoop && sweep > Math.Tau - (2 * WidestGap) ? arc.From + Math.CopySign(Math.Tau, arc.To - arc.From) : arc.To;
        var placement =
            new Affine(_frame.ToFrame(arc.Centre), _frame.VectorToFrame(arc.RadiusX), _frame.VectorToFrame(new Complex(0, arc.RadiusY)));
        return new CurvedEdge(new ArcTrace(arc.From, to), placement, arc.Condition);
    }

    // A piece that was written backwards is turned round.
    private List<Edge> Chain(List<List<Edge>> pieces)
    {
        bool Meets(Complex a, Complex b) => Planar.Length(a - b) <= WidestGap * _size;
        bool Touches(Complex z, List<Edge> piece) => Meets(z, piece[0].Start) || Meets(z, piece[^1].End);
        var edges = new List<Edge>();
        foreach (var piece in pieces)
        {
            bool backwards = edges.Count == 0
                ? pieces.Count > 1 && !Touches(piece[^1].End, pieces[1]) && Touches(piece[0].Start, pieces[1])
                : !Meets(edges[^1].End, piece[0].Start) && Meets(edges[^1].End, piece[^1].End);
            edges.AddRange(backwards ? Reverse(piece) : piece);
        }

        return edges;
    }

    private List<Edge> Close(List<Edge> edges)
    {
        var joints = new Complex[edges.Count];
        for (int i = 0; i < edges.Count; i++)
        {
            Edge before = edges[i], after = edges[(i + 1) % edges.Count];
            double gap = Planar.Length(after.Start - before.End), shorter = Math.Min(Reach(before), Reach(after));
            if (gap > Math.Max(Math.Min(WidestGap * _size, 0.1 * shorter), 2 * _negligible))
            {
                string end = _frame.Describe(before.End, _size), start = _frame.Describe(after.Start, _size);
                throw new ShapeException(Codes.OpenShape, $"is not closed: its rim stops at {end} and goes on from {start}.");
            }

            if (gap > 2 * _negligible && gap / _size > ClosedGap.Width)
                ClosedGap = (gap / _size, _frame.ToModel(after.Start));

            // A line can take up the gap and stay a line.
            joints[i] = after.IsStraight && !before.IsStraight ? before.End : after.Start;
        }

        return [.. edges.Select((edge, i) => edge.Between(joints[(i + edges.Count - 1) % edges.Count], joints[i]))];
    }

    private static double Reach(Edge edge) => 2 * Planar.Length(edge.Position(0.5) - edge.Start);

    private List<Edge> MergeStraightRuns(List<Edge> edges)
    {
        bool Continues(Edge a, Edge b) =>
            a.IsStraight && b.IsStraight && a.Condition == b.Condition && Planar.Dot(a.Tangent(0), b.Tangent(0)) > 0
            && Planar.DistanceToSegment(a.End, a.Start, b.End) <= 4 * _frame.Rounding;

        var merged = new List<Edge>();
        foreach (var edge in edges)
        {
            if (merged.Count > 0 && Continues(merged[^1], edge))
                merged[^1] = edge.Between(merged[^1].Start, edge.End);
            else
                merged.Add(edge);
        }

        if (merged.Count > 1 && Continues(merged[^1], merged[0]))
        {
            merged[0] = merged[0].Between(merged[^1].Start, merged[0].End);
            merged.RemoveAt(merged.Count - 1);
        }

        return merged;
    }
}
