using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Features.State;

/// <summary>The ranges of u and its derivatives in a solution, in the order of <see cref="Quantity"/>.</summary>
internal static class StateRanges
{
    /// <summary>Fewer than any round has quadrature points, so what these sample was sampled by the solver too.</summary>
    public const int Places = 300;

    private const int Times = 48;

    /// <summary>Those that are neither u nor read are left at 0.</summary>
    public static Interval[] Of(DiscreteSolution solution, IEnumerable<Quantity> reads, Point[] points)
    {
        var ends = solution.Layout.WindowEnds;
        double[] times =
            [.. Enumerable.Range(0, Times + 1)
                .SelectMany(k => new[] { ends[k * (ends.Count - 1) / Times], ends[^1] * k / Times }).Distinct()];
        var ranges = new Interval[Enum.GetValues<Quantity>().Length];
        foreach (var quantity in reads.Append(Quantity.U).Distinct())
            ranges[(int)quantity] = Hull(solution.Evaluate(quantity, points, WithCrests(solution, quantity, points, times)).Data);
        return ranges;
    }

    /// <summary>The times, and those between them at which the highest and the lowest sample have their crests.</summary>
    public static double[] WithCrests(DiscreteSolution solution, Quantity quantity, Point[] points, double[] times)
    {
        double[] t = [.. times.Order()], values = solution.Evaluate(quantity, points, t).Data;

        // The vertex of the parabola through a sample and its neighbours.
        double Crest(int index)
        {
            int k = Math.Clamp(index / points.Length, 1, t.Length - 2), point = index % points.Length;
            double Slope(int j) => (values[((j + 1) * points.Length) + point] - values[(j * points.Length) + point]) / (t[j + 1] - t[j]);
            double crest = double.Lerp((t[k - 1] + t[k]) / 2, (t[k] + t[k + 1]) / 2, Slope(k - 1) / (Slope(k - 1) - Slope(k)));
            return double.IsFinite(crest) ? Math.Clamp(crest, t[k - 1], t[k + 1]) : t[k];
        }

        var indices = Enumerable.Range(0, values.Length);
        return t.Length < 3 ? t : [.. t, Crest(indices.MaxBy(index => values[index])), Crest(indices.MinBy(index => values[index]))];
    }

    /// <summary>A first guess: the initial values of u, with no gradient.</summary>
    public static Interval[] AtStart(Problem problem, Region region)
    {
        var ranges = new Interval[Enum.GetValues<Quantity>().Length];
        ranges[(int)Quantity.U] = Hull(region.Cover(Places).Select(point => problem.Initial[0].Value.At(point.X, point.Y, 0)));
        return ranges;
    }

    public static Interval Hull(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Select(value => (Interval)value).DefaultIfEmpty().Aggregate((a, b) => a.Hull(b));
}
