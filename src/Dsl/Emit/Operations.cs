using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Emit;

/// <summary>Spells one operation in C#, given the code of its operands.</summary>
internal static class Operations
{
    private const int HighestProduct = 8;

    /// <summary>Whether the code repeats the first operand, which must then be a plain name.</summary>
    public static bool RepeatsOperand(Expr e) => e.Op == Op.Sign || (IsProduct(e) && Math.Abs(e[1].Value) > 1);

    public static Code Spell(Expr e, IReadOnlyList<Code> operands) => e.Op switch
    {
        // A sign commutes exactly with a product, so -(a * b) needs no brackets.
        Op.Negate => new("-" + operands[0].AtLeast(Precedence.Product), Precedence.Product),
        Op.Add => Code.Binary(operands[0], "+", operands[1], Precedence.Sum),
        Op.Subtract => Code.Binary(operands[0], "-", operands[1], Precedence.Sum),
        Op.Multiply => Code.Binary(operands[0], "*", operands[1], Precedence.Product),
        Op.Divide => Code.Binary(operands[0], "/", operands[1], Precedence.Product),
        Op.Power when IsProduct(e) => Product(operands[0], (int)e[1].Value),
        Op.Power => Call("Math.Pow", operands),
        >= Op.Less and <= Op.NotEqual => Code.Binary(operands[0], Comparison(e.Op), operands[1], Precedence.Comparison),
        Op.If => new($"{operands[0].Text} ? {operands[1].AtLeast(Precedence.Sum)} : {operands[2].Text}", Precedence.Conditional),
        Op.Step => new($"{operands[0].AtLeast(Precedence.Sum)} >= 0.0 ? 1.0 : 0.0", Precedence.Conditional),

        // Math.Sign throws at NaN.
        Op.Sign when operands[0].Text is var z => new($"{z} > 0.0 ? 1.0 : {z} < 0.0 ? -1.0 : {z}", Precedence.Conditional),

        // Adding zero turns -0 into 0, so that the angle on the negative axis is always pi.
        Op.Atan2 => Call("Math.Atan2", [Code.Binary(operands[0], "+", new("0.0"), Precedence.Sum), operands[1]]),
        Op.Polygamma or Op.MittagLefflerDerivative => Call($"Special.{e.Op}", [new(CSharp.Literal((int)e[0].Value)), .. operands.Skip(1)]),
        >= Op.Sin and <= Op.Max => Call($"Math.{e.Op}", operands),
        >= Op.Erf => Call($"Special.{e.Op}", operands),
        _ => throw new InvalidOperationException($"{e.Op} has no spelling in C#."),
    };

    private static bool IsProduct(Expr e) => e.Op == Op.Power && e[1].IsWhole && Math.Abs(e[1].Value) <= HighestProduct;

    private static Code Product(Code factor, int exponent)
    {
        var product = Enumerable.Repeat(factor, Math.Abs(exponent)).Aggregate((a, b) => Code.Binary(a, "*", b, Precedence.Product));
        return exponent > 0 ? product : Code.Binary(new("1.0"), "/", product, Precedence.Product);
    }

    private static string Comparison(Op op) => op switch
    {
        Op.Less => "<",
        Op.LessOrEqual => "<=",
        Op.Greater => ">",
        Op.GreaterOrEqual => ">=",
        _ => "!=",
    };

    private static Code Call(string method, IEnumerable<Code> arguments) =>
        new($"{method}({string.Join(", ", arguments.Select(argument => argument.Text))})");
}
