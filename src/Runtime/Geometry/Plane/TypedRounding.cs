namespace FracBem.Geometry.Plane;

/// <summary>How far a point may be from what its author meant, judged by how many digits it was typed with.</summary>
internal static class TypedRounding
{
    /// <summary>
    /// One unit in the last place of its longer coordinate, over the domain's half-size. Zero if that unit is so coarse
    /// that the point is as likely to be meant as typed.
    /// </summary>
    public static double Of(Point point, double halfSize)
    {
        double unit = Math.Min(LastPlace(point.X, halfSize), LastPlace(point.Y, halfSize));
        bool hasFourDigits = Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) >= 1000 * unit;
        return hasFourDigits && unit <= 1.001e-3 * halfSize ? 0.999 * unit / halfSize : 0;
    }

    private static double LastPlace(double value, double halfSize)
    {
        double unit = Math.Pow(10, Math.Ceiling(Math.Log10(halfSize)));
        while (unit > 1e-10 * halfSize && Math.Abs(value - (Math.Round(value / unit) * unit)) > 8 * Planar.Epsilon * Math.Abs(value))
            unit /= 10;
        return unit;
    }
}
