using System.Globalization;

namespace FracBem.Diagnostics;

/// <summary>Numbers and places as messages show them.</summary>
internal static class MessageText
{
    public static string Number(double value, int digits = 6) => double.IsInfinity(value)
        ? (value > 0 ? "infinity" : "-infinity")
        : (value + 0.0).ToString("g" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A point that the user gave.</summary>
    public static string Place(Point point) => $"({Number(point.X, 10)}, {Number(point.Y, 10)})";
}
