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
    [InlineData("step(t - x) * exp(-((y - 0.3) / 1e-3)^2)", "jump that moves")]
    [InlineData("step(t - 1) * step(1.001 - t) * step(x - 1000*(t - 1))", "jump that moves")]
    [InlineData("sin(1e9 * t)", "more fine detail than can be bounded")]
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

        // The integral of 1 - tanh over time is x + w log(1 + exp(-2 x / w)), and that of the logarithm over x is pi^2 w / 24.
        Assert.Equal(0.5 + (Math.PI * Math.PI / 2400), Assert.Single(_desk.Run("run model.fpde --json").Exits(0).Json.Readings()).U, 1e-6);
    }

    // The peak of a narrow source is far above its mean, so the error allowed is too; the heat is held to the tolerance itself.
    private void AssertNear(double expected, double tolerance, string model, double? peak = null)
    {
        _desk.Write("model.fpde", Invariant($"{model}\nsolve tolerance = {tolerance}"));

        var found = Assert.Single(_desk.Run("run model.fpde --json").Exits(0).Json.Readings());

        Assert.Equal(expected, found.U, tolerance * (peak ?? expected));
    }
}
