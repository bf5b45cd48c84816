using System.Buffers;
using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>A formula's distinct operations in the order of their evaluation. Safe to share between threads.</summary>
internal sealed class Tape
{
    public const int VariableCount = 11, TimeIndex = 4, UnknownIndex = 5;

    public Tape(Term formula)
    {
        Dictionary<Term, int> places = [];
        List<Instruction> steps = [];
        var pending = new Stack<Term>([formula]);
        while (pending.TryPeek(out var term))
        {
            if (Array.Find(term.Operands, operand => !places.ContainsKey(operand)) is { } first)
            {
                pending.Push(first);
                continue;
            }

            int Place(int operand) => operand < term.Operands.Length ? places[term.Operands[operand]] : -1;
            places[pending.Pop()] = steps.Count;
            steps.Add(new Instruction(term, Place(0), Place(1), Place(2)));
        }

        (Formula, Steps) = (formula, [.. steps]);
        MayLevelPole = steps.Exists(step => step.Term is { IsFunctionOfPole: true } or { IsSwitch: true, HasPole: true });
        HasLeap = steps.Exists(step => step.Term.IsLeap);
    }

    public Term Formula { get; }

    public Instruction[] Steps { get; }

    public bool MayLevelPole { get; }

    public bool HasLeap { get; }

    /// <summary>Equal for two graphs that were built alike.</summary>
    public string Signature => string.Join(' ', Steps.Select(step =>
        FormattableString.Invariant($"{(int)step.Term.Operation},{step.Term.Number},{step.First},{step.Second},{step.Third}")));

    /// <summary>The arguments at whose zeros the formula jumps or has a kink, inner ones first.</summary>
    public IEnumerable<Term> Switches => Steps.Where(step => step.Term.IsSwitch).Select(step => step.Switch).Distinct();

    /// <summary>The arguments at whose zeros the formula may be infinite.</summary>
    public IEnumerable<Term> Denominators => Steps.Where(step => step.HasPole).Select(step => step.Term.Operands[0]).Distinct();

    /// <summary>Whether it is a polynomial of low degree in the unknown, so that a few values of that show all of it.</summary>
    public bool IsPlainInUnknown()
    {
        const int HighestDegree = 12;
        List<double> degrees = [];
        foreach (var (term, first, second, _) in Steps)
        {
            degrees.Add(!term.Has(Variables.Unknown) ? 0 : term.Operation switch
            {
                Operation.Variable => 1,
                Operation.Add => Math.Max(degrees[first], degrees[second]),
                Operation.Multiply => degrees[first] + degrees[second],
                Operation.Power when term.Number > 0 && double.IsInteger(term.Number) => term.Number * degrees[first],
                _ => double.PositiveInfinity,
            });
        }

        return degrees[^1] <= HighestDegree;
    }

    public double At(double x, double y, double t) => At([x, y, 1, 0, t]);

    /// <summary>The value, given those of the <see cref="Variables"/> up to the last that is used.</summary>
    public double At(ReadOnlySpan<double> variables)
    {
        double[] values = ArrayPool<double>.Shared.Rent(Steps.Length);
        Run(variables, values);
        double result = values[Steps.Length - 1];
        ArrayPool<double>.Shared.Return(values);
        return result;
    }

    /// <summary>How much the value changes when one variable is shifted.</summary>
    public double Change(ReadOnlySpan<double> variables, int variable, double shift) =>
        At([.. variables[..variable], variables[variable] + shift, .. variables[(variable + 1)..]]) - At(variables);

    /// <summary>Writes the value of every operation.</summary>
    public void Run(ReadOnlySpan<double> variables, Span<double> values)
    {
        for (int i = 0; i < Steps.Length; i++)
        {
            var (term, first, second, third) = Steps[i];
            double a = first < 0 ? 0 : values[first], b = second < 0 ? 0 : values[second], c = third < 0 ? 0 : values[third];
            values[i] = term.Operation switch
            {
                Operation.Constant => term.Number,
                Operation.Variable => variables[(int)term.Number],
                Operation.Add => a + b,
                Operation.Multiply => a * b,
                Operation.Power => term.Number switch { 2 => a * a, -1 => 1 / a, var exponent => Math.Pow(a, exponent) },
                Operation.Select or Operation.Max => a > 0 || (a == 0 && !term.IsStrict) ? b : c,
                Operation.Atan2 => Math.Atan2(a + 0.0, b),
                Operation.Depth => ((ILevelFunction)term.Level!).At(a, b),
                Operation.Caputo => term.Kernel!(variables[0], variables[1], variables[2], variables[3], variables[TimeIndex]),
                > Operation.Caputo => SpecialBounds.Value(term, a, b, c),
                _ => ElementaryBounds.Value(term.Operation, a),
            };
        }
    }
}

/// <summary>An operation, and the places of its operands on the tape; -1 for those that it does not have.</summary>
internal readonly record struct Instruction(Term Term, int First, int Second, int Third)
{
    public bool HasPole => Term.Operation == Operation.Log || Term is { Operation: Operation.Power, Number: < 0 };

    /// <summary>The first operand without its constant factors, which do not move its zeros.</summary>
    public Term Switch
    {
        get
        {
            var argument = Term.Operands[0];
            while (argument is { Operation: Operation.Multiply, Operands: [var a, var b] } && (a.IsConstant || b.IsConstant))
                argument = a.IsConstant ? b : a;
            return argument;
        }
    }
}
