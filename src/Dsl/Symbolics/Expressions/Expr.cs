namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>
/// An immutable node of an expression. Its <see cref="Expressions.Algebra"/> makes each distinct node once,
/// so equal expressions are the same object and shared parts are stored and computed once.
/// </summary>
internal sealed class Expr
{
    public Expr(Algebra algebra, int id, Op op, double value, Expr[] operands)
    {
        (Algebra, Id, Op, Value, Operands) = (algebra, id, op, value, operands);
        Uses = OwnUse;
        foreach (var operand in operands)
        {
            Uses |= operand.Uses;
            Depth = Math.Max(Depth, operand.Depth + 1);
        }

        if (op == Op.Quadrature)
            Uses &= ~Uses.S;
    }

    public Algebra Algebra { get; }

    public int Id { get; }

    public Op Op { get; }

    /// <summary>A number's value, a symbol's flag, a param's index, or how often an impulse was differentiated.</summary>
    public double Value { get; }

    public IReadOnlyList<Expr> Operands { get; }

    public Uses Uses { get; }

    /// <summary>What this node itself adds to <see cref="Uses"/>.</summary>
    public Uses OwnUse => Op switch
    {
        Op.Symbol => (Uses)(int)Value,
        Op.Parameter => Uses.Parameter,
        Op.TimeDerivative => Uses.TimeDerivative,
        Op.Impulse => Uses.Impulse,
        Op.Caputo => Uses.Caputo,
        Op.AlongX or Op.AlongY => Uses.Held,
        _ => Uses.None,
    };

    public int Depth { get; }

    public bool IsNumber => Op == Op.Number;

    public bool IsWhole => IsNumber && Math.Abs(Value) < 1e15 && Value == Math.Floor(Value);

    public bool IsZero => Is(0);

    /// <summary>Whether it has one value once the params are set.</summary>
    public bool IsConstant => !Has(Uses.Variables);

    public Expr this[int index] => Operands[index];

    public static Expr operator -(Expr a) => Simplifier.Negate(a);

    public static Expr operator +(Expr a, Expr b) => Simplifier.Add(a, b);

    public static Expr operator -(Expr a, Expr b) => Simplifier.Subtract(a, b);

    public static Expr operator *(Expr a, Expr b) => Simplifier.Multiply(a, b);

    public static Expr operator /(Expr a, Expr b) => Simplifier.Divide(a, b);

    public static Expr operator +(Expr a, double b) => a + a.Algebra.Number(b);

    public static Expr operator -(Expr a, double b) => a + -b;

    public static Expr operator -(double a, Expr b) => b.Algebra.Number(a) - b;

    public static Expr operator *(double a, Expr b) => b.Algebra.Number(a) * b;

    public static Expr operator /(double a, Expr b) => b.Algebra.Number(a) / b;

    public bool Is(double number) => IsNumber && Value == number;

    public bool Has(Uses any) => (Uses & any) != 0;

    public Expr Pow(Expr exponent) => Simplifier.Power(this, exponent);

    public Expr Squared() => Pow(Algebra.Number(2));

    public Expr Apply(Op function) => Algebra.Apply(function, this);

    public override int GetHashCode() => Id;
}
