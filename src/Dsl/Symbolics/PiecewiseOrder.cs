using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>Turns what is built from an order that is constant between fixed curves into a choice among constant orders.</summary>
internal sealed class PiecewiseOrder(Func<Expr, Expr> atConstantOrder) : Traversal<Expr?>
{
    /// <summary>Null if the order varies in any other way.</summary>
    protected override Expr? Visit(Expr order)
    {
        if (order.IsConstant)
            return atConstantOrder(order);
        if (order.Has(Uses.Variables & ~(Uses.X | Uses.Y)) || order.Nodes(Uses.Space).FirstOrDefault(IsSwitch) is not { } node)
            return null;

        var condition = ConditionOf(node);
        var (yes, no) = node == order && node.Op == Op.If
            ? (node[1], node[2])
            : (new Branch(condition, holds: true).Of(order), new Branch(condition, holds: false).Of(order));
        return Of(yes) is { } first && Of(no) is { } second ? order.Algebra.If(condition, first, second) : null;
    }

    private static bool IsSwitch(Expr e) => e.Op is Op.If or Op.Step or Op.Sign && e[0].Has(Uses.Space);

    private static Expr ConditionOf(Expr node) =>
        node.Op == Op.If ? node[0] : node.Algebra.Apply(Op.GreaterOrEqual, node[0], node.Algebra.Zero);

    /// <summary>An expression on one side of a curve.</summary>
    private sealed class Branch(Expr condition, bool holds) : Traversal<Expr>
    {
        protected override Expr Visit(Expr e) =>
            !e.Has(Uses.Space) || e.Operands.Count == 0 || e.Op == Op.Impulse ? e
            : !IsSwitch(e) || ConditionOf(e) != condition ? e.Algebra.Apply(e.Op, [.. e.Operands.Select(Of)])
            : e.Op == Op.If ? Of(e[holds ? 1 : 2])
            : e.Algebra.Number(holds ? 1 : e.Op == Op.Step ? 0 : -1);
    }
}
