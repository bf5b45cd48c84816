using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>Finds where a switch cuts off only a sliver, from the extremes of its argument.</summary>
internal static class Slivers
{
    private const int MostBoxes = 1_000_000, MostMarkers = 200, MostParts = 256, Instants = 61;

    /// <summary>Shares of the argument's range: samples fall in a side that takes more, and one that takes less is rounding.</summary>
    private const double Ample = 0.1, Rounding = 1e-9;

    private const double BesideBreak = 1e-14;

    /// <summary>
    /// Marks for the slivers of the switches that move, or null if there are too many. If an argument z reaches no more than m on one,
    /// exp(z / m) is a smooth formula with a peak of the sliver's place and size, which is found like any other.
    /// </summary>
    /// <remarks>A fixed curve or a break can cut a sliver off as the rim does, so each part between them is searched alone.</remarks>
    public static List<Term>? Markers(Term formula, Chart chart, IReadOnlyList<Cuboid> roots, double[] ends, CancellationToken cancellation)
    {
        var whole = new Subdivision(formula, chart, cancellation);
        var switches = whole.Tape.Switches.Where(z => z.Has(Variables.Space)).ToLookup(z => z.Has(Variables.Time));
        Cuboid[] During(Interval times) => [.. roots.Select(root => root.With(Cuboid.Time, times))];
        double Highest(Term z) => new Summit(new(z, chart, cancellation)).On(During(new(ends[0], ends[^1]))).Value;
        if ((switches.Contains(true) ? Parts([.. switches[false]], chart, roots, cancellation) : []) is not { } parts)
            return null;
        var (markers, boxes) = (new List<Term>(), 0);
        foreach (var argument in switches[true])
        {
            double range = Highest(argument) + Highest(-argument);
            foreach (var (z, sides) in from z in new[] { argument, -argument } from sides in parts select (z, sides))
            {
                Term Within(Term value) => sides.Aggregate(value, (inner, side) => Term.IfAtLeastZero(side, inner, 0));
                var summit = new Summit(new(Within(z), chart, cancellation)) { Wanted = new(Rounding * range, Ample * range) };
                foreach (var times in Episodes(ends, time => summit.On(During(time)).Value == 0))
                {
                    var (height, point) = summit.On(During(times.Widened(-BesideBreak * times.High)));
                    if (height > 0 && height < Ample * range && whole.At(point) != 0)
                        markers.Add(Gated(Within(Term.Exp(z / height)), times, ends));
                    if (boxes + summit.Boxes > MostBoxes || markers.Count > MostMarkers)
                        return null;
                }

                boxes += summit.Boxes;
            }
        }

        return markers;
    }

    /// <summary>Whether more than a share of a formula lies on one side of a switch that is too thin for any rule to tell apart.</summary>
    public static bool IsLostToRounding(Subdivision formula, IReadOnlyList<Cuboid> roots, double negligible, CancellationToken cancellation)
    {
        const double ThinnestInSpace = 4e-9, ThinnestInTime = 1e-12;
        double most = 0;
        foreach (var side in formula.Tape.Switches.SelectMany(z => new[] { z, -z })
            .Select(z => new Subdivision(z, formula.Chart, cancellation)))
        {
            if (new Summit(side).On(roots) is not ( > 0, var point))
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

        return most > negligible * formula.Mean;
    }

    /// <summary>The parts into which curves may cut the roots, as formulas that are positive there; null if there are too many.</summary>
    private static List<Term[]>? Parts(Term[] curves, Chart chart, IReadOnlyList<Cuboid> roots, CancellationToken cancellation)
    {
        const double Finest = 1.0 / 64;
        var levels = curves.Select(z => new Subdivision(z, chart, cancellation)).DistinctBy(level => level.Tape.Signature).ToList();
        HashSet<string> parts = [];
        var pending = new Stack<Cuboid>(roots);
        while (parts.Count <= MostParts && pending.TryPop(out var box))
        {
            if (!chart.Meets(box))
                continue;
            static string Signs(Bound z) => z.MayChangeSign ? "+-" : z.Range.Low < 0 ? "-" : "+";
            string[] signs = [.. levels.Select(level => Signs(level.Enclose(box)))];
            int longer = box[0].Width >= box[1].Width ? 0 : 1;
            if (signs.Count(choice => choice.Length > 1) > 1 && box[longer].Width > Finest)
            {
                var (lower, upper) = box.Halves(longer);
                pending.Push(lower);
                pending.Push(upper);
                continue;
            }

            IEnumerable<string> choices = [""];
            foreach (string choice in signs)
                choices = choices.SelectMany(_ => choice, (earlier, sign) => earlier + sign);
            parts.UnionWith(choices.Take(MostParts + 1));
        }

        Term[] Sides(string part) => [.. levels.Zip(part, (level, sign) => sign == '+' ? level.Tape.Formula : -level.Tape.Formula)];
        return parts.Count > MostParts ? null : [.. parts.Select(Sides)];
    }

    /// <summary>The intervals between breaks and some instants at which a side is absent, so that a deep visit masks no other.</summary>
    private static IEnumerable<Interval> Episodes(double[] ends, Func<double, bool> isAbsent)
    {
        var instants = Enumerable.Range(1, Instants - 1).Select(k => double.Lerp(ends[0], ends[^1], 1.0 * k / Instants));
        double[] cuts = [.. instants.Where(isAbsent).Concat(ends).Distinct().Order()];
        return cuts.Zip(cuts.Skip(1), (low, high) => new Interval(low, high));
    }

    private static Term Gated(Term marker, Interval times, double[] ends)
    {
        var begun = times.Low > ends[0] ? Term.IfAtLeastZero(Term.T - times.Low, marker, 0) : marker;
        return times.High < ends[^1] ? Term.IfAtLeastZero(times.High - Term.T, begun, 0) : begun;
    }
}
