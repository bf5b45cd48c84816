namespace FracBem;

/// <summary>A way to discretise space.</summary>
public enum SolveMethod
{
    /// <summary>Boundary elements where they are cheap, and otherwise cells.</summary>
    Auto,

    /// <summary>Boundary elements, with one basis for the whole domain.</summary>
    Boundary,

    /// <summary>Polynomials of high degree on curved cells.</summary>
    Cells,
}
