using System.Globalization;

namespace FracBem.Studies.Measuring;

/// <summary>
/// Reads numbers with a decimal point or comma, and with grouped digits. Only a number like 1,234 or 1.234 can mean two things;
/// the file's other numbers settle which, or else it is refused.
/// </summary>
internal sealed class NumberReader
{
    private readonly HashSet<char> _decimalMarks = [], _groupMarks = [];

    public NumberReader(IEnumerable<string> cells, char separator)
    {
        foreach (string text in cells.Select(Tidy).Where(text => !IsAmbiguous(text)))
        {
            char mark = DecimalMark(text);
            if (Parse(text, mark) is null)
                continue;
            if (text.Contains(mark))
                _decimalMarks.Add(mark);
            if (text.Contains(Other(mark)))
                _groupMarks.Add(Other(mark));
        }

        // A spreadsheet that separates by commas and writes decimal points groups by commas.
        if (separator == ',' && _decimalMarks.Contains('.'))
            _groupMarks.Add(',');
    }

    /// <summary>Whether the text is a number under some convention.</summary>
    public static bool IsNumber(string cell) => Tidy(cell) is var text && Parse(text, DecimalMark(text)) is not null;

    /// <summary>Null if it is no number, or could be either of two.</summary>
    public double? Read(string cell)
    {
        string text = Tidy(cell);
        char mark = DecimalMark(text);
        if (!IsAmbiguous(text))
            return Parse(text, mark);
        bool isDecimal = _decimalMarks.Contains(mark) || (mark == '.' && _decimalMarks.Count == 0 && !_groupMarks.Contains('.'));
        return isDecimal == _groupMarks.Contains(mark) ? null : Parse(text, isDecimal ? mark : Other(mark));
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    // Typographic minus signs, and Fortran's D for the exponent.
    private static string Tidy(string cell) => string.Concat(cell.Select(letter => letter switch
    {
        '−' or '–' or '\u0096' => '-',
        'd' or 'D' or 'E' => 'e',
        '\u00A0' or '\u202F' or '\u2009' or '\'' or '’' => ' ',
        _ => letter,
    }));

    private static bool IsAmbiguous(string text) =>
        text.TrimStart('-', '+').Split('.', ',') is [{ Length: >= 1 and <= 3 } whole, { Length: 3 } rest]
        && whole[0] != '0' && (whole + rest).All(char.IsAsciiDigit);

    // The last mark, unless it is repeated.
    private static char DecimalMark(string text)
    {
        int last = text.LastIndexOfAny(['.', ',']);
        return last < 0 ? '.' : text.IndexOf(text[last]) == last ? text[last] : Other(text[last]);
    }

    private static double? Parse(string text, char decimalMark)
    {
        int end = text.IndexOf(decimalMark) is >= 0 and var mark ? mark : text.Length;
        string[] groups = text[..end].Split(Other(decimalMark), ' ');
        if (groups.Length > 1 && (groups[0].TrimStart('-', '+').Length is 0 or > 3 || groups.Skip(1).Any(group => group.Length != 3)))
            return null;
        string plain = string.Concat(groups) + text[end..].Replace(decimalMark, '.');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }
}
