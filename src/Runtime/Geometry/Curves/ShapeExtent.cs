using System.Numerics;
using FracBem.Diagnostics;
using FracBem.Functions;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Geometry.Curves;

/// <summary>Bounding boxes of shapes and edges.</summary>
internal static class ShapeExtent
{
    /// <summary>A rough box in the model's coordinates, which gives the scale for everything else.</summary>
    /// <exception cref="ShapeException">One of the shape's numbers is unusable.</exception>
    public static Box Of(Shape shape)
    {
        var box = Box.Empty;
        foreach (var point in shape.Pieces.SelectMany(PointsOn))
            box = box.With(new Complex(point.X, point.Y));
        if (box == Box.Empty || box.LongerSide < 1e-100)
            throw ShapeException.NoArea();
        return box.LongerSide < 1e100 ? box : throw ShapeException.NotFinite();
    }

    /// <summary>The exact box.</summary>
    public static Box Of(IEnumerable<Edge> edges)
    {
        var box = Box.Empty;
        foreach (var edge in edges)
        {
            box = box.With(edge.Start);
            foreach (var chord in edge.IsStraight ? [] : edge.Chords)
            {
                box = box.With(chord.End);
                Complex first = edge.Tangent(chord.From), last = edge.Tangent(chord.To);
                if (first.Real * last.Real < 0)
                    box = box.With(edge.Position(Roots.Between(s => edge.Tangent(s).Real, chord.From, chord.To)));
                if (first.Imaginary * last.Imaginary < 0)
                    box = box.With(edge.Position(Roots.Between(s => edge.Tangent(s).Imaginary, chord.From, chord.To)));
            }
        }

        return box;
    }

    private static IEnumerable<Point> PointsOn(Piece piece)
    {
        switch (piece)
        {
            case Arc arc when Math.Min(arc.RadiusX, arc.RadiusY) <= 0:
                throw new ShapeException(
                    Codes.BadRadius,
                    $"has a radius of {MessageText.Number(Math.Min(arc.RadiusX, arc.RadiusY))}, but a radius must be positive.");
            case Arc arc:
                return Enumerable.Range(0, 9)
                    .Select(i => arc.From + ((arc.To - arc.From) * i / 8))
                    .Select(s => new Point(arc.Centre.X + (arc.RadiusX * Math.Cos(s)), arc.Centre.Y + (arc.RadiusY * Math.Sin(s))));
            case ParametricCurve curve when double.IsFinite(curve.To - curve.From):
                return Enumerable.Range(0, 23)
                    .Select(i => curve.From + ((curve.To - curve.From) * (i + 0.382) / 23))
                    .Select(s => curve.Kernel(s).Position is var p && double.IsFinite(p.X + p.Y) ? p : throw ShapeException.NotFinite(s));
            case Polyline line:
                return line.Vertices;
            default:
                throw ShapeException.NotFinite();
        }
    }
}
