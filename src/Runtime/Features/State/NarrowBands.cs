using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Triggers;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Features.State;

/// <summary>
/// Looks, after a solve, for a nonlinear term that acts only in a narrow band of u or of its gradient, which the solution crossed with
/// no sample inside. A mere step shows in the samples on its two sides, unless only a crest between them reached it.
/// </summary>
internal sealed class NarrowBands(Problem problem, Region region, double tolerance, CancellationToken cancellation)
{
    /// <summary>A band whose height is this share of the solution's own rate may hold it back for any length of time.</summary>
    private const double Stalling = 0.5;

    private const int MostSwitchesInBand = 6, Lines = 8;

    /// <summary>A band that is wider than this share of the range is seen in any window.</summary>
    private const double WidestBand = 1.0 / 8;

    /// <summary>Whether what the solver may have stepped over could spoil the tolerance.</summary>
    public bool MayBeSteppedOver(DiscreteSolution solution, Point[] points)
    {
        if (problem.Equation.Varying is not { IsLinear: false } terms)
            return false;
        if (terms.Formula is not { } formula)
            return SampledBands.MayBeSteppedOver(problem.Equation, region, solution);
        if (new Tape(formula).IsPlainInUnknown())
            return false;

        var ranges = StateRanges.Of(solution, terms.Reads, points);
        double allowed = 0.1 * tolerance * ranges[0].Magnitude;
        return terms.Reads.Where(quantity => quantity < Quantity.Uxx && ranges[(int)quantity].Width > 0).Any(quantity =>
            !(Bands(formula, new(region, ranges, quantity) { SeeksBandsOnly = true }, solution.Layout.WindowEnds[^1]) is { } found
                && Lost(found.Bands, solution, quantity, points) + Grazed(found, solution, quantity, points) <= allowed));
    }

    /// <summary>How far the term goes, inside a box, beyond what it is a little way to either side.</summary>
    private static double Excursion(Subdivision term, Cuboid box, double margin)
    {
        const int Steps = 8;
        Interval At(double level) => term.Enclose(box.With(Cuboid.Unknown, level)).Range;
        var levels = box[Cuboid.Unknown];
        var outside = At(levels.Low - margin).Hull(At(levels.High + margin));
        var inside = Enumerable.Range(0, Steps).Select(k => At(levels.At((k + 0.5) / Steps))).Aggregate((a, b) => a.Hull(b));
        double excursion = Math.Max(inside.High - outside.High, outside.Low - inside.Low);
        return double.IsFinite(excursion) ? excursion : 0;
    }

    /// <summary>Null if the term cannot be bounded.</summary>
    private Thresholds? Bands(Term formula, StateChart chart, double end)
    {
        var term = new Subdivision(formula, chart, cancellation);
        var whole = chart.Whole(end);
        var leaves = term.Resolve([whole], 1e-3 * tolerance);
        if (term.Unresolved is not null)
            return null;

        // A smooth band ends within a few of its boxes.
        bool IsNarrow(Cuboid box) => box[Cuboid.Unknown].Width < WidestBand * chart.Range.Width;
        List<Band> bands = [.. leaves.Select(leaf => leaf.Box).Where(IsNarrow)
            .Select(box => new Band(box, Excursion(term, box, 4 * box[Cuboid.Unknown].Width)))];

        List<Interval> steep = [.. bands.Select(band => band.Box[Cuboid.Unknown])];

        // One between two switches ends on them, whatever switches lie between. If they shift, they are found on a few lines.
        Term[] switches = [.. term.Tape.Switches.Where(z => (z.Variables & Variables.Unknown) == chart.Variable)];
        foreach (var line in switches.All(z => z.Variables == chart.Variable) ? [whole] : LinesAlongState(whole))
        {
            if (Zeros.OfAll(switches.Select(z => new Subdivision(z, chart, cancellation)), [line], Cuboid.Unknown) is not { } levels)
                return null;
            steep.AddRange(levels.Select(level => (Interval)level));
            bands.AddRange(levels
                .SelectMany((low, k) =>
                    levels.Skip(k + 1).Take(MostSwitchesInBand).Select(high => line.With(Cuboid.Unknown, new(low, high))))
                .Where(IsNarrow)
                .Select(box => new Band(
                    box.With(Cuboid.Time, whole[Cuboid.Time]), Excursion(term, box, 1e-3 * box[Cuboid.Unknown].Width))));
        }

        return new(term, bands.FindAll(band => band.Height > 0), [.. steep.Distinct()]);
    }

    private IEnumerable<Cuboid> LinesAlongState(Cuboid whole) => region.Cover(Lines).Select(region.Frame.ToFrame).Select((z, k) =>
        whole.With(0, z.Real).With(1, z.Imaginary).With(Cuboid.Time, whole[Cuboid.Time].At((k + 0.5) / Lines % 1)));

