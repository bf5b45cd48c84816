using FracBem.Bounds;

namespace FracBem.Features.Poles;

/// <summary>A part of a formula that goes as a power of the distance from a place, on one side of it.</summary>
/// <param name="Height">Its size at the distance <see cref="Read"/>.</param>
/// <param name="Power">Positive for a pole, about 0 for a logarithm, and negative for a root.</param>
/// <param name="Side">1 or -1, along the axis on which it was read.</param>
internal readonly record struct PowerLaw(double Height, double Power, int Side)
{
    /// <summary>The law is read from this distance outward, where the place is exact and a smooth part hardly changes.</summary>
    private const double Read = 1e-7, Ratio = 4;

    /// <summary>Rounding follows no law, so two readings of the power must be this close.</summary>
    private const double Agreement = 0.05;

    /// <summary>Those on the two sides of a place along an axis. A pole that another factor cancels has none.</summary>
    public static IEnumerable<PowerLaw> Around(Subdivision formula, Cuboid place, int axis)
    {
        foreach (int side in new[] { -1, 1 })
        {
            double[] values = [.. Enumerable.Range(0, 4)
                .Select(k => formula.At(place.With(axis, place[axis].Low + (side * Read * Math.Pow(Ratio, k)))))];
            double Drop(int k) => values[k] - values[k + 1];
            double power = Math.Log(Drop(0) / Drop(1), Ratio);
            if (!(power > Agreement - 1 && Math.Abs(power - Math.Log(Drop(1) / Drop(2), Ratio)) < Agreement))
                continue;
            power = Math.Abs(power) < 1e-3 ? 1e-3 : power;
            yield return new(Math.Abs(Drop(0) / (1 - Math.Pow(Ratio, -power))), power, side);
        }
    }

    /// <summary>The mean within a distance of what the part has beyond its value there, leaving out what is nearer than another.</summary>
    public double Excess(double distance, int dimensions, double nearest = 0)
    {
        double left = Math.Max(nearest / distance, 1e-100), order = Math.Abs(dimensions - Power) < 1e-6 ? 1e-6 : dimensions - Power;
        double mean = dimensions * (1 - Math.Pow(left, order)) / order;
        return Height * Math.Pow(Read / distance, Power) * Math.Abs(mean - 1 + Math.Pow(left, dimensions));
    }
}
