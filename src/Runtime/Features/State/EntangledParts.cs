using FracBem.Bounds;
using FracBem.CompilerServices;

namespace FracBem.Features.State;

/// <summary>
/// The functions in a nonlinear term that take both the unknown and place or time, as exp(-u - (t / w)^2) does. Their features
/// depend on u, so they are bounded at values that it is known to take: first its initial ones, then those of each solve.
/// </summary>
internal sealed class EntangledParts
{
    private const int Levels = 5;

    /// <summary>A range may grow by this share of its size before its levels are renewed.</summary>
    private const double Slack = 0.15;

    private readonly List<Term> _parts = [];
    private Interval[]? _covered;

    public EntangledParts(Term? formula)
    {
        HashSet<Term> seen = [];
        var pending = new Stack<Term>(formula is null ? [] : [formula]);
        while (pending.TryPop(out var term))
        {
            if (!term.Has(Variables.Unknown) || !term.Has(Variables.Space | Variables.Time) || !seen.Add(term))
                continue;
            bool isKnownSwitch = term.Operation == Operation.Select && !term.Operands[0].Has(Variables.Unknown);
            if (term.Operation is Operation.Add or Operation.Multiply || isKnownSwitch)
                Array.ForEach(term.Operands, pending.Push);
            else
                _parts.Add(term);
        }
    }

    public bool Exist => _parts.Count > 0;

    /// <summary>The parts with the unknown held at levels across these ranges and all earlier ones; none if that adds nothing.</summary>
    public List<Term> HeldAcross(Interval[] ranges)
    {
        static bool Covers(Interval known, Interval range) =>
            known.Widened(Slack * known.Width) is var wide && wide.Low <= range.Low && wide.High >= range.High;
        if (_covered?.Zip(ranges, Covers).All(isCovered => isCovered) == true)
            return [];
        var all = _covered = _covered is null ? ranges : [.. _covered.Zip(ranges, (a, b) => a.Hull(b))];
        return [.. Enumerable.Range(0, all.Any(range => range.Width > 0) ? Levels : 1)
            .SelectMany(k => _parts.Select(part => Held(part, all, k / (Levels - 1.0))))];
    }

    private static Term Held(Term part, Interval[] ranges, double fraction)
    {
        List<Term> held = [];
        foreach (var (term, first, second, third) in new Tape(part).Steps)
        {
            Term[] operands = [.. new[] { first, second, third }.Where(place => place >= 0).Select(place => held[place])];
            held.Add(term switch
            {
                _ when !term.Has(Variables.Unknown) => term,
                { Operation: Operation.Variable } => ranges[(int)term.Number - Tape.UnknownIndex].At(fraction),
                _ when new Term(term.Operation, term.Number, operands) is { Variables: not Variables.None } varying => varying,
                _ => new Tape(new Term(term.Operation, term.Number, operands)).At(0, 0, 0),
            });
        }

        return held[^1];
    }
}