    /// <summary>Roughly how far u would have moved in the bands that were crossed unseen.</summary>
    private double Lost(List<Band> bands, DiscreteSolution solution, Quantity quantity, Point[] points)
    {
        var (ends, lead) = (solution.Layout.WindowEnds, problem.Equation.TimeTerms[0]);
        double lost = 0, weight = points.Average(point => Math.Abs(lead.Weight.At(point.X, point.Y, 0)));
        for (int window = 1; window < ends.Count && bands.Count > 0; window++)
        {
            cancellation.ThrowIfCancellationRequested();
            var during = new Interval(ends[window - 1], ends[window]);
            double[] nodes = [.. GaussRule.Legendre(solution.Resolution.K + 1).Nodes.Select(x => during.At((1 + x) / 2))];
            double[] times = [during.Low, .. nodes.Order(), during.High];
            double[][] values = [.. solution.Evaluate(quantity, points, times).Data.Chunk(points.Length)];
            double[] sampled = [.. values[1..^1].SelectMany(column => column).Order()];
            Interval[] spreads = [.. values.Select(StateRanges.Hull)];
            bool Acts(Band band) => band.Box[Cuboid.Time].Low < during.High && band.Box[Cuboid.Time].High > during.Low;
            foreach (var (box, height) in bands.Where(Acts))
            {
                var levels = box[Cuboid.Unknown];
                int next = Array.BinarySearch(sampled, levels.Low) is var index && index < 0 ? ~index : index;
                if (next < sampled.Length && sampled[next] <= levels.High)
                    continue;

                // The band's height over the rate at which it was crossed, or 0 if it was not.
                double Strength(Interval passed, double duration) => passed.Low < levels.Low && passed.High > levels.High
                    ? height * Math.Pow(duration, lead.Order) / weight / passed.Width
                    : 0;
                double strength = Enumerable.Range(1, times.Length - 1)
                    .Select(k => Strength(spreads[k - 1].Hull(spreads[k]), times[k] - times[k - 1]))
                    .Append(Strength(spreads.Aggregate((a, b) => a.Hull(b)), during.Width))
                    .Max();
                lost += strength < Stalling ? levels.Width * strength / (1 - strength) : double.PositiveInfinity;
            }
        }

        return lost;
    }

    /// <summary>The same for steep parts of the term that the solution reached only at a crest between two samples.</summary>
    private double Grazed(Thresholds found, DiscreteSolution solution, Quantity quantity, Point[] points)
    {
        const int Dense = 48;
        var (ends, lead) = (solution.Layout.WindowEnds, problem.Equation.TimeTerms[0]);
        double[] nodes = [0, .. GaussRule.Legendre(solution.Resolution.K + 1).Nodes.Select(x => (1 + x) / 2), 1];
        double lost = 0;
        for (int window = 1; window < ends.Count && found.Steep.Count > 0; window++)
        {
            cancellation.ThrowIfCancellationRequested();
            var during = new Interval(ends[window - 1], ends[window]);
            double[] even = [.. Enumerable.Range(0, Dense).Select(k => during.At((k + 0.5) / Dense))];
            double[] times = StateRanges.WithCrests(solution, quantity, points, even);
            var seen = StateRanges.Hull(solution.Evaluate(quantity, points, [.. nodes.Select(during.At)]).Data);
            double[] values = solution.Evaluate(quantity, points, times).Data;
            double[] unseen = [.. found.Steep.Select(levels => levels.Middle).Where(level => level > seen.High || level < seen.Low)];
            double above = unseen.Where(level => level > seen.High).DefaultIfEmpty(double.PositiveInfinity).Min();
            double below = unseen.Where(level => level < seen.Low).DefaultIfEmpty(double.NegativeInfinity).Max();
            foreach (int index in Enumerable.Range(0, values.Length).Where(index => values[index] > above || values[index] < below))
            {
                var (at, edge) = (points[index % points.Length], values[index] > above ? seen.High : seen.Low);
                var z = region.Frame.ToFrame(at);
                var place = default(Cuboid).With(0, z.Real).With(1, z.Imaginary).With(Cuboid.Time, times[index / points.Length]);
                double Term(double level) => found.Term.At(place.With(Cuboid.Unknown, level));
                double bend = Math.Abs(Term(values[index]) - (2 * Term(edge)) + Term((2 * edge) - values[index]));
                double weight = Math.Abs(lead.Weight.At(at.X, at.Y, 0)) * Dense * points.Length;
                lost += double.IsFinite(bend) ? bend * Math.Pow(during.Width, lead.Order) / weight : 0;
            }
        }

        return lost;
    }

    /// <summary>A term's bands, and the levels at which it switches or varies narrowly.</summary>
    private sealed record Thresholds(Subdivision Term, List<Band> Bands, List<Interval> Steep);

    private sealed record Band(Cuboid Box, double Height);
}
