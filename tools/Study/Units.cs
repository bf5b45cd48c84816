using FracBem.Modeling;

namespace FracBem.Study;

/// <summary>Puts a problem drawn at unit size into a user's units.</summary>
internal sealed record Units(Point Origin, double Length, double Time, double Amplitude)
{
    public static Units Draw(Random random)
    {
        if (random.Chance(0.6))
            return new Units(default, 1, 1, 1);
        double length = random.LogBetween(1e-6, 1e4), offset = random.Chance(0.5) ? 1000 * length : 0;
        return new Units(new Point(offset, -0.7 * offset), length, random.LogBetween(1e-3, 1e8), random.LogBetween(1e-9, 1e6));
    }

    public Point Place(double x, double y) => new(Origin.X + (Length * x), Origin.Y + (Length * y));

    public (double X, double Y) Unit(double x, double y) => ((x - Origin.X) / Length, (y - Origin.Y) / Length);

    /// <summary>A steady field, given in unit coordinates.</summary>
    public Field Steady(double factor, Func<double, double, double> formula) =>
        Varying(factor, _ => (x, y, _, _) => formula(x, y), Dependence.Space);

    /// <summary>A field given, for each unit time, as a function of the unit coordinates and the normal.</summary>
    public Field Varying(
        double factor, Func<double, Func<double, double, double, double, double>> atTime, Dependence dependence =
            Dependence.Space | Dependence.Time) => new(
        (in Points points, double t, Span<double> values) =>
        {
            var formula = atTime(t / Time);
            for (int i = 0; i < values.Length; i++)
            {
                var (x, y) = Unit(points.X[i], points.Y[i]);
                values[i] = factor * (points.NormalX.IsEmpty ? formula(x, y, 0, 0) : formula(x, y, points.NormalX[i], points.NormalY[i]));
            }
        },
        dependence);
}
