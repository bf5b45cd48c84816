using System.Globalization;
using FracBem.Hosting.Output.Drawing;
using OxyPlot;
using OxyPlot.Axes;

namespace FracBem.Hosting.Output.Plots;

/// <summary>
/// Round ticks whose labels fit and differ, whatever the units. Very large or small values share a power of ten, shown in the title.
/// </summary>
internal static class Ticks
{
    /// <summary>Sets an axis's range, ticks and title for its length on the page, and returns the width of its widest label.</summary>
    public static double Apply(Axis axis, string title, double low, double high, double length)
    {
        double largest = Math.Max(Math.Abs(low), Math.Abs(high));
        int power = largest is >= 1e-2 and < 1e7 ? 0 : 3 * (int)Math.Floor(Math.Log10(largest) / 3);
        bool isLevel = axis.Position == AxisPosition.Bottom;
        foreach (double step in RoundSteps((high - low) * 34 / length))
        {
            string format = $"F{Math.Max(0, power - (int)Math.Floor(Math.Log10(step) + 1e-9))}";
            string Label(double value) =>
                Minus(((Math.Round(value / step) * step / Math.Pow(10, power)) + 0.0).ToString(format, CultureInfo.InvariantCulture));
            double widest = Panel.FontSize * Math.Max(Typeface.Width(Label(low)), Typeface.Width(Label(high)));
            if (isLevel && step / (high - low) * length < widest + 24)
                continue;
            (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep, axis.LabelFormatter) = (low, high, step, step, Label);
            Style(axis, power == 0 ? title : $"{title}  (×{PowerOfTen(power)})");
            return widest;
        }

        throw new ArgumentException("The range of an axis is empty or not finite.");
    }

    /// <summary>A range that an axis can show: one that is empty, or lost in rounding, is opened up.</summary>
    public static (double Low, double High) Showable(double low, double high)
    {
        double largest = Math.Max(Math.Abs(low), Math.Abs(high));
        if (!(largest > 1e-290 && low <= high))
            return (-1, 1);
        return high - low > 1e-11 * largest
            ? (Math.Max(low, -1e300), Math.Min(high, 1e300))
            : (low - (0.05 * largest), high + (0.05 * largest));
    }

    public static Axis Logarithmic(AxisPosition position, string title, double low, double high)
    {
        double margin = high > 1.001 * low ? Math.Pow(10, 0.04 * (Math.Log10(high) - Math.Log10(low))) : 2;
        var axis = new DecadeAxis { Position = position, Minimum = low / margin, Maximum = high * margin };
        bool isModest = low >= 1e-3 && high < 1e5;
        axis.LabelFormatter = value =>
        {
            int power = (int)Math.Floor(Math.Log10(value) + 1e-9);
            string leading = (value / Math.Pow(10, isModest ? 0 : power)).ToString("G6", CultureInfo.InvariantCulture);
            return isModest ? leading : (leading == "1" ? "" : leading + "×") + PowerOfTen(power);
        };
        Style(axis, title);
        return axis;
    }

    private static IEnumerable<double> RoundSteps(double least) => Enumerable.Range(0, 30)
        .Select(i => (i % 3 == 0 ? 1 : i % 3 == 1 ? 2 : 5) * Math.Pow(10, Math.Floor(Math.Log10(least)) + (i / 3)))
        .Where(step => step >= least);

    private static void Style(Axis axis, string title)
    {
        (axis.Title, axis.ClipTitle, axis.AxisTitleDistance) = (title, false, 8);
        (axis.TicklineColor, axis.MajorTickSize, axis.MinorTickSize) = (OxyColors.Gray, 4, 0);
    }

    // Superscript digits, which unlike OxyPlot's own markup are measured and turned as plain text.
    private static string PowerOfTen(int power) =>
        "10" + string.Concat(power.ToString(CultureInfo.InvariantCulture).Select(sign => sign == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign - '0']));

    private static string Minus(string text) => text.Replace('-', '−');

    /// <summary>Ticks at 1, 2 and 5 over a few decades, at every few powers of ten over many, and at even steps within one.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double decades = Math.Log10(Maximum) - Math.Log10(Minimum), step = RoundSteps((Maximum - Minimum) / 7).First();
            int stride = (int)Math.Ceiling(decades / 8), first = (int)Math.Floor(Math.Log10(Minimum) / stride);
            var ticks = decades < 0.8 ? Enumerable.Range(0, 9).Select(i => (Math.Floor(Minimum / step) + i) * step)
                : decades < 2.5 ? RoundSteps(Minimum)
                : Enumerable.Range(first, 11).Select(i => Math.Pow(10, i * stride));
            majorLabelValues = majorTickValues = [.. ticks.Where(value => value >= Minimum && value <= Maximum)];
            minorTickValues = [];
        }
    }
}
