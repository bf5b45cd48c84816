using FracBem.Bounds;
using FracBem.CompilerServices;

namespace FracBem.Cells.Curves;

/// <summary>Tells which smooth formulas a model's data comes to at a place, once every switch on a fixed curve is settled.</summary>
internal sealed class Branches
{
    private readonly Tape[] _formulas;
    private readonly Dictionary<Term, Tape> _arguments = [];

    public Branches(IEnumerable<Term> formulas)
    {
        _formulas = [.. formulas.Where(formula => formula.HasSwitch).Distinct().Select(formula => new Tape(formula))];
        foreach (var step in _formulas.SelectMany(tape => tape.Steps).Where(step => step.Term.IsSwitch))
        {
            foreach (var operand in step.Term.Operands.Take(step.Term.Operation == Operation.Atan2 ? 2 : 1))
            {
                if (IsFixed(operand) && !_arguments.ContainsKey(operand))
                    _arguments[operand] = new Tape(operand);
            }
        }
    }

    /// <summary>The arguments of the switches that lie on fixed curves.</summary>
    public IEnumerable<Term> Switches => _arguments.Keys;

    /// <summary>Equal at two places if the data is the same smooth formula at both.</summary>
    public ulong At(Point place)
    {
        Dictionary<Term, Formula> known = [];
        return _formulas.Aggregate(0ul, (hash, tape) => Mix(hash, Settle(tape.Formula, place, known).Hash));
    }

    private static bool IsFixed(Term term) => (term.Variables & ~(Variables.X | Variables.Y)) == 0;

    private static ulong Mix(ulong hash, ulong next)
    {
        ulong mixed = (hash ^ next ^ (hash << 17)) * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 29)) + 1;
    }

    private Formula Settle(Term term, Point place, Dictionary<Term, Formula> known)
    {
        if (term.IsConstant)
            return Formula.Constant(term.Number);
        if (!term.HasSwitch)
            return new Formula((ulong)System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(term), double.NaN);
        return known.TryGetValue(term, out var formula) ? formula : known[term] = Combine(term, place, known);
    }

    private Formula Combine(Term term, Point place, Dictionary<Term, Formula> known)
    {
        double? Value(int operand) => _arguments.GetValueOrDefault(term.Operands[operand])?.At(place.X, place.Y, 0);
        double? argument = term.IsSwitch ? Value(0) : null;
        if (argument is { } z && term.Operation is Operation.Select or Operation.Max)
            return Settle(term.Operands[z > 0 || (z == 0 && !term.IsStrict) ? 1 : 2], place, known);

        var parts = Array.ConvertAll(term.Operands, operand => Settle(operand, place, known));
        if (term.Operation == Operation.Multiply && (parts[0].Number == 0 || parts[1].Number == 0))
            return Formula.Constant(0);
        double folded = term.Operation switch
        {
            Operation.Add => parts[0].Number + parts[1].Number,
            Operation.Multiply => parts[0].Number * parts[1].Number,
            _ => double.NaN,
        };
        if (!double.IsNaN(folded))
            return Formula.Constant(folded);

        // An angle counts by its quadrant, which fits its cut and makes a vertex of its pole.
        ulong side = (argument < 0 ? 1ul : 0) + (term.Operation == Operation.Atan2 && argument is not null && Value(1) < 0 ? 2ul : 0);
        ulong own = Mix(Mix((ulong)term.Operation, BitConverter.DoubleToUInt64Bits(term.Number)), side);
        return new Formula(parts.Aggregate(own, (hash, part) => Mix(hash, part.Hash)), double.NaN);
    }

    /// <summary>A formula's identity, and its value if it is a constant.</summary>
    private readonly record struct Formula(ulong Hash, double Number)
    {
        public static Formula Constant(double value) => new(Mix(1, BitConverter.DoubleToUInt64Bits(value + 0.0)), value);
    }
}
