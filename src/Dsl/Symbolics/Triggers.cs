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
    /// <summary>Those of a curve's coordinate, which show where it has corners.</summary>
    public static IEnumerable<Trigger> OfCurve(Expr e) =>
        e.Nodes(Uses.S).Select(Of).OfType<Trigger>().Where(trigger => trigger.Argument.Has(Uses.S));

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
}
