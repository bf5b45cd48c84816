namespace FracBem.Modeling;

/// <summary>The parts of a problem that a param enters. Work on the other parts can be kept when it changes.</summary>
[Flags]
public enum Influence
{
    /// <summary>Nothing that is solved: at most the probes, the tolerance or the exact solution.</summary>
    None = 0,

    /// <summary>The shapes.</summary>
    Geometry = 1,

    /// <summary>The coefficients of u and its derivatives in the boundary conditions.</summary>
    BoundaryOperator = 2,

    /// <summary>The equation's weights, coefficients or varying terms.</summary>
    Coefficients = 4,

    /// <summary>The source, the initial values or the boundary data.</summary>
    Data = 8,

    /// <summary>The orders.</summary>
    Orders = 16,

    /// <summary>The end time.</summary>
    EndTime = 32,
}

/// <summary>The values that a param may take.</summary>
public readonly record struct ParameterRange(double Lower, bool IncludesLower, double Upper, bool IncludesUpper)
{
    /// <summary>Every finite number.</summary>
    public static ParameterRange Unbounded => new(double.NegativeInfinity, false, double.PositiveInfinity, false);

    /// <summary>Whether the value lies in the range.</summary>
    public bool Contains(double value) =>
        (IncludesLower ? value >= Lower : value > Lower) && (IncludesUpper ? value <= Upper : value < Upper);

    /// <summary>The range as a model writes it.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{(IncludesLower ? '[' : '(')}{Lower}, {Upper}{(IncludesUpper ? ']' : ')')}");
}

/// <summary>A param as the model declares it.</summary>
public sealed record ParameterInfo(string Name, double Default, ParameterRange Range, Influence Influence, SourceSpan Span);

/// <summary>What a compiled model knows of its source.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="FileName">The name of its file, without a folder.</param>
/// <param name="Text">The file's text, which spans refer to.</param>
/// <param name="EquationMathML">The equation as a MathML <c>math</c> element, with all user text escaped.</param>
/// <param name="Parameters">Its params, in the order declared.</param>
public sealed record ModelInfo(string Name, string FileName, string Text, string EquationMathML, IReadOnlyList<ParameterInfo> Parameters);
