using System.Globalization;

namespace FracBem.Shared.Decoding;

/// <summary>Reads the characters that word processors and typeset papers put in place of plain ones.</summary>
internal static class Typography
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

    /// <summary>The plain character that this one stands for.</summary>
    public static char Plain(char c) => c switch
    {
        '\u2212' or '\u2010' or '\u2011' or '\u2012' or '\u2013' or '\u2014' => '-',
        '×' or '·' or '⋅' or '∙' or '∗' or '•' => '*',
        '÷' or '∕' or '⁄' => '/',
        'ˆ' => '^',
        '“' or '”' or '„' => '"',
        '‘' or '’' => '\'',
        >= '\uFF01' and <= '\uFF5E' => (char)(c - '\uFF01' + '!'),
        _ => c,
    };

    /// <summary>The digit or sign that a superscript shows, or null.</summary>
    public static char? Lowered(char c) => Superscripts.IndexOf(c) is >= 0 and var index ? "0123456789+-"[index] : null;

    /// <summary>Spaces of every width, marks of direction, and the end-of-file mark of old editors.</summary>
    public static bool IsBlank(char c) => char.IsWhiteSpace(c) || c == '\u001A' || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    public static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u2028' or '\u2029';

    /// <summary>One spelling for letters that look the same: the micro and ohm signs, and the Greek letters.</summary>
    public static string Unify(string name) => name.Replace('\u00B5', '\u03BC').Replace('\u2126', '\u03A9');
}
