using static System.FormattableString;

namespace FracBem.EndToEnd.Tests;

/// <summary>
/// Data that falls between any fixed set of samples. Most act on a sealed unit plate that then evens out, so the answer is the
/// heat put in.
/// </summary>
public sealed class BlindSpotTests : IDisposable
{
    private const string Plate = "domain rectangle((0, 0), (1, 1))\ntime 0 .. 4\nprobe (0.9, 0.1)\n";
    private const double RootPi = 1.7724538509055160;

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("exp(-((t - 1.3) / 1e-7)^2)", RootPi * 1e-7)]
    [InlineData("exp(-((t - 5e-8) / 1e-8)^2)", RootPi * 1e-8)]
    [InlineData("exp(-(log(t / 1e-3) / 0.01)^2) / t", RootPi * 0.01)]
    [InlineData("step(sin(600*pi*t) - 0.999) * step(1 - t)", 0.014236437406)]
    [InlineData("if(x^2 + (y - 0.5)^2 < 1e-8, step(1 - t), 0)", Math.PI * 1e-8 / 2)]
    [InlineData("if((x - 0.5)^2 + (y - 0.5)^2 < 1e-8, step(1 - t), 0)", Math.PI * 1e-8)]
    [InlineData("if(max(abs(x - 0.3), abs(y - 0.6)) < 1e-3, step(1 - t), 0)", 4e-6)]
    [InlineData("step(1e-4 - abs(x - 0.47) - abs(y - 0.53)) * step(1 - t)", 2e-8)]
    [InlineData("exp(-((t - 5e-12) / 1e-12)^2 - x)", RootPi * 0.6321205588e-12)]
    [InlineData("(sin(pi*x) * sin(pi*y))^20000 * step(1 - t)", 3.183019e-5)]
    [InlineData("if(1 / (t - 1.3) > 500, 1, 0)", 0.002)]
    [InlineData("if(sqrt(1e-6 - (t - 1.3)^2) > 0, 1, 0)", 0.002)]
    [InlineData("max(0, 1 - ((t - 1.3) / 0.005)^2 - x / 2)", 0.004390524292)]
    [InlineData("max(0, 0.01 * (1 - t) - x - y)", 1e-6 / 24)]
    [InlineData("step(exp(-((x - 0.3)^2 + (y - 0.6)^2) / 1e-6) - exp(-1)) * step(1 - t)", Math.PI * 1e-6)]
    [InlineData("exp(-((x - 0.3)^2 + (y - 0.6)^2) / 1e-6) * exp(-(sin(pi*(20*t - 0.3)) / 0.01)^2) * step(1 - t)", RootPi * 1.000025e-8)]
    [InlineData("(sin(20*pi*(x - 0.4)) / sin(pi*(x - 0.4)))^2 * step(1 - t)", 20)]
    public void A_source_puts_in_all_its_heat(string source, double heat) =>
        AssertNear(heat, 1e-3, $"{Plate}equation u_t = laplace(u) + {source}\ninitial u = 0\nboundary u_n = 0");

    [Theory]
    [InlineData("exp(-((x - 0.37) / 1e-4)^2) * step(t - 1) * step(1.1 - t)", RootPi * 1e-5)]
    [InlineData("if(abs(x - 0.37) < 1e-4, step(1 - t), 0)", 2e-4)]
    [InlineData("exp(-((t - 1.3) / 1e-6)^2) * x", RootPi * 0.5e-6)]
    public void A_flux_puts_in_all_its_heat(string flux, double heat) =>
        AssertNear(heat, 1e-3, $"{Plate}equation u_t = laplace(u)\ninitial u = 0\nboundary on top: u_n = {flux}\nboundary u_n = 0");

    [Fact]
    public void A_long_Fourier_sum_in_time_is_not_aliased()
    {
        // Fejer's kernel, with a peak at each whole t + 0.37. Up to the end, only its mean is left.
        string sum = string.Concat(Enumerable.Range(1, 299).Select(k => Invariant($" + {2 - (k / 150.0)} * cos({2 * k}*pi*(t - 0.37))")));

        AssertNear(4, 1e-5, $"{Plate}equation u_t = laplace(u) + 1{sum}\ninitial u = 0\nboundary u_n = 0");
    }

    [Fact]
    public void The_cut_of_atan2_is_followed()
    {
        // The mean of the angle's magnitude is pi / 2 by symmetry, and the signed angle adds nothing. Their sum jumps on the cut.
        const string Angle = "atan2(y - 0.5, x - 0.5)";

        AssertNear(Math.PI / 2, 1e-5, $"{Plate}equation u_t = laplace(u)\ninitial u = {Angle} + abs({Angle})\nboundary u_n = 0");
    }

    [Fact]
    public void The_tip_of_a_cone_is_integrated_closely() => AssertNear(
        Math.PI / 48,
        1e-6,
        $"{Plate}equation u_t = laplace(u)\ninitial u = max(0, 1 - 4*sqrt((x - 0.3)^2 + (y - 0.4)^2))\nboundary u_n = 0");

    [Theory]
    [InlineData(1, "exp(-((t - 1.3) / 1e-6)^2) / 1e-6", RootPi)]
    [InlineData(2, "exp(-((t - 1.3) / 1e-6)^2) / 1e-6", RootPi)]
    [InlineData(1, "step(sin(100*pi*t) - 0.5)", 4 / 3.0)]
    public void A_brief_reaction_takes_its_share(int power, string rate, double integral) => AssertNear(
        power == 1 ? Math.Exp(-integral) : 1 / (1 + integral),
        1e-4,
        $"{Plate}equation u_t = laplace(u) - {rate} * u^{power}\ninitial u = 1\nboundary u_n = 0",
        peak: 1);

    [Theory]
    [InlineData("100 * exp(-u - ((t - 3.3) / 0.005)^2)", 0, 0.6345785)] // log(1 + sqrt(pi) / 2)
    [InlineData("6e6 * max(0, t - 1.3 - 1e-9 * u) * max(0, 1.305 + 1e-9 * u - t)", 1, 1.125)]
    [InlineData("if(abs(t - 3.3) < 0.005 * u, 20, 0)", 1, 11 / 9.0)]
    public void A_pulse_inside_a_function_of_u_is_found(string term, int start, double expected) =>
        AssertNear(expected, 1e-4, $"{Plate}equation u_t = laplace(u) + {term}\ninitial u = {start}\nboundary u_n = 0");

    [Theory]
    [InlineData("1 + 100 * step(u - 3.9995)", 4.05)]
    [InlineData("1 - step(t - 0.5) * 0.99 * step(0.5001 - u)", 3.9901)]
    public void A_threshold_beside_the_end_of_a_window_is_found(string term, double expected) =>
        AssertNear(expected, 1e-4, $"{Plate}equation u_t = laplace(u) + {term}\ninitial u = 0\nboundary u_n = 0");

    [Theory]
    [InlineData("1e5")]
    [InlineData("1e7")]
    [InlineData("1e9")]
    public void A_source_acts_once_a_penalty_is_released(string rate) => AssertNear(
        4.5, 1e-3, $"{Plate}equation u_t = laplace(u) + {rate} * step(0.5 - t) * (1 - u) + step(t - 0.5)\ninitial u = 0\nboundary u_n = 0");

    [Fact]
    public void A_penalty_does_not_make_a_pulse_beside_it_look_negligible() => AssertNear(
        1 / (1 - (Math.Exp(-RootPi / 4) / 3)),
        1e-3,
        $"""
        {Plate}let rate = 1e10 * step(0.5 - t) + 50 * exp(-((t - 1.3) / 0.005)^2)
        equation u_t = laplace(u) - rate * u * (u - 1) + 5 * step(t - 0.6) * step(0.7 - t)
        initial u = 1
        boundary u_n = 0
        """);

    [Fact]
    public void A_kink_that_enters_just_before_a_break_puts_in_its_heat() => AssertNear(
        1 / 6.0,
        1e-3,
        $"{Plate}equation u_t = laplace(u) + 1e9 * max(0, t - 1.3 - x) * step(1.301 - t)\ninitial u = 0\nboundary u_n = 0",
        peak: 9); // Of u on the wall as the source ends, rounded down.

    [Fact]
    public void A_sliver_between_two_curves_puts_in_its_heat()
    {
        const string Cap = "step(0.09 - (x - 0.41)^2 - (y - 0.35)^2) * step(y - 0.64999) * step(1 - t)";
        double angle = 2 * Math.Acos(0.29999 / 0.3), area = 0.09 * (angle - Math.Sin(angle)) / 2;

        AssertNear(area, 1e-2, $"{Plate}equation u_t = laplace(u) + {Cap}\ninitial u = 0\nboundary u_n = 0");
    }

    [Fact]
    public void What_rounding_takes_from_a_pole_in_time_is_in_the_estimate()
    {
        _desk.Write("model.fpde", $"{Plate}equation u_t = laplace(u) + abs(t - 1)^(-0.8)\ninitial u = 0\nboundary u_n = 0");

        var run = _desk.Run("run model.fpde --json --tolerance 1e-4 --time-budget 2").Exits(3);

        var estimate = run.Json.GetProperty("errorEstimate");
        double error = Math.Abs(Assert.Single(run.Json.Readings()).U - (5 * (1 + Math.Pow(3, 0.2))));
        Assert.True(estimate.ValueKind == System.Text.Json.JsonValueKind.Null || estimate.GetDouble() >= error);
    }

    [Theory]
    [InlineData("step(t - x) * exp(-((y - 0.3) / 1e-3)^2)", "jump that moves")]
    [InlineData("step(t - 1) * step(1.001 - t) * step(x - 1000*(t - 1))", "jump that moves")]
    [InlineData("sin(1e9 * t)", "more fine detail than can be bounded")]
    [InlineData("1 - 2 * exp(-((u - 1.5) / 1e-6)^2)", "narrow band")]
    [InlineData("1 - 1.5 * step(1e-6 - abs(u - 1.5))", "narrow band")]
    [InlineData("1 - 0.99 * step(1e-6 * (1 + t) - abs(u - 1.5))", "narrow band")]
    [InlineData("1 - 0.99 * step(u - 1.5) * step(1.500001 + 1e-7 * t - u)", "narrow band")]
    [InlineData("1 + if(x < 1e-8, 1e8, 0)", "layer along the rim")]
    [InlineData("cos(t) + 5e6 * max(0, u - 0.99998) * max(0, 3 - u)", "narrow band")]
    [InlineData("if(abs(x - 0.37) < 1e-10, 5e9, 0)", "rounding hides it")]
    [InlineData("if(abs(t - 1.3) < 1e-14, 5e13, 0)", "rounding hides it")]
    [InlineData("1 - 0.9 * exp(-((u - 1.5) / 1e-4)^2)", "narrow band")]
    public void What_cannot_be_followed_is_refused_with_its_cause_and_no_estimate(string term, string cause)
    {
        _desk.Write("model.fpde", $"{Plate}equation u_t = laplace(u) + {term}\ninitial u = 0\nboundary u_n = 0");

        var run = _desk.Run("run model.fpde --json --time-budget 2").Exits(3);

        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run.Json.GetProperty("errorEstimate").ValueKind);
    }

    [Fact]
    public void The_smoothing_that_is_advised_for_a_moving_jump_is_solved()
    {
        _desk.Write("model.fpde", $"{Plate}equation u_t = laplace(u) + 1 - tanh((t - x) / 0.1)\ninitial u = 0\nboundary u_n = 0");

        // The integral of 1 - tanh over time is 2 x + w log(1 + exp(-2 x / w)), and that of the logarithm over x is pi^2 w / 24.
        Assert.Equal(1 + (Math.PI * Math.PI / 2400), Assert.Single(_desk.Run("run model.fpde --json").Exits(0).Json.Readings()).U, 1e-6);
    }

    // The peak of a narrow source is far above its mean, so the error allowed is too; the heat is held to the tolerance itself.
    private void AssertNear(double expected, double tolerance, string model, double? peak = null)
    {
        _desk.Write("model.fpde", Invariant($"{model}\nsolve tolerance = {tolerance}"));

        var found = Assert.Single(_desk.Run("run model.fpde --json").Exits(0).Json.Readings());

        Assert.Equal(expected, found.U, tolerance * (peak ?? expected));
    }
}
