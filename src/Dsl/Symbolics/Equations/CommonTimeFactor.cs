using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics.Equations;

/// <summary>Divides an equation by a factor that depends on t, where that frees chosen coefficients of t.</summary>
internal static class CommonTimeFactor
{
    /// <summary>The divided form, or null if the chosen coefficients depend on t in different ways.</summary>
    public static LinearForm? Remove(LinearForm form, Uses chosen)
    {
        var parts = form.Terms.Where(term => term.Key.Has(chosen)).ToDictionary(term => term.Key, term => new Splitter().Of(term.Value));
        if (parts.Values.Select(part => part.Varying).Distinct().ToList() is not [var factor])
            return null;

        var divided = form.Map(part => part / factor);
        return divided with
        {
            Terms =
                divided.Terms.ToDictionary(term => term.Key, term => parts.TryGetValue(term.Key, out var part) ? part.Steady : term.Value),
        };
    }

    private sealed record Product(Expr Steady, Expr Varying);

    private sealed class Splitter : Traversal<Product>
    {
        protected override Product Visit(Expr e) => !e.Has(Uses.T) ? new(e, e.Algebra.One) : e.Op switch
        {
            Op.Negate => Of(e[0]) with { Steady = -Of(e[0]).Steady },
            Op.Multiply or Op.Divide => new(Join(e, part => part.Steady), Join(e, part => part.Varying)),
            Op.Add or Op.Subtract when Of(e[0]).Varying == Of(e[1]).Varying => Of(e[0]) with { Steady = Join(e, part => part.Steady) },
            _ => new(e.Algebra.One, e),
        };

        private Expr Join(Expr e, Func<Product, Expr> side) => e.Algebra.Apply(e.Op, side(Of(e[0])), side(Of(e[1])));
    }
}
