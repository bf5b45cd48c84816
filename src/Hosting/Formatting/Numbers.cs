using System.Globalization;

namespace FracBem.Hosting.Formatting;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => Tidy(value.ToString("R", CultureInfo.InvariantCulture));

    public static string Rounded(double value, int digits) =>
        Tidy(value.ToString($"G{Math.Clamp(digits, 1, 17)}", CultureInfo.InvariantCulture));

    /// <summary>Two digits, as suits an error; a dash for what is not a number.</summary>
    public static string Error(double value) =>
        value == 0 ? "0" : double.IsFinite(value) ? value.ToString("0.0e0", CultureInfo.InvariantCulture) : "-";

    public static string Duration(double seconds) => seconds < 1
        ? string.Create(CultureInfo.InvariantCulture, $"{Math.Max(1, 1000 * seconds):0} ms")
        : string.Create(CultureInfo.InvariantCulture, $"{seconds:0.0} s");

    private static string Tidy(string text) => text.Replace("E-0", "e-").Replace("E+0", "e").Replace("E+", "e").Replace('E', 'e');
}
