using FracBem.Bem.Galerkin;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Features;

/// <summary>
/// Detects a nonlinear term that acts only in a narrow band of u, which a solution could cross between two time nodes unnoticed.
/// Where u varies over the domain, some of the many quadrature points always lie in the band, so only a nearly uniform u is at risk.
/// </summary>
internal static class NarrowBands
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

        var table = new Matrix(Levels + 1, 15);
        table.Column(13).Fill(points[0].X);
        table.Column(14).Fill(points[0].Y);
        for (int k = 0; k <= Levels; k++)
            table[k, 0] = low + (range * k / Levels);
        var partials = Jets.Of(table.ColumnRange(6, 6));
        terms.Kernel(new Points(table.Column(13), table.Column(14)), end / 2, Jets.Of(table), table.Column(12), partials);

        // An excursion that fits between coarse samples adds to the total variation, whichever way those are shifted.
        double Variation(int first, int step)
        {
            int[] levels = [0, .. Enumerable.Range(0, Levels / step).Select(k => first + (k * step)), Levels];
            return levels.Zip(levels.Skip(1), (a, b) => Math.Abs(table[b, 12] - table[a, 12])).Sum();
        }

        const int Step = Levels / CoarseLevels;
        double coarse = Math.Min(Variation(0, Step), Variation(Step / 2, Step));
        return Variation(0, 1) > (1.1 * coarse) + (1e-9 * Vectors.MaxAbs(table.Column(12)));
    }
}
