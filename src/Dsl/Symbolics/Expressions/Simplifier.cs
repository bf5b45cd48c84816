namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>
/// The rules applied as each node is made. They drop zeros and ones and move signs outward, but never expand or
/// regroup a sum, so that a formula such as (x - x0) / side rounds as its author wrote it.
/// </summary>
internal static class Simplifier
{
    public static Expr Negate(Expr a) => a.Op switch
    {
        Op.Number => a.Algebra.Number(-a.Value),
        Op.Negate => a[0],
        Op.Subtract => a[1] - a[0],
        _ => a.Algebra.Node(Op.Negate, 0, a),
    };

    public static Expr Add(Expr a, Expr b) =>
        a.IsNumber && b.IsNumber ? a.Algebra.Number(a.Value + b.Value)
        : a.IsZero ? b
        : b.IsZero ? a
        : IsNegative(b) ? a - -b
        : IsNegative(a) ? b - -a
        : a == b ? 2 * a
        : a.Algebra.Node(Op.Add, 0, a, b);

    public static Expr Subtract(Expr a, Expr b) =>
        a.IsNumber && b.IsNumber ? a.Algebra.Number(a.Value - b.Value)
        : b.IsZero ? a
        : a.IsZero ? -b
        : a == b ? a.Algebra.Zero
        : IsNegative(b) ? a + -b
        : IsNegative(a) ? -(-a + b)
        : a.Algebra.Node(Op.Subtract, 0, a, b);

    public static Expr Multiply(Expr a, Expr b) =>
        a.IsNumber && b.IsNumber ? a.Algebra.Number(a.Value * b.Value)
        : b.IsNumber ? b * a
        : a.IsZero ? a
        : a.Is(1) ? b
        : IsNegative(a) ? -(-a * b)
        : IsNegative(b) ? -(a * -b)
        : a.IsWhole && b.Op == Op.Multiply && b[0].IsWhole ? a * b[0] * b[1]
        : a.Algebra.Node(Op.Multiply, 0, a, b);

    public static Expr Divide(Expr a, Expr b) =>
        a.IsNumber && b.IsNumber ? a.Algebra.Number(a.Value / b.Value)
        : a.IsZero || b.Is(1) ? a
        : IsNegative(a) ? -(-a / b)
        : IsNegative(b) ? -(a / -b)
        : a.Algebra.Node(Op.Divide, 0, a, b);

    public static Expr Power(Expr a, Expr b) =>
        b.IsZero || a.Is(1) ? a.Algebra.One
        : b.Is(1) ? a
        : a.IsNumber && b.IsWhole ? a.Algebra.Number(Math.Pow(a.Value, b.Value))
        : b.Is(0.5) ? a.Apply(Op.Sqrt)
        : a.Algebra.Node(Op.Power, 0, a, b);

    public static Expr If(Expr condition, Expr yes, Expr no)
    {
        if (yes == no)
            return yes;
        if (condition[0] == condition[1])
            return Evaluator.Compare(condition.Op, 0, 0) ? yes : no;
        if (condition[0].IsNumber && condition[1].IsNumber)
            return Evaluator.Compare(condition.Op, condition[0].Value, condition[1].Value) ? yes : no;
        return condition.Algebra.Node(Op.If, 0, condition, yes, no);
    }

    private static bool IsNegative(Expr a) => a.Op == Op.Negate || (a.IsNumber && a.Value < 0);
}
