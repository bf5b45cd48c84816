using System.Numerics;
using FracBem.Bounds;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry;

/// <summary>A chart of a part of the plane, whose boxes can be placed in the working frame.</summary>
internal abstract class PlaneChart(Frame frame) : Chart
{
    /// <summary>A sixty-fourth of the domain's length.</summary>
    private const double SmallSide = 1.0 / 32;

    /// <summary>The boxes that cover it, with time left at 0.</summary>
    public abstract IReadOnlyList<Cuboid> Roots { get; }

    /// <summary>Where the low corner of a cuboid lies.</summary>
    public abstract Complex Position(in Cuboid point);

    /// <summary>The length in the frame of a unit along an axis of space.</summary>
    public abstract double Stretching(in Cuboid box);

    /// <summary>The length in the frame of the longer side in space.</summary>
    public double Length(in Cuboid box) => Stretching(box) * Math.Max(box[0].Width, box[1].Width);

    public override bool IsSmall(in Cuboid box) => Length(box) <= SmallSide;

    /// <summary>A point of the frame that is close to linear in the two axes of space, as x and y.</summary>
    protected void EnclosePosition(Complex centre, Complex first, Complex second, double slack, double reach, Span<Bound> variables)
    {
        var (x, y) = frame.ToModel(centre);
        double margin = slack * Math.Max(frame.AxisX.Magnitude, frame.AxisY.Magnitude);
        EncloseVector(new(x, y), frame.VectorToModel(first), frame.VectorToModel(second), margin, reach, variables);
    }

    protected static void EncloseVector(Complex centre, Complex first, Complex second, double slack, double reach, Span<Bound> variables)
    {
        Cuboid Slopes(double along, double across) => default(Cuboid).With(0, ((Interval)along).Widened(slack)).With(1, across);
        variables[0] = Bound.Linear(centre.Real, Slopes(first.Real, second.Real), reach);
        variables[1] = Bound.Linear(centre.Imaginary, Slopes(first.Imaginary, second.Imaginary), reach);
    }
}

/// <summary>The domain, on the axes of its frame.</summary>
internal class DomainChart(Region region) : PlaneChart(region.Frame)
{
    private readonly List<int> _found = [];

    public override IReadOnlyList<Cuboid> Roots { get; } = [Over(region.Bounds)];

    public static Cuboid Over(Box box) => default(Cuboid).With(0, new(box.Left, box.Right)).With(1, new(box.Bottom, box.Top));

    public static Box BoxOf(in Cuboid box) => new(box[0].Low, box[1].Low, box[0].High, box[1].High);

    public override Complex Position(in Cuboid point) => new(point[0].Low, point[1].Low);

    public override double Stretching(in Cuboid box) => 1;

    public override bool Meets(in Cuboid box)
    {
        // Shrunk a little, so that a box that only touches the rim from outside does not count.
        var area = BoxOf(box).Grown(-1e-3 * Math.Min(box[0].Width, box[1].Width));
        if (region.Index.IsEnclosed(area.Centre))
            return true;
        region.Index.Tree.Find(area, _found);
        return _found.Exists(index => Enters(region.Index.Chords[index].Chord, area));
    }

    public override void Enclose(in Cuboid box, double reach, Span<Bound> variables)
    {
        base.Enclose(box, reach, variables);
        EnclosePosition(BoxOf(box).Centre, box[0].Width / 2, new(0, box[1].Width / 2), 0, reach, variables);
    }

    public override void Locate(in Cuboid point, Span<double> variables)
    {
        base.Locate(point, variables);
        (variables[0], variables[1]) = region.Frame.ToModel(Position(point));
    }

    private static bool Enters(Chord chord, Box area)
    {
        var along = chord.End - chord.Start;
        double reach = ((Math.Abs(along.Real) * area.Height) + (Math.Abs(along.Imaginary) * area.Width)) / 2;
        if (!chord.Box.Meets(area) || Math.Abs(Planar.Cross(along, area.Centre - chord.Start)) > reach + (chord.Sag * chord.Length))
            return false;
        bool isCertain = area.DistanceTo(chord.Middle) == 0 || chord.Sag <= 1e-3 * Math.Min(area.Width, area.Height) || !chord.CanBeHalved;
        return isCertain || Enters(chord.FirstHalf, area) || Enters(chord.SecondHalf, area);
    }
}

/// <summary>An edge of the rim with its normal. The first axis is the edge's parameter.</summary>
internal sealed class EdgeChart(Frame frame, Edge edge) : PlaneChart(frame)
{
    private readonly Frame _frame = frame;

    /// <summary>The chords, on each of which the edge is nearly straight.</summary>
    public override IReadOnlyList<Cuboid> Roots { get; } =
        [.. edge.Chords.Select(chord => default(Cuboid).With(0, new(chord.From, chord.To)))];

    public override Complex Position(in Cuboid point) => edge.Position(Math.Clamp(point[0].Low, 0, 1));

    public override double Stretching(in Cuboid box) => edge.Tangent(box[0].Middle).Magnitude;

    // A point of a line is no curve, so a pole is followed all the way.
    public override bool IsSmall(in Cuboid box) => box[0].Width <= 2 * FinestSide;

    public override void Enclose(in Cuboid box, double reach, Span<Bound> variables)
    {
        base.Enclose(box, reach, variables);
        var (side, half) = (box[0], box[0].Width / 2);
        Complex first = edge.Tangent(side.Low), middle = edge.Tangent(side.Middle), last = edge.Tangent(side.High);

        // The margins are twice what even curvature would need.
        double bend = 2 * half * Math.Max((first - middle).Magnitude, (last - middle).Magnitude);
        EnclosePosition(edge.Position(side.Middle), half * middle, 0, bend, reach, variables);
        Complex normal = Normal(middle), before = normal - Normal(first), after = Normal(last) - normal;
        EncloseVector(normal, (before + after) / 2, 0, 2 * (after - before).Magnitude, reach, variables[2..]);
    }

    public override void Locate(in Cuboid point, Span<double> variables)
    {
        base.Locate(point, variables);
        (variables[0], variables[1]) = _frame.ToModel(Position(point));
        var normal = Normal(edge.Tangent(Math.Clamp(point[0].Low, 0, 1)));
        (variables[2], variables[3]) = (normal.Real, normal.Imaginary);
    }

    private Complex Normal(Complex tangent) => -Planar.LeftNormal(_frame.VectorToModel(tangent));
}
