using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>
/// A switch that moves may cut only a sliver off the domain and the interval, where no sample falls. If its argument z reaches no
/// more than m there, exp(z / m) is a smooth formula with a peak of the sliver's place and size, which is found like any other.
/// </summary>
internal static class Slivers
{
    private const int MostBoxes = 2000;

    /// <summary>Shares of the argument's range: samples fall in a side that takes more, and one that takes less is rounding.</summary>
    private const double Ample = 0.1, Rounding = 1e-9;

    /// <summary>Such a peak for each sliver of a formula's moving switches.</summary>
    public static IEnumerable<Term> Markers(Term formula, Chart chart, IReadOnlyList<Cuboid> roots, CancellationToken cancellation)
    {
        foreach (var argument in new Tape(formula).Switches.Where(z => z.Has(Variables.Space) && z.Has(Variables.Time)))
        {
            double high = Highest(new(argument, chart, cancellation), roots), low = -Highest(new(-argument, chart, cancellation), roots);
            foreach (double extreme in new[] { high, low }.Where(value => Math.Abs(value) / (high - low) is > Rounding and < Ample))
                yield return Term.Exp(argument / extreme);
        }
    }

    /// <summary>The largest value, to a factor of two if the boxes suffice; 0 if none is positive.</summary>
    private static double Highest(Subdivision formula, IReadOnlyList<Cuboid> roots)
    {
        var open = new PriorityQueue<(Cuboid Box, int Axis), double>();
        double best = 0;
        void Add(Cuboid box)
        {
            if (!formula.Chart.Meets(box))
                return;
            var bound = formula.Enclose(box);
            if (formula.At(Subdivision.Middle(box)) is var value && value > best && formula.Chart.Meets(Subdivision.Middle(box)))
                best = value;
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

        return best;
    }
}
