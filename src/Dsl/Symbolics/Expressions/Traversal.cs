namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>A function of expressions that visits each shared node once, so that its cost follows the number of distinct nodes.</summary>
internal abstract class Traversal<T>
{
    private readonly Dictionary<Expr, T> _results = [];

    public T Of(Expr e)
    {
        e.Algebra.Step();
        if (!_results.TryGetValue(e, out var result))
            _results[e] = result = Visit(e);
        return result;
    }

    protected abstract T Visit(Expr e);
}

/// <summary>The walks that every stage needs.</summary>
internal static class Traversals
{
    /// <summary>Each distinct node that contains any of the flags, parents first.</summary>
    public static IEnumerable<Expr> Nodes(this Expr root, Uses containing)
    {
        var seen = new HashSet<Expr>();
        var pending = new Stack<Expr>([root]);
        while (pending.Count > 0)
        {
            var e = pending.Pop();
            root.Algebra.Step();
            if (!e.Has(containing) || !seen.Add(e))
                continue;
            yield return e;
            for (int i = e.Operands.Count - 1; i >= 0; i--)
                pending.Push(e[i]);
        }
    }

    /// <summary>Rebuilds an expression from the leaves up, passing each node that itself adds one of the flags through a rule.</summary>
    public static Expr Replace(this Expr root, Uses flags, Func<Expr, Expr> rule) => new Replacer(flags, rule).Of(root);

    public static Expr Substitute(this Expr root, Uses symbol, Expr value) => root.Replace(symbol, _ => value);

    private sealed class Replacer(Uses flags, Func<Expr, Expr> rule) : Traversal<Expr>
    {
        protected override Expr Visit(Expr e)
        {
            if (!e.Has(flags))
                return e;
            Expr[] operands = [.. e.Operands.Select(Of)];
            var rebuilt =
                operands.Length == 0 || e.Op == Op.Impulse ? e.Algebra.Node(e.Op, e.Value, operands) : e.Algebra.Apply(e.Op, operands);
            return (e.OwnUse & flags) != 0 && rebuilt.Op == e.Op ? rule(rebuilt) : rebuilt;
        }
    }
}
