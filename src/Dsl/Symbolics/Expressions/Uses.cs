namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>What an expression contains. Each flag up to <see cref="Source"/> also names a symbol.</summary>
[Flags]
internal enum Uses
{
    None = 0,
    X = 1 << 0,
    Y = 1 << 1,
    T = 1 << 2,

    /// <summary>The parameter of a curve, or the past time under a Caputo integral.</summary>
    S = 1 << 3,
    NormalX = 1 << 4,
    NormalY = 1 << 5,
    U = 1 << 6,
    Ux = 1 << 7,
    Uy = 1 << 8,
    Uxx = 1 << 9,
    Uxy = 1 << 10,
    Uyy = 1 << 11,
    Un = 1 << 12,

    /// <summary>The source that <c>manufacture</c> declares.</summary>
    Source = 1 << 13,
    TimeDerivative = 1 << 14,
    Parameter = 1 << 15,
    Impulse = 1 << 16,
    Caputo = 1 << 17,

    /// <summary>A space derivative that is not yet worked out.</summary>
    Held = 1 << 18,

    Normal = NormalX | NormalY,
    Space = X | Y | Normal,
    Gradient = Ux | Uy,
    SecondDerivatives = Uxx | Uxy | Uyy,
    Jet = U | Ux | Uy | SecondDerivatives,
    Unknown = Jet | Un | TimeDerivative,
    Variables = Space | T | S | Unknown | Source,
}
