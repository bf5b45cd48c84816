using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary><c>Factor * d(Flux) / d(Axis)</c>.</summary>
internal sealed record FluxTerm(Expr Factor, Expr Flux, Uses Axis)
{
    public Expr Derivative => Flux.Derivative(Axis);

    /// <summary>Whether it takes part in the condition across a jump.</summary>
    public bool ActsAtJumps => Flux.Has(Uses.Gradient) || Derivative.Has(Uses.Impulse);
}

/// <summary>Finds what an equation must be divided by before the factors outside its derivatives can move inside them.</summary>
internal sealed class OuterFactors
{
    private readonly Factoring _jumping = new(new Switches().Of);

    /// <summary>The arguments of the jumps that a term's own derivative would meet in its factor.</summary>
    public static IEnumerable<Expr> Jumps(FluxTerm term) => Impulses.Surviving(term.Factor.Derivative(term.Axis));

    /// <summary>A divisor that is free of t and u and leaves no jump in any factor, or null if there is none.</summary>
    public Expr? Divisor(IReadOnlyList<FluxTerm> terms, Algebra algebra)
    {
        if (terms.FirstOrDefault(FactorJumps) is not { } first)
            return algebra.One;
        var divisor = _jumping.Of(first.Factor).Marked;
        bool isUsable = !divisor.Has(Uses.T | Uses.Unknown) && !new ZeroBranches().Of(divisor);
        return isUsable && !terms.Any(term => FactorJumps(Divide(term, divisor))) ? divisor : null;
    }

    public FluxTerm Divide(FluxTerm term, Expr divisor) => term with
    {
        Factor = !divisor.Is(1) && _jumping.Of(term.Factor) is var parts && parts.Marked == divisor ? parts.Plain : term.Factor / divisor,
    };

    // The cut of an angle leaves no impulse in its derivative.
    private static bool FactorJumps(FluxTerm term) =>
        Jumps(term).Any() || term.Factor.Nodes(Uses.Space).Any(node => node.Op == Op.Atan2);

    private sealed class Switches : Traversal<bool>
    {
        protected override bool Visit(Expr e) =>
            e.Has(Uses.Space) && (e.Op == Op.Atan2 || (e.Op is Op.If or Op.Step or Op.Sign && e[0].Has(Uses.Space)) || e.Operands.Any(Of));
    }

    /// <summary>Whether a factor is plainly 0 on one side of a jump.</summary>
    private sealed class ZeroBranches : Traversal<bool>
    {
        protected override bool Visit(Expr e) => e.Op switch
        {
            Op.Step => true,
            Op.If => Of(e[1]) || Of(e[2]),
            Op.Multiply => Of(e[0]) || Of(e[1]),
            Op.Negate or Op.Divide or Op.Power => Of(e[0]),
            Op.Subtract => e[0].Is(1) && e[1].Op == Op.Step,
            _ => e.IsZero,
        };
    }
}
