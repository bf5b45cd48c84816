using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>Works out the Caputo derivatives of known expressions: in closed form where there is one, else by quadrature.</summary>
internal static class CaputoRules
{
    /// <summary>Replaces every <see cref="Op.Caputo"/> node by calls that the runtime can evaluate.</summary>
    public static Expr Expand(Expr e) => e.Replace(Uses.Caputo, node => Derive(node[0], node[1]));

    private static Expr Derive(Expr order, Expr e)
    {
        // The product rule turns t * sqrt(t) into 0 * infinity at t = 0, so whole orders of roots use the closed forms too.
        int? whole = Calculus.WholeOrder(order);
        if (whole is { } times && !e.Nodes(Uses.T).Any(node => node.Op == Op.Sqrt || (node.Op == Op.Power && !node[1].IsWhole)))
            return e.Derivative(Uses.T, times);

        var separation = new TimeSeparation(e.Algebra);
        return e.Algebra.Sum(
            from term in separation.Of(e)
            let derivative = ClosedForm(order, term.Key, separation)
                ?? (whole is null ? CaputoQuadrature.Of(order, term.Key.ToExpr()) : term.Key.ToExpr().Derivative(Uses.T, whole.Value))
            select term.Value * derivative);
    }

    private static Expr? ClosedForm(Expr order, TimeFactor factor, TimeSeparation separation)
    {
        var algebra = order.Algebra;
        var (power, rate, rest) = factor;
        if (factor.IsPower)
            return power.IsZero ? algebra.Zero : algebra.Apply(Op.CaputoPower, order, power, algebra.T);
        if (rest.Is(1))
            return power.IsZero ? algebra.Apply(Op.CaputoExp, order, rate, algebra.T) : null;
        if (!rate.IsZero)
            return null;

        if (rest.Op is Op.Sin or Op.Cos && power.IsZero && LinearForm.InTime(rest[0]) is var (frequency, phase))
            return algebra.Apply(Op.CaputoSin, order, frequency, rest.Op == Op.Sin ? phase : phase + (0.5 * algebra.Pi), algebra.T);

        bool isMittagLeffler = rest.Op == Op.MittagLeffler && !rest[0].Has(Uses.T) && !rest[1].Has(Uses.T);
        return isMittagLeffler && separation.Of(rest[2]).ToList() is [{ Key.IsPower: true } argument] && argument.Key.Power == rest[0]
            ? algebra.Apply(Op.CaputoMittagLeffler, order, power, rest[0], rest[1], argument.Value, algebra.T)
            : null;
    }
}
