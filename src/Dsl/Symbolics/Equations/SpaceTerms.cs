using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary>
/// The terms that are nonlinear or have coefficients that depend on t, and their derivatives along <see cref="Calculus.Jet"/>.
/// </summary>
internal sealed record VaryingTerms(Formula Sum, IReadOnlyList<Expr> Partials, bool IsLinear);

/// <summary><c>sum(Coefficients * Jet) + Source + Varying</c>, with coefficients that are free of t.</summary>
internal sealed record SpaceTerms(IReadOnlyList<Formula> Coefficients, Formula Source, VaryingTerms? Varying)
{
    /// <summary>The formulas that hold or multiply u.</summary>
    public IEnumerable<Formula> Operator => Varying is null ? Coefficients : Coefficients.Append(Varying.Sum);

    public IEnumerable<Formula> Formulas => Operator.Append(Source);

    public static SpaceTerms Of(LinearForm form, Expr source)
    {
        var algebra = source.Algebra;
        var changing = Calculus.Jet.Where(symbol => form[symbol].Has(Uses.T)).ToList();
        var changingTerms = algebra.Sum(changing.Select(symbol => form[symbol] * algebra.Symbol(symbol)));
        return new(
            [.. Calculus.Jet.Select(symbol => Formula.Of(changing.Contains(symbol) ? algebra.Zero : form[symbol]))],
            Formula.Of(source),
            Linearise(changingTerms + form.Nonlinear, isLinear: form.Nonlinear.IsZero));
    }

    private static VaryingTerms? Linearise(Expr terms, bool isLinear)
    {
        if (terms.IsZero)
            return null;

        var sum = Formula.Of(terms);
        var partials = Calculus.Jet.Select(symbol => sum.Value.Derivative(symbol)).ToList();
        if (Calculus.Jet.Where((symbol, i) => (symbol & Uses.SecondDerivatives) != 0 && partials[i].Has(Uses.SecondDerivatives)).Any())
            throw ModelErrorException.NotSupported("A term that is nonlinear in `u_xx`, `u_xy` or `u_yy`");
        return new(sum, [.. partials.Select(Impulses.Without)], isLinear);
    }
}
