using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Symbolics;

/// <summary>
/// Differentiates with respect to one symbol. Along x, y and t the unknown varies too; with respect to any
/// other symbol the derivative is partial. A jump leaves an <see cref="Op.Impulse"/> behind.
/// </summary>
internal sealed class Differentiator(Algebra algebra, Uses variable) : Traversal<Expr>
{
    private readonly Uses _varying = variable | variable switch
    {
        Uses.X or Uses.Y => Uses.Unknown | Uses.Source | Uses.Normal,
        Uses.T => Uses.Unknown | Uses.Source,
        _ => Uses.None,
    };

    protected override Expr Visit(Expr e) => !e.Has(_varying) ? algebra.Zero : e.Op switch
    {
        Op.Symbol when (e.OwnUse, variable) is (Uses.U, Uses.T) => algebra.Apply(Op.TimeDerivative, algebra.One),
        Op.Symbol => e.OwnUse == variable ? algebra.One : OfSymbol(e.OwnUse),
        Op.TimeDerivative => OfTimeDerivative(e[0]),
        Op.Caputo when variable == Uses.T => Of(CaputoRules.Expand(e)),
        Op.Caputo => algebra.Apply(Op.Caputo, e[0], Of(e[1])),
        Op.Negate => -Of(e[0]),
        Op.Add => Of(e[0]) + Of(e[1]),
        Op.Subtract => Of(e[0]) - Of(e[1]),
        Op.Multiply => (Of(e[0]) * e[1]) + (e[0] * Of(e[1])),
        Op.Divide => (Of(e[0]) - (e * Of(e[1]))) / e[1],
        Op.Power => OfPower(e),
        Op.If => algebra.If(e[0], Of(e[1]), Of(e[2])) + JumpOf(e),
        Op.Min => algebra.If(algebra.Apply(Op.Less, e[0], e[1]), Of(e[0]), Of(e[1])),
        Op.Max => algebra.If(algebra.Apply(Op.Greater, e[0], e[1]), Of(e[0]), Of(e[1])),
        Op.Depth or Op.DepthSlope => algebra.Apply(Op.DepthSlope, algebra.Number((int)variable), e),
        Op.Atan2 => ((e[1] * Of(e[0])) - (e[0] * Of(e[1]))) / (e[0].Squared() + e[1].Squared()),
        _ => OfCall(e),
    };

    private static ModelErrorException Mixed() => ModelErrorException.NotSupported("A derivative of `u` in both time and space");

    private Expr OfSymbol(Uses symbol) => algebra.Symbol((symbol, variable) switch
    {
        (Uses.Source, _) => throw new ModelErrorException(Codes.BadManufacture, "The manufactured source cannot be differentiated."),
        (_, Uses.T) => throw Mixed(),
        (Uses.U, _) => variable == Uses.X ? Uses.Ux : Uses.Uy,
        (Uses.Ux, _) => variable == Uses.X ? Uses.Uxx : Uses.Uxy,
        (Uses.Uy, _) => variable == Uses.X ? Uses.Uxy : Uses.Uyy,
        (Uses.Un or Uses.NormalX or Uses.NormalY, _) =>
            throw ModelErrorException.NotSupported("A space derivative of `u_n`, `n_x` or `n_y`"),
        _ => throw ModelErrorException.NotSupported("A space derivative of `u` beyond the second"),
    });

    private Expr OfTimeDerivative(Expr order) =>
        variable == Uses.T ? Calculus.TimeDerivativeOfDerivative(algebra.One, order) : throw Mixed();

    private Expr OfPower(Expr e)
    {
        var (a, b) = (e[0], e[1]);
        var alongBase = b * a.Pow(b - 1) * Of(a);

        // A param may make the exponent 0, and 0 * a^-1 is not a number at a = 0.
        if (b.IsConstant && b.Has(Uses.Parameter))
            alongBase = algebra.If(algebra.Apply(Op.NotEqual, b, algebra.Zero), alongBase, algebra.Zero);
        return alongBase + (e * a.Apply(Op.Log) * Of(b));
    }

    private Expr JumpOf(Expr e)
    {
        if (!e[0].Has(_varying))
            return algebra.Zero;
        var gap = e[0][0] - e[0][1];
        var rise = e[0].Op is Op.Less or Op.LessOrEqual ? e[2] - e[1] : e[1] - e[2];
        return rise * Of(gap) * algebra.Impulse(gap);
    }

    // Every function here varies through its last argument alone.
    private Expr OfCall(Expr e)
    {
        if (e.Op is Op.Quadrature or Op.CaputoExp or Op.CaputoSin or Op.CaputoMittagLeffler)
            throw ModelErrorException.NotSupported("A time derivative of this fractional derivative");
        if (e.Operands.Take(e.Operands.Count - 1).Any(operand => operand.Has(_varying)))
            throw ModelErrorException.NotSupported("A derivative of `ml` or `besselj` whose order varies");

        var z = e[e.Operands.Count - 1];
        return e.Op switch
        {
            Op.Log => Of(z) / z,
            Op.Log10 => Of(z) / z / algebra.Number(10).Apply(Op.Log),
            Op.Sqrt => Of(z) / (2 * e),
            _ => Slope(e, z) * Of(z),
        };
    }

    private Expr Slope(Expr e, Expr z) => e.Op switch
    {
        Op.Sin => z.Apply(Op.Cos),
        Op.Cos => -z.Apply(Op.Sin),
        Op.Tan => e.Squared() + 1,
        Op.Asin => 1 / (1 - z.Squared()).Apply(Op.Sqrt),
        Op.Acos => -1 / (1 - z.Squared()).Apply(Op.Sqrt),
        Op.Atan => 1 / (z.Squared() + 1),
        Op.Sinh => z.Apply(Op.Cosh),
        Op.Cosh => z.Apply(Op.Sinh),
        Op.Tanh => 1 - e.Squared(),
        Op.Exp => e,
        Op.Abs => z.Apply(Op.Sign),
        Op.Sign => 2 * algebra.Impulse(z),
        Op.Step => algebra.Impulse(z),
        Op.Impulse => algebra.Impulse(z, e.Value + 1),
        Op.Erf => 2 / algebra.Pi.Apply(Op.Sqrt) * (-z.Squared()).Apply(Op.Exp),
        Op.Erfc => -Slope(z.Apply(Op.Erf), z),
        Op.Gamma => e * algebra.Apply(Op.Polygamma, algebra.Zero, z),
        Op.Polygamma => algebra.Apply(Op.Polygamma, e[0] + 1, z),
        Op.BesselJ when e[0].IsZero => -algebra.Apply(Op.BesselJ, algebra.One, z),
        Op.BesselJ => 0.5 * (algebra.Apply(Op.BesselJ, e[0] - 1, z) - algebra.Apply(Op.BesselJ, e[0] + 1, z)),
        Op.MittagLeffler => algebra.Apply(Op.MittagLefflerDerivative, algebra.One, e[0], e[1], z),
        Op.MittagLefflerDerivative => algebra.Apply(Op.MittagLefflerDerivative, e[0] + 1, e[1], e[2], z),
        Op.CaputoPower => algebra.Apply(Op.CaputoPower, e[0], e[1], algebra.One) * Of(z.Pow(e[1] - e[0])),
        _ => throw new InvalidOperationException($"{e.Op} has no derivative."),
    };
}
