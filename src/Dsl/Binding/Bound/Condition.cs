using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Binding.Bound;

/// <summary>
/// A truth value, held as choices on single comparisons that end in 1 or 0. Each curve on which it changes so stays a switch of its own.
/// </summary>
internal sealed record Condition(Expr Indicator) : Value
{
    private Algebra Algebra => Indicator.Algebra;

    public static Condition Compare(Expr left, Op comparison, Expr right) =>
        new(left.Algebra.If(left.Algebra.Apply(comparison, left, right), left.Algebra.One, left.Algebra.Zero));

    // A choice rebuilds its own condition but only points to its branches, so these fold from the right.
    public static Condition All(IEnumerable<Condition> parts) =>
        parts.Reverse().Aggregate((rest, first) => new(first.Choose(rest.Indicator, first.Algebra.Zero)));

    public static Condition Any(IEnumerable<Condition> parts) =>
        parts.Reverse().Aggregate((rest, first) => new(first.Choose(first.Algebra.One, rest.Indicator)));

    public Condition Not() => new(Choose(Algebra.Zero, Algebra.One));

    public Expr Choose(Expr yes, Expr no) => new Graft(yes, no).Of(Indicator);

    private sealed class Graft(Expr yes, Expr no) : Traversal<Expr>
    {
        protected override Expr Visit(Expr e) => e.Op == Op.If ? e.Algebra.If(e[0], Of(e[1]), Of(e[2])) : e.IsZero ? no : yes;
    }
}
