namespace FracBem.CompilerServices;

/// <summary>
/// A function with different limits at its two infinities jumps where its argument passes through a pole, as atan(y / x) does at x = 0.
/// Such a formula is given a switch there, so that the jump is followed as any other is.
/// </summary>
internal static class Leaps
{
    /// <summary>The same values. Its branches are alike but not identical, since a switch between identical ones is dropped.</summary>
    public static Term Marked(Term function)
    {
        if (!function.IsFunctionOfPole)
            return function;
        var beyond = new Term(Operation.Add, 0, function, 0) { IsLeap = true };
        return Denominators(function).Aggregate(function, (marked, z) => Term.Select(z, isStrict: false, marked, beyond));
    }

    // A reciprocal is 0 at both infinities, so it jumps only over an exponential, as a logistic function does.
    private static IEnumerable<Term> Denominators(Term function)
    {
        HashSet<Term> seen = [];
        var pending = new Stack<(Term Term, bool Counts)>([(function.Operands[0], !function.IsReciprocal)]);
        while (pending.TryPop(out var next))
        {
            var (term, counts) = next;
            if (!term.HasPole || !seen.Add(term))
                continue;
            bool isOdd = term.Operation == Operation.Power && double.IsOddInteger(term.Number);
            bool passesPole = term.Operation is Operation.Add or Operation.Multiply or Operation.Exp or Operation.Sinh;
            if (isOdd && term.IsReciprocal && counts && !term.Has(Variables.Unknown))
                yield return term.Operands[0];
            else if ((isOdd && !term.IsReciprocal) || passesPole)
                Array.ForEach(term.Operands, operand => pending.Push((operand, counts || term.Operation == Operation.Exp)));
        }
    }
}
