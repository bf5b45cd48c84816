namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>
/// Evaluates an expression for the compiler's own checks; results always come from the emitted code.
/// Symbols, params and special functions are left to <paramref name="other"/>, which gets the values of their operands.
/// </summary>
internal sealed class Evaluator(Func<Expr, double[], double> other) : Traversal<double>
{
    /// <summary>The value, if it needs no variable, param or special function.</summary>
    public static double? Constant(Expr e)
    {
        if (e.IsNumber)
            return e.Value;
        if (e.Uses != Uses.None)
            return null;

        bool known = true;
        double value = new Evaluator((_, _) =>
        {
            known = false;
            return double.NaN;
        }).Of(e);
        return known ? value : null;
    }

    public static bool Compare(Op comparison, double a, double b) => comparison switch
    {
        Op.Less => a < b,
        Op.LessOrEqual => a <= b,
        Op.Greater => a > b,
        Op.GreaterOrEqual => a >= b,
        _ => a != b,
    };

    protected override double Visit(Expr e) => e.Op switch
    {
        Op.Number => e.Value,
        Op.Pi => Math.PI,
        Op.Impulse => 0,
        Op.Negate => -Of(e[0]),
        Op.Add => Of(e[0]) + Of(e[1]),
        Op.Subtract => Of(e[0]) - Of(e[1]),
        Op.Multiply => Of(e[0]) * Of(e[1]),
        Op.Divide => Of(e[0]) / Of(e[1]),
        Op.Power => Math.Pow(Of(e[0]), Of(e[1])),
        Op.If => Compare(e[0].Op, Of(e[0][0]), Of(e[0][1])) ? Of(e[1]) : Of(e[2]),
        Op.Atan2 => Math.Atan2(Of(e[0]) + 0.0, Of(e[1])),
        Op.Min => Math.Min(Of(e[0]), Of(e[1])),
        Op.Max => Math.Max(Of(e[0]), Of(e[1])),
        >= Op.Sin and <= Op.Step => Elementary(e.Op, Of(e[0])),
        _ => other(e, [.. e.Operands.Select(Of)]),
    };

    private static double Elementary(Op function, double z) => function switch
    {
        Op.Sin => Math.Sin(z),
        Op.Cos => Math.Cos(z),
        Op.Tan => Math.Tan(z),
        Op.Asin => Math.Asin(z),
        Op.Acos => Math.Acos(z),
        Op.Atan => Math.Atan(z),
        Op.Sinh => Math.Sinh(z),
        Op.Cosh => Math.Cosh(z),
        Op.Tanh => Math.Tanh(z),
        Op.Exp => Math.Exp(z),
        Op.Log => Math.Log(z),
        Op.Log10 => Math.Log10(z),
        Op.Sqrt => Math.Sqrt(z),
        Op.Abs => Math.Abs(z),
        Op.Sign => z > 0 ? 1 : z < 0 ? -1 : z,
        _ => z >= 0 ? 1 : 0,
    };
}
