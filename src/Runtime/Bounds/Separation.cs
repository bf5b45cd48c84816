using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>A formula in space, or in both space and time, times one in time alone.</summary>
internal sealed record SeparatedTerm(Term Shape, Term Signal);

/// <summary>
/// Splits formulas into factors that can be bounded on their own. A thousand pulses on a narrow spot then cost the boxes of the pulses
/// plus those of the spot, not their product, and a factor that is switched off cannot mask another.
/// </summary>
internal sealed class Separation
{
    /// <summary>Multiplying sums out multiplies their lengths, so beyond this a product is kept whole.</summary>
    private const int LongestProduct = 64;

    private static readonly Term One = 1;

    private readonly Dictionary<Term, List<SeparatedTerm>> _known = [];
    private readonly Dictionary<(Term, Term), Term> _products = [];

    /// <summary>Terms whose sum is the formula.</summary>
    public static List<SeparatedTerm> InTime(Term formula) =>
    [
        .. new Separation().Of(formula)
            .GroupBy(term => (term.Signal, term.Shape.Has(Variables.Time)))
            .Select(same => new SeparatedTerm(same.Select(term => term.Shape).Aggregate((a, b) => a + b), same.Key.Signal)),
    ];

    /// <summary>The largest parts of a formula that are free of the unknown. Whatever u is, they hold its features.</summary>
    public static List<Term> KnownParts(Term formula) =>
        [.. Parts(formula, opens: _ => true).Where(part => part.Variables != Variables.None)];

    /// <summary>The outermost functions that take both the unknown and place or time, so that no factor holds their features.</summary>
    public static List<Term> EntangledParts(Term formula) =>
    [
        .. Parts(formula, opens: term => term.Operation is Operation.Add or Operation.Multiply || IsKnownSwitch(term))
            .Where(part => part.Has(Variables.Unknown) && part.Has(Variables.Space | Variables.Time)),
    ];

    private static bool IsKnownSwitch(Term term) => term.Operation == Operation.Select && !term.Operands[0].Has(Variables.Unknown);

    /// <summary>What is left when the operations on the unknown that pass a test are taken apart.</summary>
    private static IEnumerable<Term> Parts(Term formula, Func<Term, bool> opens)
    {
        HashSet<Term> seen = [];
        var pending = new Stack<Term>([formula]);
        while (pending.TryPop(out var term))
        {
            if (!seen.Add(term))
                continue;
            if (!term.Has(Variables.Unknown) || !opens(term))
            {
                yield return term;
            }
            else if (term.Operation == Operation.Multiply)
            {
                var factors = Factors(term).ToLookup(factor => factor.Has(Variables.Unknown));
                factors[true].Append(factors[false].Aggregate(One, (a, b) => a * b)).ToList().ForEach(pending.Push);
            }
            else
            {
                Array.ForEach(IsKnownSwitch(term) ? [Term.Step(term.Operands[0]), .. term.Operands[1..]] : term.Operands, pending.Push);
            }
        }
    }

    private static IEnumerable<Term> Factors(Term term) =>
        term.Operation == Operation.Multiply && term.Has(Variables.Unknown) ? term.Operands.SelectMany(Factors) : [term];

    // Constant factors go to the shape, so that terms which differ only by those are gathered and can cancel.
    private static SeparatedTerm AsSignal(Term term) =>
        term is { Operation: Operation.Multiply, Operands: [var a, var b] } && (a.IsConstant || b.IsConstant)
            && AsSignal(a.IsConstant ? b : a) is var (factor, signal)
            ? new((a.IsConstant ? a : b) * factor, signal)
            : new(One, term);

    private List<SeparatedTerm> Of(Term term)
    {
        if (!term.Has(Variables.Time))
            return [new(term, One)];
        if (term.Variables == Variables.Time)
            return [AsSignal(term)];
        if (!_known.TryGetValue(term, out var terms))
            _known[term] = terms = Expand(term) ?? [new(term, One)];
        return terms;
    }

    private List<SeparatedTerm>? Expand(Term term) => term.Operation switch
    {
        Operation.Add => Sum(term),
        Operation.Multiply => Product(Of(term.Operands[0]), Of(term.Operands[1])),
        Operation.Select when term.Operands is [_, var first, var second] =>
            Masked(term, first, true) is { } a && Masked(term, second, false) is { } b ? [.. a, .. b] : null,
        _ => null,
    };

    // A long sum leans to the left, and is walked without recursion.
    private List<SeparatedTerm>? Sum(Term term)
    {
        List<SeparatedTerm> terms = [];
        for (; term.Operation == Operation.Add && term.Has(Variables.Space) && term.Has(Variables.Time); term = term.Operands[0])
            terms.AddRange(Of(term.Operands[1]));
        terms.AddRange(Of(term));
        return terms.Count > LongestProduct * LongestProduct ? null : terms;
    }

    // A branch may be undefined where it is not chosen, so the choice stays around the factor that shares its variables.
    private List<SeparatedTerm>? Masked(Term choice, Term branch, bool isFirst)
    {
        var argument = choice.Operands[0];
        Term Mask(Term factor) => Term.Select(argument, choice.IsStrict, isFirst ? factor : 0, isFirst ? 0 : factor);
        if (branch.Is(0))
            return [];
        var terms = Of(branch);
        if (terms.Exists(term => term.Shape.Has(Variables.Time)) || (argument.Has(Variables.Time) && argument.Has(Variables.Space)))
            return null;
        return terms.ConvertAll(term =>
            argument.Has(Variables.Time) ? term with { Signal = Mask(term.Signal) } : term with { Shape = Mask(term.Shape) });
    }

    private List<SeparatedTerm>? Product(List<SeparatedTerm> left, List<SeparatedTerm> right)
    {
        // Multiplying a shape that moves into a sum would part the terms that cancel where it jumps or is infinite.
        static bool Moves(List<SeparatedTerm> terms) => terms.Exists(term => term.Shape.Has(Variables.Time));
        if ((left.Count > 1 && Moves(right)) || (right.Count > 1 && Moves(left)))
            return null;
        if (left.Count > 1 && right.Count > 1 && left.Count * right.Count > LongestProduct)
            return null;
        return [.. left.SelectMany(a => right.Select(b => new SeparatedTerm(a.Shape * b.Shape, Times(a.Signal, b.Signal))))];
    }

    private Term Times(Term a, Term b)
    {
        if (a == One || b == One)
            return a == One ? b : a;
        if (!_products.TryGetValue((a, b), out var product) && !_products.TryGetValue((b, a), out product))
            _products[(a, b)] = product = a * b;
        return product;
    }
}
