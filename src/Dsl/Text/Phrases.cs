using System.Globalization;

namespace FracBem.Dsl.Text;

/// <summary>Puts numbers and a user's words into text, the same way under every locale.</summary>
internal static class Phrases
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value)
    {
        // On the .NET Framework, where an IDE may run the generator, "R" sometimes drops a digit.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        bool readsBack = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && read.Equals(value);
        return (readsBack ? text : value.ToString("G17", CultureInfo.InvariantCulture)).Replace('E', 'e');
    }

    public static string Count(int value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Text in backticks, cut short, on one line and with nothing that a terminal would act on.</summary>
    public static string Quote(string text) =>
        $"`{Printable(text.Length > LongestQuote ? text.Substring(0, LongestQuote - 3) + "..." : text)}`";

    public static string Printable(string text) => new([.. text.Select((c, i) => IsInvisible(c) || IsHalfCharacter(text, i) ? ' ' : c)]);

    public static bool IsInvisible(char c) => char.GetUnicodeCategory(c) is
        UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;

    /// <summary>Quoted words, as in "`a`, `b` and `c`".</summary>
    public static string List(IEnumerable<string> words)
    {
        var items = words.Select(Quote).ToList();
        if (items.Count > LongestList)
            items = [.. items.Take(LongestList - 1), $"{Count(items.Count - LongestList + 1)} more"];
        return items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.Take(items.Count - 1))} and {items[items.Count - 1]}";
    }

    private static bool IsHalfCharacter(string text, int i) =>
        char.IsSurrogate(text[i]) && !char.IsSurrogatePair(text, i) && !(i > 0 && char.IsSurrogatePair(text, i - 1));
}
