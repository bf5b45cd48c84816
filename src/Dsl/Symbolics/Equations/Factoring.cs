using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary>An expression as the product of the factors that have some trait and those that do not.</summary>
internal sealed record Factors(Expr Plain, Expr Marked);

/// <summary>Takes the marked factors out of products, and out of sums whose terms share them.</summary>
internal sealed class Factoring(Func<Expr, bool> isMarked) : Traversal<Factors>
{
    protected override Factors Visit(Expr e) => !isMarked(e) ? new(e, e.Algebra.One) : e.Op switch
    {
        Op.Negate => Of(e[0]) with { Plain = -Of(e[0]).Plain },
        Op.Multiply or Op.Divide => new(Join(e, part => part.Plain), Join(e, part => part.Marked)),
        Op.Add or Op.Subtract when Of(e[0]).Marked == Of(e[1]).Marked => Of(e[0]) with { Plain = Join(e, part => part.Plain) },
        _ => new(e.Algebra.One, e),
    };

    private Expr Join(Expr e, Func<Factors, Expr> side) => e.Algebra.Apply(e.Op, side(Of(e[0])), side(Of(e[1])));
}
