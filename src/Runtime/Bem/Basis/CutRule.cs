using System.Numerics;
using FracBem.Features;
using FracBem.Functions;

namespace FracBem.Bem.Basis;

/// <summary>
/// Gauss rules for cells that a jump or kink of the data runs through. Each radial line is split where it meets a curve, and the
/// angular range is split wherever the sequence of those meetings changes, so every piece of the integrand is smooth.
/// </summary>
internal sealed class CutRule(IReadOnlyList<Interface> interfaces)
{
    private const int MostPieces = 24;
    private const double Inside = 1 - 1e-9;
    private static readonly double[] Ends = [-Inside, Inside];

    /// <summary>The curves that run through a cell, as the zeros of functions.</summary>
    public List<Func<Complex, double>> Crossing(Cell cell, int radial, int angular)
    {
        // A thin band that lies wholly inside the cell shows only as a dip on the lines that cross it.
        bool DipsOn(Interface curve, double q) =>
            Roots.Scan(p => curve.Level(cell.Map(p, q).Position), -Inside, Inside, radial).SignChanges.Count > 1;
        bool Dips(Interface curve) =>
            curve.MayCross is not null && Enumerable.Range(0, angular).Any(k => DipsOn(curve, (((2.0 * k) + 1) / angular) - 1));
        var bounds = interfaces.Count == 0 ? default : cell.Bounds;
        return
        [
            .. interfaces.Where(curve => curve.MayCross?.Invoke(bounds) != false)
                .Where(curve => Crosses(cell, curve.Level, radial + 2, angular + 2) || Dips(curve))
                .Select(curve => curve.Level),
        ];
    }

    /// <summary>The cell's points and weights; null if the curves make too many pieces of it.</summary>
    public static List<(Complex Position, double Weight)>? For(Cell cell, List<Func<Complex, double>> crossing, int radial, int angular)
    {
        List<double> Zeros(Func<Complex, double> curve, double q) =>
            Roots.Scan(p => curve(cell.Map(p, q).Position), -1, 1, radial).SignChanges;
        List<(double At, int Curve)> Meetings(double q) =>
            [.. crossing.SelectMany((curve, k) => Zeros(curve, q).Select(p => (p, k))).Order()];
        var ends = AngularEnds(q => [.. Meetings(q).Select(meeting => meeting.Curve)], TrialLines(cell, crossing, angular));
        if (ends.Count > MostPieces)
            return null;

        List<(Complex, double)> points = [];
        for (int piece = 0; piece + 1 < ends.Count; piece++)
        {
            var (from, to) = (ends[piece], ends[piece + 1]);
            foreach (var (q, across) in Gauss(from.At, to.At, angular, from.IsTangent || to.IsTangent))
            {
                double[] cuts = [-1, .. Meetings(q).Select(meeting => meeting.At), 1];
                if (cuts.Length > MostPieces)
                    return null;
                var spans = cuts.Zip(cuts.Skip(1)).Where(span => span.Second - span.First > 1e-9);
                foreach (var (p, outward) in spans.SelectMany(span => Gauss(span.First, span.Second, radial, grazes: false)))
                    points.Add(cell.Map(p, q) is var mapped ? (mapped.Position, mapped.Jacobian * outward * across) : default);
            }
        }

        return points;
    }

    private static bool Crosses(Cell cell, Func<Complex, double> curve, int radial, int angular)
    {
        static double Place(int k, int count) => -(1 - 1e-7) * Math.Cos(Math.PI * k / (count - 1));
        Complex Node(int k) => cell.Map(Place(k % radial, radial), Place(k / radial, angular)).Position;
        double[] values = [.. Enumerable.Range(0, radial * angular).Select(Node).Select(curve)];
        double noise = 1e-12 * values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        if (values.Any(v => v > noise) && values.Any(v => v < -noise))
            return true;

        // A curve that only dips into the cell may pass between the samples, but not without crossing a side twice.
        bool Dips(Func<double, Complex> side) => Roots.Scan(s => curve(side(s)), -Inside, Inside, 8).SignChanges.Count == 2;
        return values.Min(Math.Abs) < 0.5 * values.Max(Math.Abs) && Ends.Any(end =>
            Dips(q => cell.Map(end, q).Position) || Dips(p => cell.Map(p, end).Position));
    }

    /// <summary>Radial lines such that each sequence of meetings shows on at least one: an even spread, and one through each dip.</summary>
    private static List<double> TrialLines(Cell cell, List<Func<Complex, double>> crossing, int angular)
    {
        List<double> lines = [.. Enumerable.Range(1, 2 * angular).Select(k => Inside * (((double)k / angular) - 1))];
        foreach (var (curve, end) in crossing.SelectMany(curve => Ends.Select(end => (curve, end))))
        {
            var zeros = Roots.Scan(q => curve(cell.Map(end, q).Position), -Inside, Inside, 2 * angular).SignChanges;
            lines.AddRange(zeros.Zip(zeros.Skip(1), (a, b) => (a + b) / 2));
        }

        lines.Sort();
        return lines;
    }

    private static List<(double At, bool IsTangent)> AngularEnds(Func<double, int[]> pattern, List<double> lines)
    {
        List<(double At, bool IsTangent)> ends = [(-1, false)];
        double from = -Inside;
        int[] current = pattern(from);
        for (int k = 0; k < lines.Count && ends.Count <= MostPieces;)
        {
            double low = from, high = lines[k];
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
