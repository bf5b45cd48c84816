using System.Text.RegularExpressions;

namespace FracBem.EndToEnd.Tests;

/// <summary>Unstable states, and the truth of a refusal: its estimate, its cause and its advice.</summary>
public sealed class RefusalTests : IDisposable
{
    private const string Insulated = "domain rectangle((0, 0), (1, 1))\nboundary u_n = 0\n";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    public void A_front_that_invades_an_unstable_state_is_neither_understated_nor_said_to_blow_up(int megabytes)
    {
        static double Wave(Reading at) => Math.Pow(1 + Math.Exp((at.X / Math.Sqrt(6)) - (5 * at.T / 6)), -2);
        _desk.Write("model.fpde", FisherWave(20));

        var run = _desk.Run($"run model.fpde --json --memory-budget {megabytes}");

        Assert.DoesNotContain("blow", run.Error, StringComparison.Ordinal);
        double limit = run.Status == 0 ? 1e-2 : run.Exits(3).Json.ErrorEstimate();
        if (double.IsFinite(limit))
            Assert.All(run.Json.Readings(), value => Assert.Equal(Wave(value), value.U, limit));
    }

    [Theory]
    [InlineData("100", "1e-12", 100)]
    [InlineData("100 * tanh(20 * (t - 1)) * (1 + tanh(20 * (t - 1)))", "1e-7", 3)]
    public void A_seed_far_below_the_tolerance_decides_where_u_settles(string rate, string seed, int end)
    {
        _desk.Write(
            "model.fpde",
            Insulated + $"time 0 .. {end}\nequation u_t = laplace(u) + {rate} * u * (1 - u) * (u - 0.5)\ninitial u = 0.5 + {seed}\n"
                + "probe (0.5, 0.5)");

        Assert.Equal(1, Assert.Single(_desk.Run("run model.fpde --json --tolerance 1e-3").Exits(0).Json.Readings()).U, 1e-3);
    }

    [Fact]
    public void Errors_that_saturate_at_one_value_do_not_pass_for_agreement()
    {
        _desk.Write(
            "model.fpde",
            "domain disk((0, 0), 1)\ntime 0 .. 10\nequation u_t = laplace(u) + 10 * sin(u - 1)\ninitial u = 1\nboundary u_n = 0\n"
                + "probe (0.5, 0.5)");

        var run = _desk.Run("run model.fpde --json --tolerance 1e-2 --memory-budget 60");

        Assert.Equal(1, Assert.Single(run.Json.Readings()).U, run.Status == 0 ? 1e-2 : run.Exits(3).Json.ErrorEstimate());
    }

    [Fact]
    public void Exponential_growth_is_not_called_a_blow_up()
    {
        _desk.Write("model.fpde", Insulated + "time 0 .. 1\nequation u_t = laplace(u) + 1000 * u\ninitial u = 1");

        Assert.Contains("too large to compute with", _desk.Run("run model.fpde --tolerance 1e-4").Exits(3).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--tolerance 1e-15")]
    [InlineData("--tolerance 1e-11 --memory-budget 12 --method boundary")]
    public void The_tolerance_that_is_advised_is_met(string options)
    {
        _desk.Write("model.fpde", Insulated + "time 0 .. 0.1\nequation D[0.7](u) = laplace(u)\ninitial u = cos(pi*x) * cos(pi*y)");

        var advice = Regex.Match(_desk.Run($"run model.fpde {options}").Exits(3).Error, @"a tolerance of (\S+)\.");

        Assert.True(advice.Success);
        _desk.Run($"run model.fpde {Regex.Replace(options, @"1e-\d+", advice.Groups[1].Value)}").Exits(0);
    }

    [Fact]
    public void The_earlier_end_time_that_is_advised_is_reached()
    {
        _desk.Write("long.fpde", FisherWave(20));
        _desk.Write("short.fpde", FisherWave(5));

        Assert.Contains("an earlier end time", _desk.Run("run long.fpde --memory-budget 20").Exits(3).Error, StringComparison.Ordinal);
        _desk.Run("run short.fpde").Exits(0);
    }

    [Fact]
    public void An_estimate_that_is_withheld_is_shown_as_unknown()
    {
        _desk.Write("model.fpde", FisherWave(20));

        var run = _desk.Run("run model.fpde --memory-budget 10 --out report.html").Exits(3);

        Assert.Contains("the error is not known", run.Output, StringComparison.Ordinal);
        Assert.Contains("The error is not known", File.ReadAllText("report.html"), StringComparison.Ordinal);
    }

    private static string FisherWave(int end) => $"""
        domain rectangle((-20, 0), (80, 10))
        time 0 .. {end}
        let wave = (1 + exp(x/sqrt(6) - 5*t/6))^(-2)
        equation u_t = laplace(u) + u*(1 - u)
        initial u = wave
        boundary on left, right: u = wave
        boundary u_n = 0
        probe (20, 5), (40, 5), (45, 5)
        solve tolerance = 0.01
        """;
}
