using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;

namespace FracBem.Features.State;

/// <summary>
/// The functions in a nonlinear term that take both the unknown and place or time, as exp(-u - (t / w)^2) does. Their features
/// depend on u, so they are bounded at values that it is known to take: first its initial ones, then those of each solve.
/// </summary>
internal sealed class EntangledParts(Term? formula, Region region, double end, CancellationToken cancellation)
{
    private const int EvenLevels = 5, MostFoundLevels = 4;

    /// <summary>A range may grow by this share of its size before its levels are renewed.</summary>
    private const double Slack = 0.15;

    private readonly List<Term> _parts = formula is null ? [] : Separation.EntangledParts(formula);
    private Interval[]? _covered;

    public bool Exist => _parts.Count > 0;

    /// <summary>The parts with the unknown held at levels across these ranges and all earlier ones; none if that adds nothing.</summary>
    public List<Term> HeldAcross(Interval[] ranges)
    {
        static bool Covers(Interval known, Interval range) =>
            known.Widened(Slack * known.Width) is var wide && wide.Low <= range.Low && wide.High >= range.High;
        if (_covered?.Zip(ranges, Covers).All(isCovered => isCovered) == true)
            return [];
        var all = _covered = _covered is null ? ranges : [.. _covered.Zip(ranges, (a, b) => a.Hull(b))];
        return [.. _parts.SelectMany(part => Levels(part, all).Select(fraction => Held(part, all, fraction)))];
    }

    private static Term Held(Term part, Interval[] ranges, double fraction)
    {
        static Term Folded(Term term) => term.Variables == Variables.None ? new Tape(term).At(0, 0, 0) : term;
        List<Term> held = [];
        foreach (var (term, first, second, third) in new Tape(part).Steps)
        {
            Term[] operands = [.. new[] { first, second, third }.Where(place => place >= 0).Select(place => held[place])];
            held.Add(term switch
            {
                _ when !term.Has(Variables.Unknown) => term,
                { Operation: Operation.Variable } => ranges[(int)term.Number - Tape.UnknownIndex].At(fraction),
                _ => Folded(new(term.Operation, term.Number, operands)),
            });
        }

        return held[^1];
    }

    /// <summary>
    /// As shares of the ranges: an even spread, and those at which the part acts on its smallest boxes in place and time.
    /// </summary>
    private List<double> Levels(Term part, Interval[] ranges)
    {
        const double Roughly = 1e-2, Apart = 0.02;
        List<double> found = [];
        if (ranges.All(range => range.Width == 0))
            return [0];
        foreach (var quantity in Enum.GetValues<Quantity>().Where(quantity => ranges[(int)quantity].Width > 0))
        {
            var chart = new StateChart(region, ranges, quantity);
            var leaves = part.Has(chart.Variable) ? new Subdivision(part, chart, cancellation).Resolve([chart.Whole(end)], Roughly) : [];
            double Extent(Leaf leaf) => leaf.Share * chart.Range.Width / leaf.Box[Cuboid.Unknown].Width;
            foreach (var leaf in leaves.Where(leaf => Extent(leaf) < Apart).OrderByDescending(leaf => leaf.Mass / leaf.Share))
            {
                double level = (leaf.Box[Cuboid.Unknown].Middle - chart.Range.Low) / chart.Range.Width;
                if (found.Count < MostFoundLevels && !found.Exists(other => Math.Abs(other - level) < Apart))
                    found.Add(level);
            }
        }

        return [.. Enumerable.Range(0, EvenLevels).Select(k => k / (EvenLevels - 1.0)), .. found];
    }
}
