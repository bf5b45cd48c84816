using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>The derivatives that a model can ask for.</summary>
internal static class Calculus
{
    public const int HighestOrder = 3;

    /// <summary>u and its space derivatives, in the runtime's order.</summary>
    public static readonly Uses[] Jet = [Uses.U, Uses.Ux, Uses.Uy, Uses.Uxx, Uses.Uxy, Uses.Uyy];

    public static Expr Derivative(this Expr e, Uses variable, int times = 1)
    {
        var differentiator = new Differentiator(e.Algebra, variable);
        for (int i = 0; i < times; i++)
            e = differentiator.Of(e);
        return e;
    }

    /// <summary>The order as a whole number, if it is one whatever the params are.</summary>
    public static int? WholeOrder(Expr order) => Evaluator.Constant(order) is { } value && value is 1 or 2 or 3 ? (int)value : null;

    /// <summary><c>D[order](e)</c>, where e is known, or linear in u with a coefficient that is free of t.</summary>
    public static Expr Caputo(Expr order, Expr e)
    {
        if (WholeOrder(order) is { } times)
            return e.Derivative(Uses.T, times);
        if (e.Has(Uses.Source))
            throw new ModelErrorException(Codes.BadManufacture, "The manufactured source cannot be differentiated.");

        var form = LinearForm.Of(e, Uses.Unknown);
        if (!form.Nonlinear.IsZero)
            throw ModelErrorException.NotSupported("A fractional derivative of a nonlinear expression in `u`");
        return form.Terms.Aggregate(
            e.Algebra.Apply(Op.Caputo, order, form.Known), (sum, term) => OfTerm(order, term.Key, term.Value) + sum);
    }

    /// <summary>In Caputo's sense D[a] after a whole derivative n is D[a + n]. No other two orders add.</summary>
    public static Expr TimeDerivativeOfDerivative(Expr outer, Expr inner) =>
        WholeOrder(inner) is null
            ? throw ModelErrorException.NotSupported(
                "A time derivative of a fractional derivative of `u`", "Caputo orders do not simply add.")
            : outer.Algebra.Apply(Op.TimeDerivative, outer + inner);

    /// <summary>Puts a known solution in place of the unknown.</summary>
    public static Expr WithSolution(this Expr e, Expr solution) => e.Replace(Uses.Unknown, unknown => unknown.OwnUse switch
    {
        Uses.U => solution,
        Uses.Ux => solution.Derivative(Uses.X),
        Uses.Uy => solution.Derivative(Uses.Y),
        Uses.Uxx => solution.Derivative(Uses.X, 2),
        Uses.Uxy => solution.Derivative(Uses.X).Derivative(Uses.Y),
        Uses.Uyy => solution.Derivative(Uses.Y, 2),
        Uses.Un =>
            (e.Algebra.Symbol(Uses.NormalX) * solution.Derivative(Uses.X)) + (e.Algebra.Symbol(Uses.NormalY) * solution.Derivative(Uses.Y)),
        _ => e.Algebra.Apply(Op.Caputo, unknown[0], solution),
    });

    private static Expr OfTerm(Expr order, Expr unknown, Expr coefficient)
    {
        if (coefficient.Has(Uses.T))
            throw ModelErrorException.NotSupported("A fractional derivative of `u` times a factor that depends on `t`");
        return coefficient * unknown.OwnUse switch
        {
            Uses.U => order.Algebra.Apply(Op.TimeDerivative, order),
            Uses.TimeDerivative => TimeDerivativeOfDerivative(order, unknown[0]),
            _ => throw ModelErrorException.NotSupported("A derivative of `u` in both time and space"),
        };
    }
}
