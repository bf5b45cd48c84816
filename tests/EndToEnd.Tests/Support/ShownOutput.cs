using System.Globalization;
using System.Text.RegularExpressions;

namespace FracBem.EndToEnd.Tests.Support;

/// <summary>Compares the output that a page shows with what was printed. Only what varies between runs may differ.</summary>
internal static partial class ShownOutput
{
    private const double EffortFactor = 3, EstimateFactor = 30;

    public static void AssertMatches(string shown, string printed) =>
        Assert.True(Matches(shown, printed), $"The page shows\n\n{shown}\nbut this was printed:\n\n{printed}");

    public static bool Matches(string shown, string printed)
    {
        (shown, printed) = (Steady(shown), Steady(printed));
        double allowed = Allowed().Match(printed) is { Success: true } match ? Parse(match.Value) : 0;
        return Figure().Replace(shown, "#") == Figure().Replace(printed, "#")
            && Figure().Matches(shown).Zip(Figure().Matches(printed)).All(pair => Agree(pair.First, pair.Second, allowed));
    }

    private static string Steady(string text) => Padding().Replace(Duration().Replace(text.TrimEnd(), "a moment"), " ");

    private static bool Agree(Match shown, Match printed, double allowed)
    {
        double a = Parse(shown.Value), b = Parse(printed.Value);
        bool Within(double factor) => a <= factor * b && b <= factor * a;
        return shown.Groups["effort"].Success ? Within(EffortFactor)
            : shown.Groups["estimate"].Success ? Within(EstimateFactor)
            : Math.Abs(a - b) <= Math.Max(1.5 * LastPlace(shown.Value), shown.Groups["value"].Success ? allowed : 0);
    }

    private static double LastPlace(string number)
    {
        string[] parts = number.Split('.', 'e');
        return Math.Pow(10, (parts.Length > 2 ? Parse(parts[2]) : 0) - parts[1].Length);
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // The numbers that a solver computes. Shorter ones are the user's own, and count as text.
    [GeneratedRegex("""
        (?<effort> (?<=\b[NMK]\ =\ )\d+ | \d+(?=\ (time\ windows|solves)) )
        | (?<estimate> (?<=estimated\ at\ )\d\.\de-?\d+ )
        | -?\d\.\d+e-?\d+
        | (?<value> -?\d+\.\d{3,} )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Figure();

    [GeneratedRegex(@"(?<=where )\S+(?= is allowed)")]
    private static partial Regex Allowed();

    [GeneratedRegex(@"(?<=Solved in )[\d.]+ m?s")]
    private static partial Regex Duration();

    // A table's widths follow its digits. The spaces after a diagnostic's bar place its caret, so they count.
    [GeneratedRegex(@"(?<!\|.*) +")]
    private static partial Regex Padding();
}
