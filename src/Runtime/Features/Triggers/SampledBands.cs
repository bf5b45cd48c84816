using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Features.Triggers;

/// <summary>
/// Detects a nonlinear term that acts only in a narrow band of u, which a solution could cross between two time nodes unnoticed.
/// Where u varies over the domain, some of the many quadrature points always lie in the band, so only a nearly uniform u is at risk.
/// </summary>
internal static class SampledBands
{
    private const int Times = 32, Levels = 1 << 16, CoarseLevels = 16;

    public static bool MayBeSteppedOver(Equation equation, Region region, DiscreteSolution solution)
    {
        if (equation.Varying is not { IsLinear: false } terms || !terms.Reads.Contains(Quantity.U))
            return false;
        var points = region.Cover(12);
        double end = solution.ReachedTime;
        var values = solution.Evaluate(Quantity.U, points, [.. Enumerable.Range(0, Times + 1).Select(k => end * k / Times)]);
        double low = values.Data.Min(), range = values.Data.Max() - low;
        double spread = values.Data.Chunk(points.Count).Max(atOneTime => atOneTime.Max() - atOneTime.Min());
        if (!(spread < 0.1 * range))
            return false;

        Matrix state = new(Levels + 1, 6), partials = new(Levels + 1, 6);
        double[] term = new double[Levels + 1];
        for (int k = 0; k <= Levels; k++)
            state[k, (int)Quantity.U] = low + (range * k / Levels);
        var place = new Points([.. term.Select(_ => points[0].X)], [.. term.Select(_ => points[0].Y)]);
        terms.Kernel(place, end / 2, Jets.Of(state), term, Jets.Of(partials));

        // An excursion that fits between coarse samples adds to the total variation, whichever way those are shifted.
        double Variation(int first, int step)
        {
            int[] levels = [0, .. Enumerable.Range(0, Levels / step).Select(k => first + (k * step)), Levels];
            return levels.Zip(levels.Skip(1), (a, b) => Math.Abs(term[b] - term[a])).Sum();
        }

        const int Step = Levels / CoarseLevels;
        double coarse = Math.Min(Variation(0, Step), Variation(Step / 2, Step));
        return Variation(0, 1) > (1.1 * coarse) + (1e-9 * Vectors.MaxAbs(term));
    }
}
