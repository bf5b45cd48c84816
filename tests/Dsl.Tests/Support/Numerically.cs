namespace FracBem.Dsl.Tests.Support;

internal static class Numerically
{
    /// <summary>The central difference of sixth order.</summary>
    public static double Derivative(Func<double, double> f, double at, double h = 2e-3) =>
        ((45 * (f(at + h) - f(at - h))) - (9 * (f(at + (2 * h)) - f(at - (2 * h)))) + f(at + (3 * h)) - f(at - (3 * h))) / (60 * h);

    public static void Close(double expected, double actual, double tolerance = 1e-13, string what = "") =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)), $"{what}: expected {expected:R}, got {actual:R}");
}
