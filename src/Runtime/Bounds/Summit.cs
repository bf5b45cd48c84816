namespace FracBem.Bounds;

/// <summary>Finds the largest positive value of a formula to a factor of two, by halving the boxes that could hold a larger.</summary>
/// <param name="formula">It may be cut off at fixed curves.</param>
internal sealed class Summit(Subdivision formula)
{
    private const int MostBoxes = 2000;

    /// <summary>Makes up for the fall of a bound with each halving, so that the search goes deep into a ridge and not along it.</summary>
    private const double DepthBonus = 0.7;

    /// <summary>Values below the low end count as 0, and the search stops at one above the high end.</summary>
    public Interval Wanted { get; init; } = new(0, double.PositiveInfinity);

    /// <summary>Over all searches.</summary>
    public int Boxes { get; private set; }

    /// <summary>The value and its place; 0 if none is positive.</summary>
    public (double Value, Cuboid Point) On(IReadOnlyList<Cuboid> roots)
    {
        (double Value, Cuboid Point) best = default;
        if (!Search(roots, bonus: 0, ref best))
            Search(roots, DepthBonus, ref best);
        return best;
    }

    /// <summary>Returns whether the boxes sufficed.</summary>
    private bool Search(IReadOnlyList<Cuboid> roots, double bonus, ref (double Value, Cuboid Point) best)
    {
        var open = new PriorityQueue<(Cuboid Box, int Axis, int Depth, double High), double>();
        void Add(Cuboid box, int depth, ref (double Value, Cuboid Point) best)
        {
            if (!formula.Chart.Meets(box))
                return;
            var (bound, middle) = (formula.Enclose(box), Subdivision.Middle(box));
            if (formula.At(middle) is var value && value > Math.Max(best.Value, Wanted.Low) && formula.Chart.Meets(middle))
                best = (value, middle);

            // The formula's own slopes say nothing of a curve that cuts it off.
            int axis = depth % 3 == 2 && formula.SwitchAxis is { } across ? across : bound.BlamedAxis;
            if (bound.Range.High > Wanted.Low && formula.Chart.CanHalve(box, axis))
                open.Enqueue((box, axis, depth, bound.Range.High), -Math.Log(bound.Range.High) - (bonus * depth));
        }

        foreach (var root in roots)
            Add(root, 0, ref best);
        int last = Boxes + MostBoxes;
        while (best.Value < Wanted.High && open.TryDequeue(out var next, out _))
        {
            if (next.High <= 2 * best.Value)
                continue;
            if (Boxes++ > last)
                return false;
            var (lower, upper) = next.Box.Halves(next.Axis);
            Add(lower, next.Depth + 1, ref best);
            Add(upper, next.Depth + 1, ref best);
        }

        return true;
    }
}
