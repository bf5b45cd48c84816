using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Features.State;

/// <summary>The ranges of u and its derivatives in a solution, in the order of <see cref="Quantity"/>.</summary>
internal static class StateRanges
{
    private const int Places = 300, Times = 48;

    /// <summary>Those that are neither u nor read are left at 0.</summary>
    public static Interval[] Of(DiscreteSolution solution, IEnumerable<Quantity> reads, ModelFeatures features)
    {
        var (region, peaks) = (features.Region, features.Found.Peaks.Select(peak => peak.Position));
        Point[] points = [.. region.Cover(Places), .. peaks.Where(region.IsInside).Select(region.Frame.ToModel)];
        var ends = solution.Layout.WindowEnds;
        double[] times =
            [.. Enumerable.Range(0, Times + 1)
                .SelectMany(k => new[] { ends[k * (ends.Count - 1) / Times], ends[^1] * k / Times }).Distinct()];
        var ranges = new Interval[Enum.GetValues<Quantity>().Length];
        foreach (var quantity in reads.Append(Quantity.U).Distinct())
            ranges[(int)quantity] = Hull(solution.Evaluate(quantity, points, times).Data);
        return ranges;
    }

    /// <summary>A first guess: the initial values of u, with no gradient.</summary>
    public static Interval[] AtStart(Problem problem, Region region)
    {
        var ranges = new Interval[Enum.GetValues<Quantity>().Length];
        ranges[(int)Quantity.U] = Hull(region.Cover(Places).Select(point => problem.Initial[0].Value.At(point.X, point.Y, 0)));
        return ranges;
    }

    private static Interval Hull(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Select(value => (Interval)value).DefaultIfEmpty().Aggregate((a, b) => a.Hull(b));
}
