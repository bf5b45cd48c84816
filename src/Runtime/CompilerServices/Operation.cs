namespace FracBem.CompilerServices;

/// <summary>What a <see cref="Term"/> computes. The functions of the language that are not here are written in terms of these.</summary>
internal enum Operation
{
    Constant,
    Variable,
    Add,
    Multiply,

    /// <summary>A constant power, which the term's number holds.</summary>
    Power,

    /// <summary>The second operand where the first is positive, or 0 unless it is strict, and otherwise the third.</summary>
    Select,

    /// <summary>The same, where the first operand is the second less the third, so that the result is their maximum.</summary>
    Max,
    Abs,
    Atan2,
    Exp,
    Log,
    Sin,
    Cos,
    Sinh,
    Cosh,
    Tanh,
    Atan,
    Asin,
    Erf,
    Erfc,

    /// <summary>The distance of the point (x, y) from the rim of the term's outline, positive inside.</summary>
    Depth,

    /// <summary>A Caputo derivative of the operand, whose order the term's number holds.</summary>
    Caputo,

    // The argument of each of these is its first operand. The term's number is the order of a derivative.
    Gamma,
    Polygamma,
    BesselJ,
    MittagLeffler,
}

/// <summary>The variables of a formula, in the order in which their values are passed.</summary>
[Flags]
internal enum Variables
{
    None = 0,
    X = 1 << 0,
    Y = 1 << 1,
    NormalX = 1 << 2,
    NormalY = 1 << 3,
    Time = 1 << 4,
    U = 1 << 5,
    Ux = 1 << 6,
    Uy = 1 << 7,
    Uxx = 1 << 8,
    Uxy = 1 << 9,
    Uyy = 1 << 10,
    Space = X | Y | NormalX | NormalY,
    Unknown = U | Ux | Uy | Uxx | Uxy | Uyy,
}
