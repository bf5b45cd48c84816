using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>Finds where a switch cuts off only a sliver, from the extremes of its argument.</summary>
internal static class Slivers
{
    private const int MostBoxes = 2000;

    /// <summary>Shares of the argument's range: samples fall in a side that takes more, and one that takes less is rounding.</summary>
    private const double Ample = 0.1, Rounding = 1e-9;

    /// <summary>
    /// A mark for each sliver of a switch that moves. If its argument z reaches no more than m there, exp(z / m) is a smooth formula
    /// with a peak of the sliver's place and size, which is found like any other.
    /// </summary>
    public static IEnumerable<Term> Markers(Term formula, Chart chart, IReadOnlyList<Cuboid> roots, CancellationToken cancellation)
    {
        foreach (var argument in new Tape(formula).Switches.Where(z => z.Has(Variables.Space) && z.Has(Variables.Time)))
        {
            double high = Highest(new(argument, chart, cancellation), roots).Value;
            double low = -Highest(new(-argument, chart, cancellation), roots).Value;
            foreach (double extreme in new[] { high, low }.Where(value => Math.Abs(value) / (high - low) is > Rounding and < Ample))
                yield return Term.Exp(argument / extreme);
        }
    }

    /// <summary>
    /// The most that a formula holds, over the whole, on one side of a switch that is too thin for any rule to tell apart.
    /// </summary>
    public static double WithinRounding(Subdivision formula, IReadOnlyList<Cuboid> roots, CancellationToken cancellation)
    {
        const double ThinnestInSpace = 4e-9, ThinnestInTime = 1e-12;
        double most = 0;
        foreach (var side in formula.Tape.Switches.SelectMany(z => new[] { z, -z })
            .Select(z => new Subdivision(z, formula.Chart, cancellation)))
        {
            if (Highest(side, roots) is not ( > 0, var point))
                continue;

            // The distance within which the side ends in both directions, if it does within the thinnest; else the whole.
            double Share(int axis)
            {
                double at = point[axis].Low, whole = axis == Cuboid.Time ? roots[0][axis].Width : 1;
                double reach = axis == Cuboid.Time ? ThinnestInTime * at : ThinnestInSpace;
                bool Ends(double distance) => side.At(point.With(axis, at - distance)) < 0 && side.At(point.With(axis, at + distance)) < 0;
                if (roots[0][axis].Width == 0 || !Ends(reach))
                    return 1;
                while (Ends(reach / 2))
                    reach /= 2;
                return 2 * reach / whole;
            }

            if (Share(0) * Share(1) * Share(Cuboid.Time) is < 1 and var share)
                most = double.MaxNumber(most, share * Math.Abs(formula.At(point)));
        }

        return most;
    }

    /// <summary>The largest value and its place, to a factor of two if the boxes suffice; 0 if none is positive.</summary>
    private static (double Value, Cuboid Point) Highest(Subdivision formula, IReadOnlyList<Cuboid> roots)
    {
        var open = new PriorityQueue<(Cuboid Box, int Axis), double>();
        var (best, point) = (0.0, default(Cuboid));
        void Add(Cuboid box)
        {
            if (!formula.Chart.Meets(box))
                return;
            var bound = formula.Enclose(box);
            if (formula.At(Subdivision.Middle(box)) is var value && value > best && formula.Chart.Meets(Subdivision.Middle(box)))
                (best, point) = (value, Subdivision.Middle(box));
            if (formula.Chart.CanHalve(box, bound.BlamedAxis))
                open.Enqueue((box, bound.BlamedAxis), -bound.Range.High);
        }

        foreach (var root in roots)
            Add(root);
        for (int count = 0; count < MostBoxes && open.TryDequeue(out var next, out double priority) && -priority > 2 * best; count++)
        {
            var (lower, upper) = next.Box.Halves(next.Axis);
            Add(lower);
            Add(upper);
        }

        return (best, point);
    }
}
