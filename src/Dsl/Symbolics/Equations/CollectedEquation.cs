using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary><c>Weight * D[Order](u)</c>.</summary>
internal sealed record TimeTerm(Expr Order, Formula Weight);

/// <summary><c>sum(TimeTerms) = Right</c>: the form in which the runtime takes an equation.</summary>
internal sealed record CollectedEquation(IReadOnlyList<TimeTerm> TimeTerms, SpaceTerms Right)
{
    /// <summary>The same equation as a divergence, unless that is plain to see or there is none.</summary>
    public CollectedFlux? Flux { get; init; }

    private bool IsPlainDivergence =>
        Right.Coefficients.Where((_, i) => (Calculus.Jet[i] & Uses.SecondDerivatives) != 0).All(formula => formula.Value.IsConstant)
        && Right.Varying?.Sum.Value.Has(Uses.SecondDerivatives) != true
        && Right.Formulas.Concat(TimeTerms.Select(term => term.Weight)).All(formula => formula.Triggers.Count == 0);

    /// <summary>Collects an equation. Given a solution, the source is made so that it solves the equation.</summary>
    /// <param name="sides">Its left and right.</param>
    /// <param name="heldSides">Gives them again with their space derivatives held.</param>
    /// <param name="manufacturedSolution">That solution, if any.</param>
    public static CollectedEquation Of(IReadOnlyList<Expr> sides, Func<IReadOnlyList<Expr>> heldSides, Expr? manufacturedSolution)
    {
        var algebra = sides[0].Algebra;
        var form = LinearForm.Of(Residual(sides), Uses.Unknown | Uses.Source);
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

        (form, var timeFactor) = CommonTimeFactor.Remove(form, Uses.TimeDerivative) ?? throw ModelErrorException.NotSupported(
            "A time derivative whose weight depends on `t`", "It is accepted when all the time derivatives share that factor.");

        var source = manufacturedSolution is null
            ? form.Known
            : -form.Operator.Substitute(Uses.Source, algebra.Zero).WithSolution(manufacturedSolution);
        var timeTerms = form.Terms.Where(term => term.Key.Op == Op.TimeDerivative);
        var equation = new CollectedEquation(
            [.. timeTerms.Select(term => new TimeTerm(term.Key[0], Formula.Of(-term.Value)))], SpaceTerms.Of(form, source));
        if (equation.IsPlainDivergence)
            return equation;

        CollectedFlux? Flux()
        {
            var held = Residual(heldSides()).Substitute(Uses.TimeDerivative | Uses.Source, algebra.Zero);
            return CollectedFlux.Of(equation, held / timeFactor, manufacturedSolution);
        }

        return equation with { Flux = algebra.OnOwnBudget(Flux) };

        Expr Residual(IReadOnlyList<Expr> both) => sides[0].Has(Uses.TimeDerivative) ? both[1] - both[0] : both[0] - both[1];
    }
}
