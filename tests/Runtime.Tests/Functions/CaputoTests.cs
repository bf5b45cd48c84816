using FracBem.Functions;
using static FracBem.Tests.Functions.SpecialTests;

namespace FracBem.Tests.Functions;

public class CaputoTests
{
    public static TheoryData<double> Orders => [0, 0.02, 0.5, 0.999, 1, 1.3, 2, 2.75, 3];

    [Fact]
    public void Powers_follow_the_gamma_rule()
    {
        AssertClose(2 * Math.Sqrt(3 / Math.PI), Special.CaputoPower(0.5, 1, 3), 1e-15);
        AssertClose(Math.Sqrt(Math.PI) / 2, Special.CaputoPower(0.5, 0.5, 0), 1e-15);
        AssertClose(-0.25 / 8, Special.CaputoPower(2, 0.5, 4), 1e-15);
        AssertClose(Special.CaputoPower(0.5, 199, 1) * 200 / 199.5, Special.CaputoPower(0.5, 200, 1), 1e-14);
        Assert.Equal(0, Special.CaputoPower(1.5, 1.0000000000000002, 2));
        Assert.Equal(double.NaN, Special.CaputoPower(1.5, 0.5, 2));
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void Quadrature_handles_a_singular_start(double order)
    {
        foreach (double excess in new[] { 0.02, 0.5, 1.7 })
        {
            double power = Math.Floor(order) + excess;
            foreach (double t in new[] { 1e-9, 1, 1e6 })
            {
                AssertClose(
                    Special.CaputoPower(order, power, t), Special.Caputo(order, t, (k, s) => Special.CaputoPower(k, power, s)), 2e-12);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void Closed_forms_agree_with_quadrature(double order)
    {
        foreach (double t in new[] { 1e-6, 0.7, 40 })
        {
            foreach (double rate in new[] { 1.5, -3, -1e5 })
            {
                double numeric = Special.Caputo(order, t, (k, s) => Math.Pow(rate, k) * Math.Exp(rate * s));
                AssertClose(numeric, Special.CaputoExp(order, rate, t), 1e-11);
            }

            double wave = Special.Caputo(order, t, (k, s) => Math.Pow(9, k) * Math.Sin((9 * s) + 0.4 + (k * Math.PI / 2)));
            AssertClose(wave, Special.CaputoSin(order, 9, 0.4, t), 1e-11, Math.Pow(9, order));
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(1.6)]
    [InlineData(2.5)]
    public void The_Mittag_Leffler_mode_is_an_eigenfunction(double order)
    {
        foreach (double t in new[] { 0, 0.2, 5 })
        {
            AssertClose(-2 * Special.MittagLeffler(order, 1, -2 * Math.Pow(t, order)),
                Special.CaputoMittagLeffler(order, 0, order, 1, -2, t), 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void Any_power_times_a_Mittag_Leffler_term_matches_its_series(double order)
    {
        double series = Enumerable.Range(0, 80)
            .Sum(k => Math.Pow(-1.2, k) * Special.ReciprocalGamma((0.8 * k) + 1.5) * Special.CaputoPower(order, 2 + (0.8 * k), 1.1));
        AssertClose(series, Special.CaputoMittagLeffler(order, 2, 0.8, 1.5, -1.2, 1.1), 1e-11);
    }

    [Theory]
    [InlineData(0.6, 0)]
    [InlineData(0.6, 1)]
    [InlineData(1.4, 0)]
    [InlineData(1.4, 1)]
    [InlineData(1.4, 2)]
    [InlineData(2.2, 3)]
    public void A_power_switched_on_late_has_the_shifted_derivative(double order, int power)
    {
        double Switched(int k, double s) => s >= 0.3 ? Special.CaputoPower(k, power, s - 0.3) : 0;
        Assert.Equal(0, Special.Caputo(order, 0.3, Switched, 0.3));
        foreach (double t in new[] { 0.31, 2 })
        {
            double expected = Special.Gamma(power + 1) / Special.Gamma(power + 1 - order) * Math.Pow(t - 0.3, power - order);
            AssertClose(expected, Special.Caputo(order, t, Switched, 7, 0.3, -1, 0.1, 0.3), 1e-12);
        }
    }

    [Fact]
    public void A_derivative_that_does_not_exist_is_NaN() =>
        Assert.Equal(double.NaN, Special.Caputo(1.5, 1, (k, s) => Special.CaputoPower(k, 0.5, s)));
}
