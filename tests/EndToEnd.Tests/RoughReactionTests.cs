using FracBem.Functions;

namespace FracBem.EndToEnd.Tests;

/// <summary>Reactions that jump, are infinitely steep or end at some value of u.</summary>
public sealed class RoughReactionTests : IDisposable
{
    private const string Square = "domain rectangle((0, 0), (1, 1))\n";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("u_t = laplace(u) - max(u, 0)^0.3", 0.3)]
    [InlineData("u_t = laplace(u) - sqrt(abs(u)) * sign(u)", 0.5)]
    [InlineData("laplace(u) - u_t - sqrt(u) = 0", 0.5)]
    [InlineData("u_t = laplace(u) - step(u)", 0)]
    public void A_reactant_is_used_up_and_stays_so(string equation, double order) => AssertSolves(
        $"time 0 .. 3\nequation {equation}\ninitial u = 1\nboundary u_n = 0\nprobe (0.5, 0.5) at 0.7, 3",
        at => Math.Pow(Math.Max(0, 1 - ((1 - order) * at.T)), 1 / (1 - order)),
        1e-5);

    [Fact]
    public void A_tank_fills_to_a_level_that_is_no_round_number() => AssertSolves(
        "time 0 .. 3\nequation u_t = laplace(u) + sqrt(0.7 - u)\ninitial u = 0\nboundary u_n = 0\nprobe (0.5, 0.5) at 1, 3",
        at => 0.7 - Math.Pow(Math.Max(0, Math.Sqrt(0.7) - (at.T / 2)), 2),
        1e-5,
        peak: 0.7);

    [Fact]
    public void Uptake_with_memory_holds_u_at_zero() => AssertSolves(
        "time 0 .. 3\nequation D[0.6](u) = laplace(u) - 0.7 * step(u)\ninitial u = 1\nboundary u_n = 0\nprobe (0.5, 0.5) at 1, 3",
        at => Math.Max(0, 1 - (0.7 * Math.Pow(at.T, 0.6) / Special.Gamma(1.6))),
        1e-4);

    // The values before extinction are from finite differences on 400 intervals, with the reaction integrated exactly.
    [Fact]
    public void A_start_that_is_not_uniform_dies_out_from_one_side() => AssertSolves(
        "time 0 .. 3\nequation u_t = 0.1 * laplace(u) - sqrt(u)\ninitial u = (1 + cos(pi*x)) / 2\nboundary u_n = 0\n"
            + "probe (0.1, 0.3), (0.9, 0.5) at 1.2, 3",
        at => at.T > 2 ? 0 : at.X < 0.5 ? 0.046096 : 0.001148,
        1e-4);

    [Fact]
    public void A_dead_core_forms_between_two_fed_sides() => AssertSolves(
        "time 0 .. 3\nequation u_t = laplace(u) - 100 * sqrt(max(u, 0))\ninitial u = 1\nboundary on left, right: u = 1\nboundary u_n = 0\n"
            + "probe (0.1, 0.3), (0.5, 0.5)",
        at => Math.Pow(Math.Max(0, 1 - (at.X / Math.Sqrt(0.12))), 4),
        5e-3);

    [Fact]
    public void Saturating_uptake_does_not_step_over_its_pole()
    {
        _desk.Write(
            "model.fpde",
            Square + "time 0 .. 3\nequation u_t = 0.1 * laplace(u) - u / (1e-9 + u)\ninitial u = 1 + cos(pi*x) / 2\nboundary u_n = 0\n"
                + "probe (0.5, 0.5)");

        var json = _desk.Run("run model.fpde --json --tolerance 1e-2 --memory-budget 10 --time-budget 10").Json;

        Assert.Equal(0, Assert.Single(json.Readings()).U, 1e-2);
    }

    [Theory]
    [InlineData("-sqrt(u) - 1", "passes u = 0, beyond which the equation is not defined")]
    [InlineData("1 / (1.9 - u)", "t = 0.405")]
    public void A_solution_that_ends_is_not_carried_on_nor_said_to_blow_up(string reaction, string cause)
    {
        _desk.Write("model.fpde", Square + $"time 0 .. 3\nequation u_t = laplace(u) + ({reaction})\ninitial u = 1\nboundary u_n = 0");

        string told = _desk.Run("run model.fpde --tolerance 1e-4").Exits(3).Error;

        Assert.Contains(cause, told, StringComparison.Ordinal);
        Assert.DoesNotContain("blow", told, StringComparison.Ordinal);
    }

    private void AssertSolves(string model, Func<Reading, double> exact, double tolerance, double peak = 1)
    {
        _desk.Write("model.fpde", Square + model);

        var found = _desk.Run(FormattableString.Invariant($"run model.fpde --json --tolerance {tolerance}")).Exits(0).Json.Readings();

        Assert.NotEmpty(found);
        Assert.All(found, value => Assert.Equal(exact(value), value.U, tolerance * peak));
    }
}
