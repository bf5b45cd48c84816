using System.Globalization;
using FracBem.Functions;

namespace FracBem.Tests.Functions;

/// <summary>The tables and the reference values here were computed with mpmath at 30 digits or more.</summary>
public class SpecialTests
{
    [Fact]
    public void Mittag_Leffler_matches_the_reference_table() =>
        Assert.All(Table("mittag-leffler.csv"), row => AssertClose(row[3], Special.MittagLeffler(row[0], row[1], row[2]), 1e-12, 1e-3));

    [Fact]
    public void Mittag_Leffler_and_its_derivatives_hold_over_wide_ranges() => Assert.All(
        Table("mittag-leffler-wide.csv"), row =>
            AssertClose(row[4], Special.MittagLefflerDerivative((int)row[0], row[1], row[2], row[3]), 1e-12, 1e-3));

    [Fact]
    public void Mittag_Leffler_reduces_to_elementary_functions()
    {
        for (double x = 1e-3; x < 25; x *= 1.1)
        {
            AssertClose(Math.Cos(x), Special.MittagLeffler(2, 1, -x * x), 1e-13, 1);
            AssertClose(Math.Sinh(x) / x, Special.MittagLeffler(2, 2, x * x), 1e-13);
            AssertClose(Math.Exp(x * x) * Special.Erfc(x), Special.MittagLeffler(0.5, 1, -x), 1e-12);
        }
    }

    [Fact]
    public void Mittag_Leffler_is_never_NaN_for_finite_arguments()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double a = Math.Pow(10, (5 * random.NextDouble()) - 3.5), b = (60 * random.NextDouble()) - 20;
            double z =
                (trial % 2 == 0 ? 1 : -1) * Math.Pow(10, (random.NextDouble() - 0.5) * (trial % 5 == 0 ? 600 : trial % 5 == 1 ? 0.1 : 16));
            Assert.False(double.IsNaN(Special.MittagLefflerDerivative(trial % 3, a, b, z)), $"n = {trial % 3}, a = {a}, b = {b}, z = {z}");
        }
    }

    [Fact]
    public void No_argument_throws_or_hangs()
    {
        double[] odd = [double.NaN, double.NegativeInfinity, -1e300, -1e9, -1, 0, 1e-300, 0.5, 1e9, 1e300, double.PositiveInfinity];
        foreach (var (a, b, z) in from a in odd from b in odd from z in odd select (a, b, z))
        {
            double sum = Special.MittagLeffler(a, b, z) + Special.BesselJ(a, z) + Special.Gamma(z) + Special.Polygamma(1, z)
                + Special.Erf(z) + Special.Erfc(z) + Special.CaputoPower(a, b, z) + Special.CaputoExp(a, b, z)
                + Special.CaputoSin(a, b, 1, z);
            Assert.True(!double.IsNaN(z) || double.IsNaN(sum));
        }
    }

    [Theory]
    [InlineData(0.5, 1.772453850905516)]
    [InlineData(1e-09, 999999999.4227843)]
    [InlineData(7.3, 1271.4236336639087)]
    [InlineData(-3.7, 0.2516439959024227)]
    [InlineData(-40.5, -6.031660822178507e-49)]
    [InlineData(170.2, 1.1918411166366696e+305)]
    [InlineData(12, 39916800.0)]
    public void Gamma_is_accurate_to_rounding(double x, double expected) => AssertClose(expected, Special.Gamma(x), 2e-15);

    [Theory]
    [InlineData(0, 1, -0.5772156649015329)]
    [InlineData(0, -2.3, 3.3173231575618227)]
    [InlineData(0, 300.5, 5.703782937618263)]
    [InlineData(1, 0.25, 17.19732915450711)]
    [InlineData(2, -0.001, 1999999997.5893795)]
    [InlineData(3, 7.7, 0.00530753436804149)]
    [InlineData(4, -11.4, 2037.398244103147)]
    public void Polygamma_is_accurate_to_rounding(int n, double x, double expected) =>
        AssertClose(expected, Special.Polygamma(n, x), 1e-14);

    [Theory]
    [InlineData(0, 0, 1.0)]
    [InlineData(0, 2.5, -0.048383776468198)]
    [InlineData(3, -4.2, -0.4343942763872008)]
    [InlineData(-3, 4.2, -0.4343942763872008)]
    [InlineData(-1, 0, 0.0)]
    [InlineData(-0.3333333333333333, 0.7, 0.8623191508530804)]
    [InlineData(0.6666666666666666, 1e-10, 1.5034238548737824e-07)]
    [InlineData(2.5, 20000.0, -0.0032841855785729615)]
    [InlineData(1, 5000000000.0, 9.731267887604574e-06)]
    public void Bessel_functions_take_any_real_order(double n, double z, double expected) =>
        AssertClose(expected, Special.BesselJ(n, z), 1e-13);

    internal static void AssertClose(double expected, double actual, double tolerance, double floor = 0) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Max(Math.Abs(expected), floor), $"Expected {expected}, but found {actual}.");

    private static double[][] Table(string name) =>
    [
        .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Functions", name)).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];
}
