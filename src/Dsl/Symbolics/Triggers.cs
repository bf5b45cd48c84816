using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>The runtime's kinds of trigger, under the same names.</summary>
internal enum TriggerKind
{
    Steep,
    Kink,
    Jump,
    Impulse,
}

/// <summary>An inner argument near whose zeros a formula jumps, bends or changes fast.</summary>
internal sealed record Trigger(TriggerKind Kind, Expr Argument);

/// <summary>Finds the triggers of a formula.</summary>
internal static class Triggers
{
    private const Uses Coordinates = Uses.Space | Uses.T | Uses.S;
    private const double HighPower = 16;

    public static IEnumerable<Trigger> In(Expr e) =>
        from node in e.Nodes(Coordinates)
        from trigger in node.Op == Op.Quadrature ? OfIntegrand(node) : AllOf(node)
        where trigger.Argument.Has(Coordinates) && !trigger.Argument.Has(Uses.Unknown) && trigger.Argument != e.Algebra.T
        where e.Has(Uses.S) || !trigger.Argument.Has(Uses.S)
        select trigger;

    /// <summary>The trigger of one node, whatever it depends on.</summary>
    public static Trigger? Of(Expr node) => node.Op switch
    {
        Op.Step or Op.Sign => new(TriggerKind.Jump, node[0]),
        Op.If => new(TriggerKind.Jump, node[0][0] - node[0][1]),
        Op.Min or Op.Max => new(TriggerKind.Kink, node[0] - node[1]),
        Op.Abs or Op.Sqrt or Op.Log or Op.Log10 => new(TriggerKind.Kink, node[0]),
        Op.Asin or Op.Acos => new(TriggerKind.Kink, 1 - node[0].Squared()),
        Op.Power when node[0].IsConstant => new(TriggerKind.Steep, node[1] * node[0].Apply(Op.Log)),
        Op.Power when !node[1].IsWhole => new(TriggerKind.Kink, node[0]),
        Op.Power when node[1].Value < 0 => new(TriggerKind.Steep, node[0]),
        Op.Exp or Op.Tanh or Op.Erf or Op.Erfc or Op.Atan or Op.Cosh => new(TriggerKind.Steep, node[0]),
        Op.Divide => new(TriggerKind.Steep, node[1]),
        Op.CaputoExp => new(TriggerKind.Steep, node[1] * node[2]),
        _ => null,
    };

    private static IEnumerable<Trigger> AllOf(Expr node)
    {
        if (Of(node) is { } own)
            yield return own;

        // A high power peaks sharply where its base is largest, and a param in the exponent may be high.
        if (node.Op == Op.Power && !node[0].IsConstant && node[0] != node.Algebra.T && (node[1].Op != Op.Number || node[1].Value >= HighPower))
            yield return new(TriggerKind.Steep, node.Algebra.One / (node.Algebra.One + node[0].Squared()));
    }

    // A Caputo derivative is rough at the times at which its operand is.
    private static IEnumerable<Trigger> OfIntegrand(Expr quadrature) =>
        In(quadrature[CaputoQuadrature.FirstDerivative].Substitute(Uses.S, quadrature[1]));
}
