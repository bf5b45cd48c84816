using FracBem.Bounds;
using FracBem.Functions;

namespace FracBem.Features.Poles;

/// <summary>A point of a curve, which stands for the part of it in a box.</summary>
/// <param name="Point">On a line through the middle of the box.</param>
/// <param name="Axis">Of that line.</param>
/// <param name="Box">The box.</param>
/// <param name="Slope">Of the curve's level along the line, with its sign.</param>
internal readonly record struct CurveCrossing(Cuboid Point, int Axis, Cuboid Box, double Slope)
{
    public double Side => Box[Axis].Width;

    /// <summary>Turns an integral along the line into one over the plane.</summary>
    public double Breadth => Box[1 - Axis].Width;

    public Cuboid Moved(double distance) => Point.With(Axis, Point[Axis].Low + distance);
}

/// <summary>Finds points all along the curves on which a level changes sign, closer together where those are small.</summary>
internal static class CurveCrossings
{
    /// <summary>Sides of boxes, in the frame.</summary>
    private const double Widest = 1.0 / 32, Finest = 1e-5;

    private const int MostBoxes = 40_000;

    public static IEnumerable<CurveCrossing> Of(Subdivision level, IEnumerable<Cuboid> roots)
    {
        var pending = new Queue<Cuboid>(roots);
        for (int count = 0; pending.TryDequeue(out var box); count++)
        {
            // A curve along the rim may lie on the very side of a box.
            var grown = box.With(0, box[0].Widened(1e-3 * box[0].Width)).With(1, box[1].Widened(1e-3 * box[1].Width));
            if (level.Enclose(grown) is not { Range: { Low: < 0, High: > 0 } } bound || !level.Chart.Meets(box))
                continue;
            int longer = box[0].Width >= box[1].Width ? 0 : 1;
            if (box[longer].Width > Widest || (!bound.IsNearlyLinear && box[longer].Width > Finest && count < MostBoxes))
            {
                var (lower, upper) = box.Halves(longer);
                pending.Enqueue(lower);
                pending.Enqueue(upper);
            }
            else if (OnSteeperLine(level, grown) is { } crossing)
            {
                yield return crossing;
            }
        }
    }

    private static CurveCrossing? OnSteeperLine(Subdivision level, Cuboid box)
    {
        var middle = Subdivision.Middle(box);
        double At(int axis, double s) => level.At(middle.With(axis, s));
        double Slope(int axis, Interval side) => (At(axis, side.High) - At(axis, side.Low)) / side.Width;
        int axis = Math.Abs(Slope(0, box[0])) >= Math.Abs(Slope(1, box[1])) ? 0 : 1;
        var side = box[axis];
        if (!(At(axis, side.Low) * At(axis, side.High) < 0))
            return null;
        double zero = Roots.Between(s => At(axis, s), side.Low, side.High);
        return new(middle.With(axis, zero), axis, box, Slope(axis, ((Interval)zero).Widened(1e-4 * side.Width)));
    }
}
