using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary><c>Weight * D[Order](u)</c>.</summary>
internal sealed record TimeTerm(Expr Order, Formula Weight);

/// <summary>
/// The terms that are nonlinear or have coefficients that depend on t, and their derivatives along <see cref="Calculus.Jet"/>.
/// </summary>
internal sealed record VaryingTerms(Formula Sum, IReadOnlyList<Expr> Partials, bool IsLinear);

/// <summary><c>sum(TimeTerms) = sum(Coefficients * Jet) + Source + Varying</c>: the form in which the runtime takes an equation.</summary>
internal sealed record CollectedEquation(
    IReadOnlyList<TimeTerm> TimeTerms, IReadOnlyList<Formula> Coefficients, Formula Source, VaryingTerms? Varying)
{
    /// <summary>Collects <c>left = right</c>. Given a solution, the source is made so that it solves the equation.</summary>
    public static CollectedEquation Of(Expr left, Expr right, Expr? manufacturedSolution)
    {
        var algebra = left.Algebra;
        var form = LinearForm.Of(left.Has(Uses.TimeDerivative) ? right - left : left - right, Uses.Unknown | Uses.Source);
        if (form.Nonlinear.Has(Uses.TimeDerivative))
            throw ModelErrorException.NotSupported("A time derivative inside a nonlinear term", "Its weight may depend on `x` and `y`.");
        if (!form.Terms.Keys.Any(atom => atom.Op == Op.TimeDerivative))
        {
            throw new ModelErrorException(
                Codes.NoTimeDerivative, "The equation has no time derivative of `u`, such as `D[0.5](u)` or `u_t`.");
        }

        if (form.Nonlinear.Has(Uses.Source))
        {
            throw new ModelErrorException(
                Codes.BadManufacture, "The manufactured source must be a term of its own, with no factor of `u` and in no function.");
        }

        form = CommonTimeFactor.Remove(form, Uses.TimeDerivative) ?? throw ModelErrorException.NotSupported(
            "A time derivative whose weight depends on `t`", "It is accepted when all the time derivatives share that factor.");

        var source = manufacturedSolution is null
            ? form.Known
            : -form.Operator.Substitute(Uses.Source, algebra.Zero).WithSolution(manufacturedSolution);
        var changing = Calculus.Jet.Where(symbol => form[symbol].Has(Uses.T)).ToList();
        var changingTerms = algebra.Sum(changing.Select(symbol => form[symbol] * algebra.Symbol(symbol)));
        var timeTerms = form.Terms.Where(term => term.Key.Op == Op.TimeDerivative);
        return new(
            [.. timeTerms.Select(term => new TimeTerm(term.Key[0], Formula.Of(-term.Value)))],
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
