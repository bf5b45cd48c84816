namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>
/// What a node of an expression computes. From <see cref="Sin"/> on, each is a call with the runtime's order of arguments.
/// </summary>
internal enum Op
{
    Number,
    Pi,
    Symbol,
    Parameter,

    /// <summary>The Caputo derivative of the unknown; its operand is the order.</summary>
    TimeDerivative,

    /// <summary>A delta function of its operand, or a derivative of one. It marks what differentiating a jump loses.</summary>
    Impulse,

    /// <summary>The Caputo derivative (order, operand) of a known expression, not yet worked out.</summary>
    Caputo,

    /// <summary>A Caputo derivative by quadrature: order, time, the function of s and its three derivatives, then the breaks.</summary>
    Quadrature,

    /// <summary>A derivative of its operand along x, not yet worked out.</summary>
    AlongX,
    AlongY,

    /// <summary>How deep a point lies in a shape: the shape's index, x, y, then the params that move it. Only its sign is used.</summary>
    Depth,

    /// <summary>The derivative (variable, operand) of a depth. It only ever weighs an impulse, and so is never evaluated.</summary>
    DepthSlope,

    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    NotEqual,
    If,

    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Log10,
    Sqrt,
    Abs,
    Min,
    Max,
    Sign,
    Step,

    Erf,
    Erfc,
    Gamma,
    Polygamma,
    BesselJ,
    MittagLeffler,
    MittagLefflerDerivative,
    CaputoPower,
    CaputoExp,
    CaputoSin,
    CaputoMittagLeffler,
}
