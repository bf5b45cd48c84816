using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;

namespace FracBem.Features;

/// <summary>Tells a switch that moves and makes its formula jump from one that only bends it, as in step(z) * z.</summary>
internal static class MovingJumps
{
    private const int MostBoxes = 6000;

    /// <summary>On a box this much smaller than the first along some axis, what a switch still hides is a jump.</summary>
    private const double Pinned = 1e-8;

    /// <summary>A bend hides a fifth less with each halving at worst, so this favours depth only on a true jump.</summary>
    private const double DepthBonus = 1.15;

    public static bool Exist(Term shape, PlaneChart chart, Interval times, CancellationToken cancellation)
    {
        Subdivision plain = new(shape, chart, cancellation), strict = new(shape, chart, cancellation) { SeeksMovingJumps = true };
        static bool Moves(Term argument) => argument.Has(Variables.Space) && argument.Has(Variables.Time);
        if (!plain.Tape.Steps.Any(step => step.Term.Operation is Operation.Select or Operation.Atan2 && Moves(step.Switch)))
            return false;
        var open = new PriorityQueue<(Cuboid Box, Bound Bound, int Depth), double>();
        void Add(Cuboid box, int depth)
        {
            if (chart.Meets(box) && strict.Assess(box) is { Hidden: > 0 } bound)
                open.Enqueue((box, bound, depth), -Math.Log(Math.Min(bound.Hidden, 1e300)) - (depth * Math.Log(DepthBonus)));
        }

        foreach (var root in chart.Roots)
            Add(root.With(Cuboid.Time, times), 0);
        double size = 0;
        for (int count = 0; count < MostBoxes && open.TryDequeue(out var next, out _); count++)
        {
            var (box, bound, depth) = next;
            size = Math.Abs(plain.At(Subdivision.Middle(box))) is var value && value > size && double.IsFinite(value) ? value : size;

            // What the rest of the formula hides is cleared up first, or it would mask the jump.
            var smooth = plain.Assess(box);
            int axis = bound.Hidden > 2 * smooth.Hidden ? bound.Axis : smooth.Axis;
            if (box[axis].Width > Pinned * (axis == Cuboid.Time ? times.Width : 1))
            {
                var (lower, upper) = box.Halves(axis);
                Add(lower, depth + 1);
                Add(upper, depth + 1);
            }
            else if (bound.Hidden > Math.Max(plain.MetMovingLeap ? 0 : 2 * smooth.Hidden, Math.Sqrt(Pinned) * size))
            {
                return true;
            }
        }

        return open.TryPeek(out var worst, out _) && double.IsInfinity(worst.Bound.Hidden);
    }
}
