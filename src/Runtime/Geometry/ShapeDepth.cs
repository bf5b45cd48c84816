using System.Numerics;
using System.Runtime.CompilerServices;
using FracBem.Bounds;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Geometry;

/// <summary>The distance of a point from a shape's rim, positive inside. Safe to share between threads.</summary>
internal sealed class ShapeDepth : ILevelFunction
{
    /// <summary>What a curved chord's direction may stray beyond those at its ends and middle, as a share of their spread.</summary>
    private const double TurnMargin = 0.5;

    private static readonly ConditionalWeakTable<Shape, ShapeDepth> Known = [];

    private readonly Lazy<BuiltRegion> _built;

    private ShapeDepth(Shape shape) => _built = new(() => RegionBuilder.BuildAlone(shape));

    /// <summary>Its faults. While it has any, every point is outside.</summary>
    public IReadOnlyList<ModelDiagnostic> Diagnostics => _built.Value.Diagnostics;

    public static ShapeDepth Of(Shape shape) => Known.GetValue(shape, key => new ShapeDepth(key));

    public double At(double x, double y)
    {
        if (_built.Value.Region is not { } region)
            return -1;
        var z = region.Frame.ToFrame(new Point(x, y));
        return Complex.IsFinite(z) ? (region.Index.IsEnclosed(z) ? 1 : -1) * region.Nearest(z).Distance * Size(region) : double.NaN;
    }

    /// <summary>The sign of the depth, which needs no search for the nearest point.</summary>
    public double Side(double x, double y)
    {
        if (_built.Value.Region is not { } region)
            return -1;
        var z = region.Frame.ToFrame(new Point(x, y));
        if (!Complex.IsFinite(z))
            return double.NaN;
        return region.Index.Nearest(z, double.Epsilon).Distance == 0 ? 0 : region.Index.IsEnclosed(z) ? 1 : -1;
    }

    public (Interval Range, Interval SlopeX, Interval SlopeY) Enclose(Interval x, Interval y)
    {
        Interval anySlope = new(-1, 1);
        if (_built.Value.Region is not { } region)
            return (-1, 0, 0);
        double depth = At(x.Middle, y.Middle), radius = double.Hypot(x.Width, y.Width) / 2;
        if (!double.IsFinite(depth + radius))
            return (Interval.Everything, anySlope, anySlope);

        // The nearest point of the rim to any point of the box lies within this reach of its middle.
        double reach = (Math.Abs(depth) + (2 * radius)) / Size(region);
        var range = ((Interval)depth).Widened(radius);
        var middle = region.Frame.ToFrame(new Point(x.Middle, y.Middle));
        return Math.Abs(depth) <= 2 * radius && InwardAngles(region, middle, reach) is { } angles
            ? (range, Cosine(angles), Cosine(angles + (-Math.PI / 2)))
            : (range, anySlope, anySlope);
    }

    private static double Size(Region region) => region.Frame.AxisX.Real;

    /// <summary>The directions of the rim's inward normals near a point; null unless they span less than half a turn.</summary>
    private static Interval? InwardAngles(Region region, Complex z, double reach)
    {
        List<int> near = [];
        region.Index.Tree.Find(Box.Empty.With(z).Grown(reach), near);
        Complex? reference = null;
        Interval turns = 0;
        foreach (var chord in near.Select(index => region.Index.Chords[index].Chord))
        {
            if (Planar.DistanceToSegment(z, chord.Start, chord.End) - chord.Sag > reach)
                continue;
            reference ??= chord.Edge.Tangent(chord.From);
            double Turn(double fraction) => Planar.Turn(reference.Value, chord.Edge.Tangent(chord.Parameter(fraction)));
            var own = Interval.Between(Turn(0), Turn(1)).Hull(Turn(0.5));
            turns = turns.Hull(own.Widened(TurnMargin * own.Width));
            if (turns.Width >= Math.PI)
                return null;
        }

        return reference is { } tangent ? turns + Planar.LeftNormal(tangent).Phase : null;
    }

    private static Interval Cosine(Interval angles)
    {
        var range = Interval.Between(Math.Cos(angles.Low), Math.Cos(angles.High));
        double halfTurns = Math.Ceiling(angles.Low / Math.PI);
        return halfTurns * Math.PI <= angles.High ? range.Hull(double.IsEvenInteger(halfTurns) ? 1 : -1) : range;
    }
}
