using System.Globalization;
using System.Text;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Emit.Source;

/// <summary>Spells numbers, text and names in C#, so that whatever a user writes stays data.</summary>
internal static class CSharp
{
    private static readonly HashSet<string> Keywords =
    [
        .. ("abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum "
            + "event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long "
            + "namespace new null object operator out override params private protected public readonly ref return sbyte sealed short "
            + "sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual "
            + "void volatile while __arglist __makeref __reftype __refvalue "
            + "async await extension field file from global nameof partial record required scoped var when with yield").Split(' '),
    ];

    public static string Literal(double value) =>
        double.IsNaN(value) ? "double.NaN"
        : double.IsInfinity(value) ? (value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity")
        : Phrases.Number(value) is var text && text.IndexOfAny(['.', 'e']) < 0 ? text + ".0" : text;

    public static string Literal(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(bool value) => value ? "true" : "false";

    public static string Literal(string value)
    {
        var text = new StringBuilder("\"");
        foreach (char c in value)
        {
            _ = c switch
            {
                '"' or '\\' => text.Append('\\').Append(c),
                '\n' => text.Append("\\n"),
                '\r' => text.Append("\\r"),
                _ when Phrases.IsInvisible(c) || char.IsSurrogate(c) =>
                    text.Append("\\u").Append(((int)c).ToString("X4", CultureInfo.InvariantCulture)),
                _ => text.Append(c),
            };
        }

        return text.Append('"').ToString();
    }

    /// <summary>A name with the characters that C# does not allow replaced; it may still be a keyword.</summary>
    public static string Identifier(string name)
    {
        string allowed = new([.. name.Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : IsIdentifierPart(c) ? c : '_')]);
        return allowed.Length > 0 && (char.IsLetter(allowed[0]) || allowed[0] == '_') ? allowed : "_" + allowed;
    }

    public static string Escape(string identifier) => Keywords.Contains(identifier) ? "@" + identifier : identifier;

    public static string PascalCase(string name)
    {
        var words = new string([.. name.Select(c => IsIdentifierPart(c) || c is >= '₀' and <= '₉' ? c : '_')])
            .Split(['_'], StringSplitOptions.RemoveEmptyEntries);
        return Identifier(string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1))));
    }

    /// <summary>Text for XML, on one line.</summary>
    public static string Xml(string text) =>
        new string([.. Phrases.Printable(text).Select(c => c >= '\uFFFE' ? '\uFFFD' : c)])
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;");

    private static bool IsIdentifierPart(char c) =>
        char.IsLetterOrDigit(c) || c == '_'
            || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
