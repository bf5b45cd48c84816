using FracBem.Dsl.Symbolics;

namespace FracBem.Dsl.Binding;

/// <summary>The functions and shapes of the language.</summary>
internal static class BuiltIns
{
    /// <summary>The functions of one number.</summary>
    public static readonly IReadOnlyDictionary<string, Op> Unary = new Dictionary<string, Op>
    {
        ["sin"] = Op.Sin,
        ["cos"] = Op.Cos,
        ["tan"] = Op.Tan,
        ["asin"] = Op.Asin,
        ["acos"] = Op.Acos,
        ["atan"] = Op.Atan,
        ["sinh"] = Op.Sinh,
        ["cosh"] = Op.Cosh,
        ["tanh"] = Op.Tanh,
        ["exp"] = Op.Exp,
        ["log"] = Op.Log,
        ["ln"] = Op.Log,
        ["log10"] = Op.Log10,
        ["sqrt"] = Op.Sqrt,
        ["abs"] = Op.Abs,
        ["sign"] = Op.Sign,
        ["step"] = Op.Step,
        ["erf"] = Op.Erf,
        ["erfc"] = Op.Erfc,
        ["gamma"] = Op.Gamma,
    };

    public static readonly string[] Names =
        [.. Unary.Keys, "atan2", "min", "max", "besselj", "ml", "if", "dx", "dy", "dt", "laplace", "grad", "div"];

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
