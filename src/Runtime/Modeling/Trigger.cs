namespace FracBem.Modeling;

/// <summary>What happens to a formula where a <see cref="Trigger"/> passes through zero or comes closest to it.</summary>
public enum TriggerKind
{
    /// <summary>It stays smooth but may change fast: the argument of exp, tanh, erf or atan, or a denominator.</summary>
    Steep,

    /// <summary>A derivative jumps or is unbounded: abs, min, max, a root or a logarithm.</summary>
    Kink,

    /// <summary>The value jumps: step, sign or if.</summary>
    Jump,

    /// <summary>The value jumped and was then differentiated, so the formula lacks a delta function there.</summary>
    Impulse,
}

/// <summary>
/// An inner argument of a formula. It is usually gentle even where the formula is not, so it shows the solver
/// where jumps and narrow features lie, however few samples fall on them.
/// </summary>
public sealed record Trigger(TriggerKind Kind, Field Argument);
