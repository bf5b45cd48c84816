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
    [InlineData("exp(-((t - 5e-28) / 1e-28)^2)", RootPi * 1e-28)]
    [InlineData("(4*x*(1 - x))^(2000 * (1 + t)) * step(1 - t)", 0.016414463)] // The mean in x is a beta function.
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
    [InlineData("atan(1 / (x - 0.43)) - atan(1 / (x - 0.431))", 0.002217382)] // From atan(1 / z) = sign(z) pi / 2 - atan(z).
    [InlineData("1 - exp(-(2e-4 / (x - 0.43))^2)", (2 * RootPi * 2e-4) - (4e-8 / 0.43 / 0.57))]
    [InlineData("1 - 1 / (1 + (2e-4 / (x - 0.43))^2)", (Math.PI * 2e-4) - (4e-8 / 0.43 / 0.57))]
    [InlineData("exp(-(log(x / 1e-3) / 0.3)^2) * 1e-3 / x", RootPi * 3e-4)]
    [InlineData("min(1, (3e-4 / (x - 0.43))^4)", 8e-4)]
    public void A_function_that_levels_off_at_a_pole_keeps_its_detail(string detail, double heat) => AssertNear(
        1 + (100 * heat),
        1e-4,
        $"{Plate}equation u_t = laplace(u) + step(1 - t) * (1 + 100 * ({detail}))\ninitial u = 0\nboundary u_n = 0");

    [Fact]
    public void A_slot_in_a_flux_may_be_written_with_atan() => AssertNear(
        1 + 0.2217382,
        1e-4,
        $"{Plate}equation u_t = laplace(u)\ninitial u = 0\nboundary u_n = 0\n"
            + "boundary on top: u_n = step(1 - t) * (1 + 100 * (atan(1 / (x - 0.43)) - atan(1 / (x - 0.431))))");

    // The bump's integral is 0.44399381617, and it is even about the ring's middle.
    [Fact]
    public void A_ring_of_the_standard_bump_puts_in_all_its_heat() => AssertNear(
        2 * 0.5 * 0.04 * 0.44399381617,
        3e-5,
        "let z = (sqrt(x^2 + y^2) - 0.5) / 0.04\ndomain disk((0, 0), 1)\ntime 0 .. 4\nprobe (0, 0)\ninitial u = 0\nboundary u_n = 0\n"
            + "equation u_t = laplace(u) + step(1 - t) * if(abs(z) < 1, exp(-1 / (1 - z^2)), 0)");

    // Boxes cannot follow a curved pole to rounding, as they do a straight one. Each mean is a quadrature along the radius.
    [Theory]
    [InlineData("50 * (atan(1 / z) - atan(1 / (z - 0.001)))", 0.08991401)]
    [InlineData("min(1, (0.01 / z)^2)", 0.034105493)]
    [InlineData("if(z > 0, exp(-0.05 / z) / z^2, 0)", 19.639969)]
    public void A_pole_on_a_circle_keeps_its_detail(string detail, double mean) => AssertNear(
        1 + mean,
        1e-4,
        "let z = sqrt(x^2 + y^2) - 0.43\ndomain disk((0, 0), 1)\ntime 0 .. 4\nprobe (0, 0)\ninitial u = 0\nboundary u_n = 0\n"
            + $"equation u_t = laplace(u) + step(1 - t) * (1 + {detail})");

    [Theory]
    [InlineData("exp(-((x - 0.37) / 1e-4)^2) * step(t - 1) * step(1.1 - t)", RootPi * 1e-5)]
    [InlineData("if(abs(x - 0.37) < 1e-4, step(1 - t), 0)", 2e-4)]
    [InlineData("exp(-((t - 1.3) / 1e-6)^2) * x", RootPi * 0.5e-6)]
    public void A_flux_puts_in_all_its_heat(string flux, double heat) =>
        AssertNear(heat, 1e-3, $"{Plate}equation u_t = laplace(u)\ninitial u = 0\nboundary on top: u_n = {flux}\nboundary u_n = 0");

    [Fact]
    public void A_sliver_that_shows_for_a_moment_puts_in_its_heat() => AssertNear(
        4 + (8.0 / 15),
        1e-3,
        $"{Plate}equation u_t = laplace(u) + 1 + 1e10 * max(0, 0.5001 - (t - 1.3)^2 - x) * step(x - 0.5)\ninitial u = 0\nboundary u_n = 0");

    [Fact]
    public void A_faint_seed_grows_where_the_rest_of_the_start_decays() => AssertNear(
        RootPi * 2e-9 * Math.Exp(20),
        1e-3,
        "domain rectangle((0, 0), (1, 1))\ntime 0 .. 1\nprobe (0.5, 0.5)\nequation u_t = laplace(u) + 20 * u\nboundary u_n = 0\n"
            + "initial u = cos(2*pi*x) + 1e-6 * exp(-((x - 0.37) / 0.002)^2)");

    // The seed evens out long before it matters, and its mean then grows logistically.
    [Fact]
    public void A_faint_seed_tips_an_unstable_state() => AssertNear(
        1 + (1 / (1 + (Math.Exp(-20) / (1e-10 * Math.PI)))),
        1e-3,
        "domain rectangle((0, 0), (1, 1))\ntime 0 .. 1\nprobe (0.5, 0.5)\nequation u_t = laplace(u) + 20 * (u - 1) * (2 - u)\n"
            + "boundary u_n = 0\ninitial u = 1 + 1e-6 * exp(-((x - 0.37)^2 + (y - 0.6)^2) / 0.01^2)");

    // The seed has evened out by then, and its mean v follows v' = 400 v (1 - v^2) for 0.05.
    [Fact]
    public void A_faint_seed_grows_in_a_brief_pulse() => AssertNear(
        1 + (1 / Math.Sqrt(1 + (Math.Exp(-40) / (Math.PI * 1.5e-9 * 1.5e-9)))),
        1e-3,
        $"{Plate}equation u_t = laplace(u) + if(abs(t - 1.93) < 0.025, 400, 0) * (u - 1) * (1 - (u - 1)^2)\n"
            + "boundary u_n = 0\ninitial u = 1 + 5e-7 * exp(-((x - 0.45) / 0.003)^2)");

    // The logistic curve runs toward 1 and back.
    [Fact]
    public void A_state_that_turns_unstable_is_left() => AssertNear(
        0.5,
        1e-3,
        "domain rectangle((0, 0), (1, 0.25))\ntime 0 .. 2\nprobe (0.5, 0.1)\ninitial u = 0.5\nboundary u_n = 0\n"
            + "equation u_t = laplace(u) + if(t < 1, 20, -20) * u * (1 - u)",
        peak: 1);

    // The first comes within rounding of 1. The others are a Gaussian's height, w^2 / (w^2 + 4 k t), where drift has taken it.
    [Theory]
    [InlineData("laplace(u) + if(t < 0.25, 180, -180) * u * (1 - u)", "0.5", "u_n = 0", 0.5)]
    [InlineData("1e-6 * laplace(u) - u_x", "1 + 0.05 * exp(-((x - 0.2)^2 + (y - 0.1)^2) / 0.001^2)", "u = 1", 1 + (0.05 / 3))]
    [InlineData("1e-5 * laplace(u) - u_x", "1 + 0.03 * exp(-((x - 0.2)^2 + (y - 0.1)^2) / 0.005^2)", "u = 1", 1 + (0.03 / 1.8))]
    public void What_two_rounds_both_lose_is_right_or_refused(string terms, string start, string inlet, double expected)
    {
        _desk.Write(
            "model.fpde",
            $"domain rectangle((0, 0), (1, 0.25))\ntime 0 .. 0.5\nprobe (0.7, 0.1)\nequation u_t = {terms}\ninitial u = {start}\n"
                + $"boundary on left: {inlet}\nboundary u_n = 0");

        var json = _desk.Run("run model.fpde --json --tolerance 1e-2 --time-budget 3").Json;

        if (json.GetProperty("errorEstimate") is { ValueKind: System.Text.Json.JsonValueKind.Number } estimate)
            Assert.Equal(expected, Assert.Single(json.Readings()).U, estimate.GetDouble());
        else
            Assert.Equal("toleranceNotMet", json.GetProperty("status").GetString());
    }

    // Half of the strip's height reaches the probe, and one global basis shows none of it.
    [Fact]
    public void Boundary_elements_refuse_a_wave_from_a_thin_strip()
    {
        _desk.Write(
            "model.fpde",
            "domain rectangle((0, 0), (1, 0.25))\ntime 0 .. 0.3\nequation u_tt = laplace(u)\ninitial u_t = 0\nboundary u_n = 0\n"
                + "initial u = cos(pi*x) + if(0.49 < x < 0.492, 0.01, 0)\nprobe (0.791, 0.1)");

        var run = _desk.Run("run model.fpde --tolerance 3e-3 --method boundary").Exits(3);

        Assert.Contains("A wave carries on", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_band_of_u_that_sweeps_the_domain_is_right_or_refused()
    {
        // By finite differences along x, converged to 3e-6.
        const double Expected = 1.010696;
        _desk.Write("model.fpde", """
            domain rectangle((0, 0), (1, 0.25))
            time 0 .. 1
            equation u_t = 0.5 * laplace(u) + 1 + 200 * exp(-((u - 0.6) / 0.002)^2)
            initial u = 0.1 * cos(pi*x)
            boundary u_n = 0
            probe (0.8, 0.1)
            solve tolerance = 3e-3
            """);

        var json = _desk.Run("run model.fpde --json --time-budget 5").Json;

        var estimate = json.GetProperty("errorEstimate");
        bool isWithheld = estimate.ValueKind == System.Text.Json.JsonValueKind.Null;
        Assert.True(isWithheld || Math.Abs(Assert.Single(json.Readings()).U - Expected) <= estimate.GetDouble());
    }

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

    // A rate of 1 - a f((u - c) / w) holds u where that is 0, or else delays it by the integral of a f / (1 - a f).
    [Theory]
    [InlineData("2 * exp(-((u - 1.5) / 1e-6)^2)", 1.4999991674)]
    [InlineData("1.5 * step(1e-6 - abs(u - 1.5))", 1.499999)]
    [InlineData("0.9 * step(u - 1.5) * step(1.501 - u)", 3.991)]
    [InlineData("0.99 * step(1e-6 * (1 + t) - abs(u - 1.5))", 3.999504951)]
    [InlineData("0.99 * step(u - 1.5) * step(1.500001 + 1e-7 * t - u)", 3.999886149)]
    [InlineData("0.9 * exp(-((u - 1.5) / 1e-4)^2)", 3.999287128)]
    public void A_narrow_band_of_u_acts(string brake, double expected) =>
        AssertNear(expected, 1e-6, $"{Plate}equation u_t = laplace(u) + 1 - {brake}\ninitial u = 0\nboundary u_n = 0");

    // Past its threshold u is driven up to the end of the second factor. The first value is from Runge-Kutta steps of 1e-6.
    [Theory]
    [InlineData("1 + 2e3 * max(0, u - t - (t - 1.3)^2 + 1e-4) * max(0, 5 - u)", 7.70671)]
    [InlineData("cos(t) + 5e6 * max(0, u - 0.99998) * max(0, 3 - u)", 3)]
    public void A_threshold_that_is_only_grazed_acts(string term, double expected) =>
        AssertNear(expected, 1e-4, $"{Plate}equation u_t = laplace(u) + {term}\ninitial u = 0\nboundary u_n = 0");

    // The gradient has the size t everywhere, so the band adds its integral over t.
    [Fact]
    public void A_band_in_two_derivatives_acts() => AssertNear(
        0.877246,
        1e-4,
        """
        domain rectangle((0, 0), (1, 1))
        time 0 .. 1
        equation u_t = laplace(u) + 0.6*x + 0.8*y + 200 * exp(-((u_x^2 + u_y^2 - 0.16) / 4e-4)^2)
        initial u = 0
        boundary u_n = t * (0.6*n_x + 0.8*n_y)
        probe (0.5, 0.5)
        """);

    [Theory]
    [InlineData("exp(12*x)")]
    [InlineData("exp(24*x)")]
    public void A_factor_on_the_whole_equation_hides_no_source(string factor) => AssertNear(
        1 + ((1 + (0.09 * Math.PI)) * (1 - Math.Exp(-16)) / 4),
        1e-3,
        $"""
        {Plate}let source = (1 + 1e4 * exp(-((x - 0.1)^2 + (y - 0.37)^2) / 0.003^2)) * exp(-4*t)
        equation {factor} * u_t = {factor} * laplace(u) + {factor} * source
        initial u = 1
        boundary u_n = 0
        """);

    [Fact]
    public void A_factor_on_the_whole_equation_leaves_a_reaction_as_it_is() =>
        AssertNear(0.2, 1e-6, $"{Plate}equation exp(24*x) * (u_t - laplace(u) + u^2) = 0\ninitial u = 1\nboundary u_n = 0");

    [Fact]
    public void A_huge_late_rate_is_no_blow_up()
    {
        const string Rate = "1e10 * step(t - 3) + 50 * exp(-((t - 1.3) / 0.005)^2)";
        _desk.Write(
            "model.fpde", $"{Plate}equation u_t = laplace(u) - ({Rate}) * u^2\ninitial u = 1\nboundary u_n = 0\nprobe (0, 0) at 2");

        var found = _desk.Run("run model.fpde --json --tolerance 1e-4").Exits(0).Json.Readings();

        Assert.Equal([2, 4], found.Select(value => value.T).Order());
        Assert.All(found, value => Assert.Equal(value.T < 3 ? 1 / (1 + (RootPi / 4)) : 0, value.U, 1e-4));
    }

    [Fact]
    public void A_high_power_of_a_Bessel_function_puts_in_its_heat()
    {
        // The integral of z J0(z)^8 from 0 to infinity is 0.23771, by the midpoint rule on Bessel's integral for J0.
        const string Spot = "besselj(0, sqrt((x - 0.4)^2 + (y - 0.6)^2) / 0.004)^8 * step(1 - t)";

        AssertNear(Math.Tau * 0.004 * 0.004 * 0.23771, 1e-2, $"{Plate}equation u_t = laplace(u) + {Spot}\ninitial u = 0\nboundary u_n = 0");
    }

    // The mean of (1 - r^2)^p on the disk is 1 / (1 + p). The reaction is too slight to matter, but leaves no balance law to check.
    [Theory]
    [InlineData(-0.3, 1e-2)]
    [InlineData(0.02, 1e-5)]
    [InlineData(0.1, 1e-4)]
    public void What_a_rule_loses_at_a_power_law_along_the_rim_is_in_the_estimate(double power, double tolerance)
    {
        _desk.Write("model.fpde", Invariant($"""
            domain disk((0, 0), 1)
            time 0 .. 4
            equation u_t = laplace(u) + (1 - x^2 - y^2)^({power}) * step(1 - t) + 1e-14 * u^2
            initial u = 0
            boundary u_n = 0
            probe (0.1, 0.2)
            solve tolerance = {tolerance}
            """));

        var json = _desk.Run("run model.fpde --json --memory-budget 60").Json;

        Assert.Equal(1 / (1 + power), Assert.Single(json.Readings()).U, json.ErrorEstimate());
        Assert.InRange(json.ErrorEstimate(), 0, 0.01);
    }

    [Fact]
    public void A_drifting_spot_that_is_briefly_on_puts_in_its_heat()
    {
        const string Spot = "1e7 * step(t - 1.3) * step(1.31 - t) * exp(-((x - 0.3 - 1e-4*t)^2 + (y - 0.6)^2) / 1e-6)";

        AssertNear(4 + (Math.PI / 10), 1e-3, $"{Plate}equation u_t = laplace(u) + 1 + {Spot}\ninitial u = 0\nboundary u_n = 0");
    }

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
    public void A_sliver_between_a_moving_kink_and_a_fixed_curve_puts_in_its_heat()
    {
        // At a depth d into the circle the chord is 2 sqrt(0.4 d), to a part in a thousand.
        const string Cap = "1e9 * max(0, 0.701 - 0.001*t - x) * step(0.04 - (x - 0.9)^2 - (y - 0.5)^2)";
        double heat = 1e9 * 2 * Math.Sqrt(0.4) * 4 / 15 * Math.Pow(1e-3, 2.5) / 3.5;

        AssertNear(4 + heat, 1e-2, $"{Plate}equation u_t = laplace(u) + 1 + {Cap}\ninitial u = 0\nboundary u_n = 0");
    }

    [Fact]
    public void A_sliver_in_the_corner_of_a_patch_puts_in_its_heat()
    {
        const string Patch = "step(x - 0.5) * step(y - 0.4) * step(0.8 - x) * step(0.7 - y)", Kink = "max(0, 0.901 - 0.001*t - x - y)";
        _desk.Write("model.fpde", $"{Plate}equation u_t = laplace(u) + 1 + 1e11 * {Kink} * {Patch}\ninitial u = 0\nboundary u_n = 0");

        var run = _desk.Run("run model.fpde --json --tolerance 1e-2 --memory-budget 30");

        // The first rounds are rough, and refused. Without the sliver, u would be 4.
        Assert.Equal(4 + (100 / 24.0), Assert.Single(run.Json.Readings()).U, run.Status == 0 ? 0.08 : 2);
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
    [InlineData("1 - 2 * exp(-((u - 1.5) / 1e-13)^2)", "narrow band")]
    [InlineData("1 + 1e40 * exp(-((t - 5e-40) / 1e-40)^2)", "too soon after t = 0")]
    [InlineData("1 + 1e40 * exp(-((t - 5e-40) / 1e-40)^2 - x)", "too soon after t = 0")]
    [InlineData("1 + 1e50 * step(1e-50 - t)", "too soon after t = 0")]
    [InlineData("if(x^2 + y^2 < 0.25, besselj(-0.9, 0.25 - x^2 - y^2), 0)", "becomes infinite")]
    [InlineData("x^(-1.7)", "becomes infinite near (0, ")]
    [InlineData("if(x^2 + y^2 < 0.25, (0.25 - x^2 - y^2)^(-0.9), 0)", "becomes infinite")]
    [InlineData("1 + 1e-3 * ((x - 0.3)^2 + (y - 0.6)^2)^(-0.995)", "becomes infinite near (0.3, 0.6)")]
    [InlineData("if(abs(x - 0.37) < 1e-10, 5e9, 0)", "rounding hides it")]
    [InlineData("atan(1 / (x - t))", "a jump that moves")]
    [InlineData("sqrt((x - 0.43)^2 + (x - 0.43)^4) / (x - 0.43)", "where a quotient changes its sign")]
    [InlineData("if(abs(t - 1.3) < 1e-14, 5e13, 0)", "rounding hides it")]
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
