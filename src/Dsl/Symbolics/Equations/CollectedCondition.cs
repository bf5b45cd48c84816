using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary><c>sum(Coefficients * Symbols) = Data</c>: the form in which the runtime takes a boundary condition.</summary>
internal sealed record CollectedCondition(IReadOnlyList<Formula> Coefficients, Formula Data)
{
    public static readonly Uses[] Symbols = [Uses.U, Uses.Un, Uses.Ux, Uses.Uy];

    /// <summary>Collects <c>residual = 0</c>. Given a solution, the data is the operator applied to it.</summary>
    public static CollectedCondition Of(Expr residual, Expr? solution)
    {
        if (residual.Has(Uses.TimeDerivative | Uses.SecondDerivatives))
        {
            string what = residual.Has(Uses.TimeDerivative) ? "time" : "second";
            throw ModelErrorException.NotSupported(
                $"A {what} derivative of `u` in a boundary condition", "Use `u`, `u_n`, `u_x` and `u_y`.");
        }

        var form = LinearForm.Of(residual, Uses.Unknown);
        if (!form.Nonlinear.IsZero)
            throw ModelErrorException.NotSupported("A nonlinear boundary condition", "It must be linear in `u`, `u_n`, `u_x` and `u_y`.");
        if (form.Terms.Count == 0)
            throw new ModelErrorException(Codes.ConditionWithoutUnknown, "This condition says nothing of `u`, `u_n`, `u_x` or `u_y`.");

        form = CommonTimeFactor.Remove(form, Uses.Unknown)?.Form ?? throw ModelErrorException.NotSupported(
            "A boundary coefficient that depends on `t`", "Only the part that is free of `u` may change with time.");
        return new(
            [.. Symbols.Select(symbol => Formula.Of(form[symbol]))],
            Formula.Of(solution is null ? -form.Known : form.Operator.WithSolution(solution)));
    }
}
