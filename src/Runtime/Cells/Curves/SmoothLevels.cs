using FracBem.Bounds;
using FracBem.CompilerServices;

namespace FracBem.Cells.Curves;

/// <summary>
/// Takes the arguments of switches apart into formulas whose zeros are smooth curves. Together those hold every place where an
/// argument changes sign, and usually more.
/// </summary>
internal sealed class SmoothLevels
{
    /// <summary>A sum of n absolute values has 2^n branches.</summary>
    private const int MostBranches = 100_000;

    private readonly HashSet<string> _seen = [];
    private readonly HashSet<object> _outlines = [];
    private int _branches;

    public SmoothLevels(IEnumerable<Term> arguments)
    {
        foreach (var argument in arguments)
            Add(argument);
    }

    public List<Term> Levels { get; } = [];

    /// <summary>The shapes whose rims are among the curves.</summary>
    public IReadOnlyCollection<object> Outlines => _outlines;

    public bool IsComplete => _branches <= MostBranches;

    public static bool IsLinear(Term term) => !term.Has(Variables.Space) || term.Operation switch
    {
        Operation.Variable => true,
        Operation.Add => IsLinear(term.Operands[0]) && IsLinear(term.Operands[1]),
        Operation.Multiply =>
            Array.Exists(term.Operands, factor => !factor.Has(Variables.Space)) && Array.TrueForAll(term.Operands, IsLinear),
        _ => false,
    };

    private static bool IsRoot(Term term) => term is { Operation: Operation.Power, Number: > 0 } && !double.IsInteger(term.Number);

    /// <summary>A curve would end where a root does. Mirrored there, it runs on.</summary>
    private static Term Mirrored(Term term) => !term.Has(Variables.Space) ? term : term switch
    {
        { Operation: Operation.Add, Operands: [var a, var b] } => Mirrored(a) + Mirrored(b),
        { Operation: Operation.Multiply, Operands: [var a, var b] } => Mirrored(a) * Mirrored(b),
        { Operands: [{ Operation: not Operation.Abs } z] } when IsRoot(term) => Term.Pow(Term.Abs(z), term.Number),
        _ => term,
    };

    /// <summary>The radicand's equation, if the formula is a multiple of a root plus a rest. It has no infinite slope.</summary>
    private static Term? WithoutRoot(Term term, double factor, Term rest) => term switch
    {
        { Operation: Operation.Add, Operands: [var a, var b] } =>
            WithoutRoot(a, factor, rest + (factor * b)) ?? WithoutRoot(b, factor, rest + (factor * a)),
        { Operation: Operation.Multiply, Operands: [{ IsConstant: true } c, var z] } => WithoutRoot(z, factor * c.Number, rest),
        { Operation: Operation.Multiply, Operands: [var z, { IsConstant: true } c] } => WithoutRoot(z, factor * c.Number, rest),
        { Operation: Operation.Power, Number: 0.5 or 1.0 / 3 or 0.25 } when !new Tape(rest).Steps.Any(step => IsRoot(step.Term)) =>
            term.Operands[0] - Term.Pow(-1 / factor * rest, Math.Round(1 / term.Number)),
        _ => null,
    };

    // A power of a size above the first has no kink, and its branches would each end where the next begins.
    private static Term? OutermostChoice(Term term) =>
        !term.HasSwitch ? null
        : term is { Operation: Operation.Power, Number: > 1, Operands: [{ Operation: Operation.Abs } size] } && IsRoot(term)
            ? OutermostChoice(size.Operands[0])
        : term.IsSwitch && term.Operation != Operation.Atan2 ? term
        : term.Operands.Select(OutermostChoice).FirstOrDefault(found => found is not null);

    private static Term Replace(Term term, Term old, Term replacement, Dictionary<Term, Term> done)
    {
        if (term == old || !term.HasSwitch)
            return term == old ? replacement : term;
        if (done.TryGetValue(term, out var known))
            return known;
        var operands = Array.ConvertAll(term.Operands, operand => Replace(operand, old, replacement, done));
        return done[term] = operands.SequenceEqual(term.Operands) ? term : term.Operation switch
        {
            Operation.Add => operands[0] + operands[1],
            Operation.Multiply => operands[0] * operands[1],
            _ => new Term(term.Operation, term.Number, operands),
        };
    }

    /// <summary>The innermost part that varies, and the value that it has where the whole is 0.</summary>
    private static (Term Inner, double Value) Isolate(Term term, double value) => term switch
    {
        { Operation: Operation.Add, Operands: [{ IsConstant: true } c, var rest] } => Isolate(rest, value - c.Number),
        { Operation: Operation.Add, Operands: [var rest, { IsConstant: true } c] } => Isolate(rest, value - c.Number),
        { Operation: Operation.Multiply, Operands: [{ IsConstant: true } c, var rest] } => Isolate(rest, value / c.Number),
        { Operation: Operation.Multiply, Operands: [var rest, { IsConstant: true } c] } => Isolate(rest, value / c.Number),
        _ => (term, value),
    };

    /// <summary>Simpler formulas with the same zeros; null if there are none to be had.</summary>
    private static Term[]? Simplify(Term level)
    {
        var (inner, value) = Isolate(level, 0);
        var operands = inner.Operands;
        switch (inner.Operation)
        {
            case Operation.Multiply when value == 0:
                return operands;
            case Operation.Power or Operation.Tanh or Operation.Atan or Operation.Sinh or Operation.Erf when value == 0:
                return [operands[0]];
            case Operation.Power when value > 0:
                double root = Math.Pow(value, 1 / inner.Number);
                return double.IsEvenInteger(inner.Number) ? [operands[0] - root, operands[0] + root] : [operands[0] - root];
            case Operation.Power when double.IsOddInteger(inner.Number):
                return [operands[0] + Math.Pow(-value, 1 / inner.Number)];
            case Operation.Exp:
                return value > 0 ? [operands[0] - Math.Log(value)] : [];
            case Operation.Atan2:
                return [(Math.Cos(value) * operands[0]) - (Math.Sin(value) * operands[1])];
        }

        if (OutermostChoice(level) is not { } choice)
            return WithoutRoot(level, 1, 0) is { } plain ? [plain] : null;
        Term[] branches = choice.Operation == Operation.Abs ? [choice.Operands[0], -choice.Operands[0]] : choice.Operands[1..];
        return Array.ConvertAll(branches, branch => Replace(level, choice, branch, []));
    }

    private void Add(Term level)
    {
        if (Isolate(level, 0) is ({ Outline: { } outline }, 0))
        {
            _outlines.Add(outline);
            return;
        }

        if (!level.Has(Variables.Space) || !IsComplete)
            return;
        if (Simplify(level) is { } simpler)
        {
            _branches += simpler.Length;
            Array.ForEach(simpler, Add);
        }
        else if (_seen.Add(new Tape(level).Signature))
        {
            Levels.Add(Mirrored(level));
        }
    }
}
