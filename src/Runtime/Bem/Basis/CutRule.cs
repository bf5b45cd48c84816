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
    private const double Inside = 1 - 1e-9, Apart = 1e-8;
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
        List<Func<Complex, double>> crossing = [];

        // Where another curve crosses, this one may have a corner, whose tip no sample need show.
        foreach (var curve in interfaces.Where(curve => curve.MayCross?.Invoke(bounds) != false))
        {
            if ((crossing.Count > 0 && curve.MayCross is not null) || Crosses(cell, curve.Level, radial + 2, angular + 2) || Dips(curve))
                crossing.Add(curve.Level);
        }

        return crossing;
    }

    /// <summary>The cell's points and weights; null if the curves make too many pieces of it.</summary>
    public static List<(Complex Position, double Weight)>? For(Cell cell, List<Func<Complex, double>> crossing, int radial, int angular)
    {
        Dictionary<double, List<Meeting>> known = [];
        List<Meeting> Meetings(double q) =>
            known.TryGetValue(q, out var found) ? found : known[q] = MeetingsOn(p => cell.Map(p, q).Position, 1, crossing, radial);
        var lines = TrialLines(cell, crossing, angular);
        lines.AddRange([.. ThroughSlivers(Meetings, [-Inside, .. lines])]);
        var ends = AngularEnds(q => Pattern(Meetings(q), crossing, p => cell.Map(p, q).Position), [.. lines.Order()]);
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

    /// <summary>
    /// The curves that a line meets, and the side of each on which it starts, which tells of one that runs along the lines.
    /// </summary>
    private static int[] Pattern(List<Meeting> meetings, List<Func<Complex, double>> curves, Func<double, Complex> line)
    {
        // The side is read far from the curve, where rounding cannot change it.
        int StartingSide(Func<Complex, double> curve, int k)
        {
            double[] cuts = [-1, .. meetings.Where(meeting => meeting.Curve == k).Select(meeting => meeting.At), 1];
            int longest = Enumerable.Range(0, cuts.Length - 1).MaxBy(span => cuts[span + 1] - cuts[span]);
            return (curve(line(double.Lerp(cuts[longest], cuts[longest + 1], 0.47))) > 0) == (longest % 2 == 0) ? 1 : -1;
        }

        return [.. meetings.Select(meeting => meeting.Curve), .. curves.Select(StartingSide)];
    }

    // An argument is creased on the curves of its inner switches, which come before it. A dip across 0 may be too narrow there for a scan.
    private static List<Meeting> MeetingsOn(Func<double, Complex> line, double end, List<Func<Complex, double>> curves, int samples)
    {
        List<Meeting> meetings = [];
        for (int k = 0; k < curves.Count; k++)
        {
            var curve = curves[k];
            double Level(double s) => curve(line(s));
            var zeros = Roots.Scan(Level, -end, end, samples).SignChanges;
            foreach (double crease in meetings.Select(meeting => meeting.At)
                .Where(at => !zeros.Exists(zero => Math.Abs(zero - at) < Apart)))
            {
                double before = zeros.Where(zero => zero < crease).Select(zero => zero + (Apart / 2)).DefaultIfEmpty(-Inside).Max();
                double after = zeros.Where(zero => zero > crease).Select(zero => zero - (Apart / 2)).DefaultIfEmpty(Inside).Min();
                var (from, dip, to) = (Level(before), Level(crease), Level(after));
                if (from * dip < 0 && to * dip < 0 && Math.Abs(dip) > 1e-12 * Math.Abs(from + to))
                    zeros.AddRange(Roots.Between(Level, before, crease), Roots.Between(Level, crease, after));
            }

            meetings.AddRange(zeros.Select(zero => new Meeting(zero, k)));
        }

        meetings.Sort((a, b) => (a.At, a.Curve).CompareTo((b.At, b.Curve)));
        return meetings;
    }

    /// <summary>Two curves may cross twice between neighbouring lines, so each gap between two is followed to its narrowest.</summary>
    private static IEnumerable<double> ThroughSlivers(Func<double, List<Meeting>> meetings, double[] lines)
    {
        for (int k = 0; k < lines.Length; k++)
        {
            var (before, after, here) = (lines[Math.Max(k - 1, 0)], lines[Math.Min(k + 1, lines.Length - 1)], meetings(lines[k]));
            foreach (var (first, second) in here.Zip(here.Skip(1)).Where(pair => pair.First.Curve != pair.Second.Curve))
            {
                double Gap(double q) => Nearest(meetings(q), second) - Nearest(meetings(q), first);
                double gap = second.At - first.At, widest = Math.Max(Gap(before), Gap(after));
                if (gap < Apart || Gap(before) < gap || Gap(after) < gap || gap > 0.9 * widest)
                    continue;
                double narrowest = Roots.Lowest(q => Gap(q) is var width && double.IsNaN(width) ? 2 : width, before, after);
                if (Gap(narrowest) < 0)
                    yield return narrowest;
            }
        }
    }

    private static double Nearest(List<Meeting> meetings, Meeting like) => meetings.Where(meeting => meeting.Curve == like.Curve)
        .Select(meeting => meeting.At).DefaultIfEmpty(double.NaN).MinBy(at => Math.Abs(at - like.At));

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
        foreach (double end in Ends)
        {
            var meetings = MeetingsOn(q => cell.Map(end, q).Position, Inside, crossing, 2 * angular);
            lines.AddRange(meetings.Zip(meetings.Skip(1), (a, b) => (a.At + b.At) / 2));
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

    /// <summary>Where a line meets one of the curves.</summary>
    private readonly record struct Meeting(double At, int Curve);
}
