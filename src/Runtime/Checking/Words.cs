using System.Globalization;
using System.Numerics;
using FracBem.Geometry;

namespace FracBem.Checking;

/// <summary>Numbers and places as messages show them.</summary>
internal static class Words
{
    public static string Number(double value, int digits = 6) => double.IsInfinity(value)
        ? (value > 0 ? "infinity" : "-infinity")
        : (value + 0.0).ToString("g" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A point that the user gave.</summary>
    public static string Place(Point point) => $"({Number(point.X, 10)}, {Number(point.Y, 10)})";

    /// <summary>A point that was computed, to about four digits of a size in frame coordinates.</summary>
    public static string Place(Frame frame, Complex z, double size = 1)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(size * frame.AxisX.Magnitude)) - 3);
        var point = frame.ToModel(z);
        return Place(new Point(Math.Round(point.X / unit) * unit, Math.Round(point.Y / unit) * unit));
    }
}
