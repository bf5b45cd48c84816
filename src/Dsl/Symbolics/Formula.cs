using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>An expression that is ready to emit, with a trigger for each jump whose delta function it lacks.</summary>
internal sealed record Formula(Expr Value, IReadOnlyList<Trigger> Triggers)
{
    public bool IsAbsent => Value.IsZero && Triggers.Count == 0;

    public IEnumerable<Expr> Expressions => [Value, .. Triggers.Select(trigger => trigger.Argument)];

    public static Formula Of(Expr e)
    {
        e = CaputoRules.Expand(e);
        var impulses = Impulses.Surviving(e).ToList();
        if (impulses.Any(argument => argument.Has(Uses.Unknown)))
            throw Impulses.Refusal("whose place depends on `u`");
        if (impulses.Any(argument => argument.Has(Uses.T)))
            throw Impulses.Refusal("that depends on `t`");

        return new(Impulses.Without(e), [.. impulses.Select(argument => new Trigger(TriggerKind.Impulse, argument))]);
    }

    /// <summary>The values alone, wherever they exist.</summary>
    public static Expr Pointwise(Expr e) => Impulses.Without(CaputoRules.Expand(e));

    /// <summary>The limit as t falls to 0.</summary>
    public static Formula AtStart(Expr e) => Of(Impulses.WithoutThoseInTime(CaputoRules.Expand(e)).Substitute(Uses.T, e.Algebra.Zero));
}
