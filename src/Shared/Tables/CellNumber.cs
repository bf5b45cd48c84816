using System.Globalization;
using FracBem.Shared.Decoding;

namespace FracBem.Shared.Tables;

/// <summary>Reads one cell as a number, with a decimal point or comma, and perhaps with grouped thousands.</summary>
internal static class CellNumber
{
    /// <summary>Whether it is a number under either decimal mark.</summary>
    public static bool IsNumber(string cell) => Parse(cell) is not null;

    /// <summary>Its value under the decimal point, or failing that the comma.</summary>
    public static double? Parse(string cell) => Parse(cell, '.') ?? Parse(cell, ',');

    /// <summary>Null if it is no number under this decimal mark, and infinite if it overflows.</summary>
    public static double? Parse(string cell, char decimalMark)
    {
        string text = Plain(cell);
        int end = text.IndexOfAny([decimalMark, 'e']) is >= 0 and var found ? found : text.Length;
        string[] groups = text.Substring(0, end).Split(Other(decimalMark), ' ');
        if (!text.Any(IsDigit) || (groups.Length > 1 && !AreThousands(groups)))
            return null;
        string digits = string.Concat(groups) + text.Substring(end).Replace(decimalMark, '.');
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
    }

    /// <summary>Whether it is like 1,234 or 1.234, whose mark may be either kind.</summary>
    public static bool IsAmbiguous(string cell) =>
        Unsigned(Plain(cell)).Split('.', ',') is [{ Length: >= 1 and <= 3 } whole, { Length: 3 } rest]
        && whole[0] != '0' && (whole + rest).All(IsDigit);

    /// <summary>The decimal mark that the cell alone suggests: its last mark, unless that is repeated.</summary>
    public static char LikelyMark(string cell)
    {
        string text = Plain(cell);
        int last = text.LastIndexOfAny(['.', ',']);
        return last < 0 ? '.' : text.IndexOf(text[last]) == last ? text[last] : Other(text[last]);
    }

    public static char Other(char mark) => mark == '.' ? ',' : '.';

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private static string Unsigned(string text) => text.TrimStart('-', '+');

    // No one writes 123 as 0,123.
    private static bool AreThousands(string[] groups) =>
        Unsigned(groups[0]) is { Length: <= 3 } and [not '0', ..] && groups.Skip(1).All(group => group.Length == 3);

    // Fortran writes D for the exponent, and U+0096 is a Windows dash that was taken for Latin-1.
    private static string Plain(string cell) => new([.. cell.Select(letter => Typography.Plain(letter) switch
    {
        '\u0096' => '-',
        'd' or 'D' or 'E' => 'e',
        '\u00A0' or '\u202F' or '\u2009' or '\'' => ' ',
        var plain => plain,
    })]);
}
