using FracBem.Functions;

namespace FracBem.Dsl.Tests.Released;

/// <summary>The solutions of the models in this folder.</summary>
internal static class ClosedForms
{
    public static double FirstMode(Reading at) => Math.Sin(Math.PI * at.X) * Math.Sin(Math.PI * at.Y);

    public static double DecayingWave(Reading at, double alpha, double k) =>
        Special.MittagLeffler(alpha, 1, -5 * k * Math.Pow(at.T, alpha)) * Math.Sin(at.X + 1) * Math.Cos(2 * at.Y);

    public static double History(double t) =>
        1 + t + (t * t * t) + Math.Exp(-t) + Math.Sin(2 * t) + Math.Log(1 + t) + Math.Pow(Math.Max(t - 0.5, 0), 4)
        + ((Math.Exp(-t) + (2 * Math.Exp(t / 2) * Math.Cos(Math.Sqrt(3) / 2 * t))) / 3);

    public static double SpecialFunctions(Reading at) => (1 + at.T)
        * (Special.Erf(at.X) + (2 * Special.Erfc(at.Y)) + Special.Gamma(2 + at.X) + Special.BesselJ(0, 1 + at.Y) + Math.Exp(-at.X));

    /// <summary>The steady state below a source of strength pi at (0.313, 0.61). By t = 2 the transient is below 1e-16.</summary>
    public static double PointSource(Reading at) => Wavenumbers(100).Sum(k =>
        Math.Tau * Math.Sin(k * 0.313) * Math.Sin(k * at.X) * Math.Sinh(k * at.Y) * Math.Sinh(k * (1 - 0.61)) / (k * Math.Sinh(k)));

    /// <summary>The steady state when the bottom is held at 1 from x = 0.313 to 0.317.</summary>
    public static double HeatedStretch(Reading at) => Wavenumbers(200).Sum(k =>
        2 * (Math.Cos(k * 0.313) - Math.Cos(k * 0.317)) / k * Math.Sin(k * at.X) * Math.Sinh(k * (1 - at.Y)) / Math.Sinh(k));

    public static double StepAndKink(Reading at) => 0.3 + 0.26 + Wavenumbers(60).Sum(k =>
        2 * ((Math.Sin(0.3 * k) / k) + ((1 + Math.Cos(k) - (2 * Math.Cos(0.6 * k))) / (k * k)))
        * Math.Cos(k * at.X) * Math.Exp(-k * k * at.T));

    /// <summary>The difference of two step responses.</summary>
    public static double SwitchedLoad(Reading at)
    {
        const double Rate = 2 * Math.PI * Math.PI;
        double Relaxed(double since) => Special.MittagLeffler(0.6, 1, -Rate * Math.Pow(at.T - since, 0.6));
        return 1000 / Rate * (Relaxed(0.4147) - Relaxed(0.4137)) * FirstMode(at);
    }

    /// <summary>Gauss's integral, and Wallis's over a whole period.</summary>
    public static double HeatOfPulses() =>
        (1e-3 * Math.Sqrt(Math.PI)) + Enumerable.Range(1, 50000).Aggregate(1.0, (product, k) => product * ((2 * k) - 1) / (2 * k));

    private static IEnumerable<double> Wavenumbers(int count) => Enumerable.Range(1, count).Select(n => n * Math.PI);
}
