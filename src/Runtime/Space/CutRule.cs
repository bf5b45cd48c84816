using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry;

namespace FracBem.Space;

/// <summary>
/// Gauss rules for cells that a jump or kink of the data runs through. Each radial line is split where it meets a curve, and the
/// angular range is split wherever the sequence of those meetings changes, so every piece of the integrand is smooth.
/// </summary>
/// <param name="curves">The curves, as the zeros of functions.</param>
internal sealed class CutRule(IReadOnlyList<Func<Complex, double>> curves)
{
    private const int MostPieces = 24;

    /// <summary>The cell's points and weights; null if no curve runs through it, or too many do to follow.</summary>
    public List<(Complex Position, double Weight)>? For(Cell cell, int radial, int angular)
    {
        var crossing = curves.Where(curve => Crosses(cell, curve, radial + 2, angular + 2)).ToList();
        if (crossing.Count == 0)
            return null;
        List<(double At, int Curve)> Meetings(double q) =>
            [.. crossing.SelectMany((curve, k) => Roots.Scan(p => curve(cell.Map(p, q).Position), -1, 1, radial).SignChanges.Select(p => (p, k))).Order()];
        var ends = AngularEnds(q => [.. Meetings(q).Select(meeting => meeting.Curve)], 2 * angular);
        if (ends.Count > MostPieces)
            return null;

        List<(Complex, double)> points = [];
        for (int piece = 0; piece + 1 < ends.Count; piece++)
        {
            foreach (var (q, across) in Gauss(ends[piece].At, ends[piece + 1].At, angular, ends[piece].IsTangent || ends[piece + 1].IsTangent))
            {
                double[] cuts = [-1, .. Meetings(q).Select(meeting => meeting.At), 1];
                if (cuts.Length > MostPieces)
                    return null;
                foreach (var (p, outward) in cuts.Zip(cuts.Skip(1)).Where(c => c.Second - c.First > 1e-9).SelectMany(c => Gauss(c.First, c.Second, radial, false)))
                    points.Add(cell.Map(p, q) is var mapped ? (mapped.Position, mapped.Jacobian * outward * across) : default);
            }
        }

        return points;
    }

    private static bool Crosses(Cell cell, Func<Complex, double> curve, int radial, int angular)
    {
        static double Place(int k, int count) => -(1 - 1e-7) * Math.Cos(Math.PI * k / (count - 1));
        double[] values = [.. Enumerable.Range(0, radial * angular).Select(k => curve(cell.Map(Place(k % radial, radial), Place(k / radial, angular)).Position))];
        double noise = 1e-12 * values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return values.Any(v => v > noise) && values.Any(v => v < -noise);
    }

    private static List<(double At, bool IsTangent)> AngularEnds(Func<double, int[]> pattern, int samples)
    {
        const double Inset = 1e-9;
        List<(double At, bool IsTangent)> ends = [(-1, false)];
        double from = -1 + Inset;
        int[] current = pattern(from);
        for (int k = 1; k <= samples && ends.Count <= MostPieces;)
        {
            double low = from, high = (1 - Inset) * ((2.0 * k / samples) - 1);
            if (pattern(high).SequenceEqual(current))
            {
                (from, k) = (high, k + 1);
                continue;
            }

            while (high - low > 1e-11)
                (low, high) = pattern((low + high) / 2).SequenceEqual(current) ? ((low + high) / 2, high) : (low, (low + high) / 2);
            int[] next = pattern(high);
            if (high - ends[^1].At > 1e-8 && high < 1 - 1e-8)
                ends.Add((high, Math.Abs(next.Length - current.Length) > 1));
            (from, current) = (high, next);
        }

        ends.Add((1, false));
        return ends;
    }

    // Where a line grazes a curve, the chord goes like a square root, which the substitution x = sin(pi s / 2) makes smooth.
    private static IEnumerable<(double At, double Weight)> Gauss(double from, double to, int wholeOrder, bool grazes)
    {
        double half = (to - from) / 2;
        var rule = GaussRule.Legendre(2 + (int)Math.Ceiling(wholeOrder * Math.Sqrt(half) * (grazes ? 1.5 : 1)) + (grazes ? 3 : 0));
        return rule.Nodes.Zip(rule.Weights, (s, w) => grazes
            ? (from + (half * (1 + Math.Sin(Math.PI / 2 * s))), half * w * Math.PI / 2 * Math.Cos(Math.PI / 2 * s))
            : (from + (half * (1 + s)), half * w));
    }
}
