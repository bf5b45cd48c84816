namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>An expression as <c>sum(coefficient * atom) + Nonlinear + Known</c>, for some choice of atoms.</summary>
/// <param name="Terms">The coefficient of each atom; none is zero or contains an atom.</param>
/// <param name="Nonlinear">What contains atoms in any other way.</param>
/// <param name="Known">What contains none.</param>
internal sealed record LinearForm(IReadOnlyDictionary<Expr, Expr> Terms, Expr Nonlinear, Expr Known)
{
    private static readonly Dictionary<Expr, Expr> NoTerms = [];

    /// <summary>Collects an expression, taking as atoms the nodes that themselves add one of the flags.</summary>
    public static LinearForm Of(Expr e, Uses atoms) => new Collector(e.Algebra, atoms).Of(e);

    /// <summary>The expression as <c>slope * t + start</c>, if it is one.</summary>
    public static (Expr Slope, Expr Start)? InTime(Expr e) =>
        Of(e, Uses.T) is { Nonlinear.IsZero: true } form ? (form[e.Algebra.T], form.Known) : null;

    public Expr this[Expr atom] => Terms.TryGetValue(atom, out var coefficient) ? coefficient : atom.Algebra.Zero;

    public Expr this[Uses symbol] => this[Known.Algebra.Symbol(symbol)];

    /// <summary>Everything but the known part.</summary>
    public Expr Operator => Known.Algebra.Sum(Terms.Select(term => term.Value * term.Key)) + Nonlinear;

    /// <summary>Applies a linear operation to every part.</summary>
    public LinearForm Map(Func<Expr, Expr> operation) => Combine(this, (part, _) => operation(part));

    /// <summary>Applies a linear operation to the matching parts of two forms.</summary>
    public LinearForm Combine(LinearForm other, Func<Expr, Expr, Expr> operation)
    {
        var terms = new Dictionary<Expr, Expr>();
        foreach (var atom in Terms.Keys.Union(other.Terms.Keys))
        {
            if (operation(this[atom], other[atom]) is { IsZero: false } coefficient)
                terms.Add(atom, coefficient);
        }

        return new(terms, Unless(Nonlinear, other.Nonlinear), Unless(Known, other.Known));

        // An absent part stays absent, even under a factor that is infinite.
        Expr Unless(Expr a, Expr b) => a.IsZero && b.IsZero ? a : operation(a, b);
    }

    private sealed class Collector(Algebra algebra, Uses atoms) : Traversal<LinearForm>
    {
        protected override LinearForm Visit(Expr e)
        {
            if (!e.Has(atoms))
                return new(NoTerms, algebra.Zero, e);
            if ((e.OwnUse & atoms) != 0)
                return new(new Dictionary<Expr, Expr> { [e] = algebra.One }, algebra.Zero, algebra.Zero);

            return e.Op switch
            {
                Op.Negate => Of(e[0]).Map(part => -part),
                Op.Add => Of(e[0]).Combine(Of(e[1]), (a, b) => a + b),
                Op.Subtract => Of(e[0]).Combine(Of(e[1]), (a, b) => a - b),
                Op.Multiply when !e[0].Has(atoms) => Of(e[1]).Map(part => e[0] * part),
                Op.Multiply when !e[1].Has(atoms) => Of(e[0]).Map(part => part * e[1]),
                Op.Divide when !e[1].Has(atoms) => Of(e[0]).Map(part => part / e[1]),
                Op.If when !e[0].Has(atoms) => Of(e[1]).Combine(Of(e[2]), (yes, no) => algebra.If(e[0], yes, no)),
                _ => new(NoTerms, e, algebra.Zero),
            };
        }
    }
}
