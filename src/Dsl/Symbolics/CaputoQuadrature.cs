using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>Prepares the integral for a Caputo derivative that has no closed form, and refuses those that it would get wrong.</summary>
internal static class CaputoQuadrature
{
    /// <summary>Where the function and its derivatives start among the operands of an <see cref="Op.Quadrature"/>.</summary>
    public const int FirstDerivative = 2;

    /// <summary>Where the breaks start.</summary>
    public const int FirstBreak = FirstDerivative + Calculus.HighestOrder + 1;

    public static Expr Of(Expr order, Expr function)
    {
        var algebra = order.Algebra;
        var derivatives = new List<Expr>();
        int smoothness = Calculus.HighestOrder;
        for (int k = 0; k <= Calculus.HighestOrder; k++)
        {
            var derivative = k == 0 ? function : derivatives[k - 1].Derivative(Uses.T);
            if (k <= smoothness && Impulses.Surviving(derivative).Any(argument => argument.Has(Uses.T)))
                smoothness = k - 1;
            derivatives.Add(Impulses.WithoutThoseInTime(derivative));
        }

        if (smoothness < 0)
            throw Impulses.Refusal("that depends on `t`");
        var past = derivatives.Select(derivative => derivative.Substitute(Uses.T, algebra.Symbol(Uses.S)));
        var integral = algebra.Apply(Op.Quadrature, [order, algebra.T, .. past, .. Breaks(derivatives[0]).Distinct()]);

        // The runtime adds what a jump contributes at a fractional order. At a whole one that is a delta function, which has no value.
        for (int k = smoothness + 1; k <= Calculus.HighestOrder; k++)
            integral = algebra.If(algebra.Apply(Op.NotEqual, order, algebra.Number(k)), integral, algebra.Number(double.NaN));
        return integral;
    }

    // The times at which the integrand is rough, or may be: the centre of a pulse is the zero of a base such as (t - 1)^2.
    private static IEnumerable<Expr> Breaks(Expr function) =>
        from node in function.Nodes(Uses.T)
        let argument = node.Op == Op.Power ? node[0] : Triggers.Of(node)?.Argument
        where argument is not null && argument.Has(Uses.T)
        let zero = Zero(argument, mustBeFound: node.Op is Op.Step or Op.Sign or Op.If or Op.Abs or Op.Min or Op.Max)
        where zero is { IsZero: false }
        select zero;

    private static Expr? Zero(Expr argument, bool mustBeFound) =>
        LinearForm.InTime(argument) is var (slope, start) ? -start / slope
        : mustBeFound ? throw ModelErrorException.NotSupported(
            "A fractional derivative of an expression that switches where a nonlinear function of `t` changes sign",
            "Write the switch with its time, as in `if(t < 2, ..., ...)`.")
        : null;
}
