using FracBem.Dsl.Symbolics.Expressions;
using Terms = System.Collections.Generic.Dictionary<FracBem.Dsl.Symbolics.TimeFactor, FracBem.Dsl.Symbolics.Expressions.Expr>;

namespace FracBem.Dsl.Symbolics;

/// <summary><c>t^Power * exp(Rate * t) * Rest</c>, where only <paramref name="Rest"/> contains t.</summary>
internal sealed record TimeFactor(Expr Power, Expr Rate, Expr Rest)
{
    public bool IsPower => Rate.IsZero && Rest.Is(1);

    public Expr ToExpr() => Rest.Algebra.T.Pow(Power) * (Rate * Rest.Algebra.T).Apply(Op.Exp) * Rest;
}

/// <summary>
/// Writes a known expression, for t > 0, as a sum of time factors with coefficients that are free of t.
/// Parts free of t are never opened, so space factors keep their rounding.
/// </summary>
internal sealed class TimeSeparation(Algebra algebra) : Traversal<Terms>
{
    // Expanding (a + b t)^n can cost n bits by cancellation, and a product of sums multiplies their lengths.
    private const int HighestExpandedPower = 6;
    private const int LongestProduct = 256;

    protected override Terms Visit(Expr e) => !e.Has(Uses.T) ? Term(e) : e.Op switch
    {
        Op.Symbol => Term(algebra.One, power: algebra.One),
        Op.Negate => Map(Of(e[0]), c => -c),
        Op.Add => Sum(Of(e[0]).Concat(Of(e[1]))),
        Op.Subtract => Sum(Of(e[0]).Concat(Map(Of(e[1]), c => -c))),
        Op.Multiply => Product(Of(e[0]), Of(e[1])),
        Op.Divide when !e[1].Has(Uses.T) => Map(Of(e[0]), c => c / e[1]),
        Op.Divide => Product(Of(e[0]), Power(e[1], algebra.Number(-1)) ?? Whole(1 / e[1])),
        Op.Sqrt => Power(e[0], algebra.Number(0.5)),
        Op.Power when !e[1].Has(Uses.T) => Power(e[0], e[1]),
        Op.Power when !e[0].Has(Uses.T) && LinearForm.InTime(e[1]) is var (slope, start) =>
            Term(e[0].Pow(start), rate: slope * e[0].Apply(Op.Log)),
        Op.Exp when LinearForm.InTime(e[0]) is var (slope, start) => Term(start.Apply(Op.Exp), rate: slope),
        Op.Sin or Op.Cos when LinearForm.InTime(e[0]) is var (slope, start) && start.Has(Uses.Space) => Wave(e.Op, slope, start),
        Op.If when !e[0].Has(Uses.T) =>
            Sum(Map(Of(e[1]), c => algebra.If(e[0], c, algebra.Zero)).Concat(Map(Of(e[2]), c => algebra.If(e[0], algebra.Zero, c)))),
        Op.CaputoPower => Term(algebra.Apply(Op.CaputoPower, e[0], e[1], algebra.One), power: e[1] - e[0]),
        _ => null,
    } ?? Whole(e);

    private static Terms Map(Terms terms, Func<Expr, Expr> change) => terms.ToDictionary(term => term.Key, term => change(term.Value));

    private Terms Term(Expr coefficient, Expr? power = null, Expr? rate = null, Expr? rest = null) =>
        new() { [new TimeFactor(power ?? algebra.Zero, rate ?? algebra.Zero, rest ?? algebra.One)] = coefficient };

    private Terms Whole(Expr e) => Term(algebra.One, rest: e);

    private Terms Sum(IEnumerable<KeyValuePair<TimeFactor, Expr>> terms)
    {
        var sum = new Terms();
        foreach (var term in terms)
        {
            algebra.Step();
            sum[term.Key] = sum.TryGetValue(term.Key, out var earlier) ? earlier + term.Value : term.Value;
        }

        return sum;
    }

    private Terms? Product(Terms? left, Terms right) =>
        left is null || (left.Count > 1 && right.Count > 1 && left.Count * (long)right.Count > LongestProduct)
            ? null
            : Sum(
                from a in left
                from b in right
                let factor = new TimeFactor(a.Key.Power + b.Key.Power, a.Key.Rate + b.Key.Rate, a.Key.Rest * b.Key.Rest)
                select new KeyValuePair<TimeFactor, Expr>(factor, a.Value * b.Value));

    private Terms? Power(Expr e, Expr exponent)
    {
        var terms = Of(e);
        if (terms.Count == 1 && terms.First() is var term && (term.Key.Rest.Is(1) || exponent.IsWhole))
            return Term(term.Value.Pow(exponent), term.Key.Power * exponent, term.Key.Rate * exponent, term.Key.Rest.Pow(exponent));
        if (!exponent.IsWhole || exponent.Value is < 2 or > HighestExpandedPower)
            return null;

        var power = terms;
        for (int i = 1; i < exponent.Value; i++)
            power = Product(power, terms);
        return power;
    }

    // A travelling wave becomes two standing ones, whose time factors serve every point.
    private Terms Wave(Op function, Expr frequency, Expr phase)
    {
        var (sin, cos) = (phase.Apply(Op.Sin), phase.Apply(Op.Cos));
        var angle = frequency * algebra.T;
        var (ofCos, ofSin) = function == Op.Sin ? (sin, cos) : (cos, -sin);
        return Sum(Term(ofCos, rest: angle.Apply(Op.Cos)).Concat(Term(ofSin, rest: angle.Apply(Op.Sin))));
    }
}
