using System.Globalization;

namespace FracBem.Studies;

/// <summary>The values that one param takes in a sweep.</summary>
/// <param name="Name">The param's name in the model.</param>
/// <param name="Values">Its values, in order.</param>
public sealed record SweepAxis(string Name, IReadOnlyList<double> Values)
{
    /// <summary>Evenly spaced values, both ends included.</summary>
    public static SweepAxis Linear(string name, double from, double to, int count) => Spaced(name, from, to, count, fraction =>
    {
        double value = (from * (1 - fraction)) + (to * fraction);
        return Math.Abs(value) < 1e-15 * Math.Abs(to - from) ? 0 : value;
    });

    /// <summary>Values in an even ratio, both ends included. The ends must be above zero.</summary>
    public static SweepAxis Logarithmic(string name, double from, double to, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(from);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(to);
        return Spaced(name, from, to, count, fraction => Math.Pow(from, 1 - fraction) * Math.Pow(to, fraction));
    }

    private static SweepAxis Spaced(string name, double from, double to, int count, Func<double, double> between)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        double[] values = new double[count];
        for (int i = 1; i < count - 1; i++)
            values[i] = WithoutRoundingNoise(between((double)i / (count - 1)));
        (values[^1], values[0]) = (to, from);
        return new SweepAxis(name, values);
    }

    // 0.3, not 0.30000000000000004; and an order of 1, not one just above it that would need an initial velocity.
    private static double WithoutRoundingNoise(double value) =>
        double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
