namespace FracBem.Dsl.Syntax;

/// <summary>The functions and shapes of the language.</summary>
internal static class BuiltIns
{
    /// <summary>The functions of one number. Each but <c>ln</c> is the operation of the same name.</summary>
    public static readonly string[] Unary =
    [
        "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
        "exp", "log", "ln", "log10", "sqrt", "abs", "sign", "step", "erf", "erfc", "gamma",
    ];

    public static readonly string[] Names =
        [.. Unary, "atan2", "min", "max", "besselj", "ml", "if", "inside", "dx", "dy", "dt", "laplace", "grad", "div"];

    public static readonly string[] Loops = ["rectangle", "disk", "ellipse", "polygon", "polar", "curve", "path", "outline"];

    public static readonly string[] Pieces = ["line", "arc", "curve"];

    public static bool Exists(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static bool IsShape(string word) => Loops.Contains(word) || Pieces.Contains(word);

    /// <summary>What this language writes for a name that is usual elsewhere.</summary>
    public static string? Synonym(string word) => word switch
    {
        "arcsin" or "arccos" or "arctan" or "arctan2" => "a" + word.Substring(3),
        "heaviside" => "step",
        "sgn" => "sign",
        "laplacian" or "lap" or "del2" or "δ" => "laplace",
        "mlf" or "mittagleffler" or "mittag_leffler" => "ml",
        "jv" or "j0" or "j1" or "bessel" => "besselj",
        "pow" or "power" => "a^b",
        "γ" => "gamma",
        "d" or "caputo" => "D[order](u)",
        "circle" => "disk",
        "rect" or "square" or "box" => "rectangle",
        "triangle" => "polygon",
        _ => null,
    };
}
