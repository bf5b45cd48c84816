using FracBem.Functions;
using static System.FormattableString;

namespace FracBem.EndToEnd.Tests;

/// <summary>The digits asked for, or a plain refusal, on models that are hard in different ways.</summary>
public sealed class PromiseTests : IDisposable
{
    private const string Square = "domain rectangle((0, 0), (1, 1))\ntime 0 .. 1\n";

    /// <summary>A solution of the equation itself, so that nothing is manufactured.</summary>
    private const string Mode = """
        let mode = ml(0.7, -5 * t^0.7) * sin(x + 1) * cos(2*y)
        time 0 .. 1
        equation D[0.7](u) = laplace(u)
        initial u = mode
        boundary u = mode

        """;

    private const string Resonant =
        "domain disk((0, 0), 1)\ntime 0 .. 1\nequation D[0.7](u) = laplace(u)\ninitial u = x\nboundary u_n = u\n";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("example1a", "--tolerance 5e-9 --set alpha=0.5", "u", 2.65e-6)]
    [InlineData("example1a", "--tolerance 5e-9 --set alpha=0.75", "u", 3.67e-6)]
    [InlineData("example1b", "--tolerance 5e-9", "u", 1.15e-6)]
    [InlineData("example2", "--tolerance 5e-9", "u", 9.87e-7)]
    [InlineData("example3", "--tolerance 5e-9 --set alpha=1.1", "u", 7.25e-5)]
    [InlineData("example3", "--tolerance 5e-9 --set alpha=1.6", "u", 8.88e-7)]
    [InlineData("example3", "--tolerance 5e-9 --set alpha=1.9", "u", 3.77e-6)]
    [InlineData("example4", "--tolerance 1e-7 --set alpha=1.1", "u", 3.78e-4)]
    [InlineData("example4", "--tolerance 1e-7 --set alpha=1.4", "u", 2.08e-4)]
    [InlineData("example4", "--tolerance 1e-7 --set alpha=1.7", "u", 1.75e-4)]
    [InlineData("example4", "--tolerance 1e-7 --set alpha=1.9", "u", 2.14e-4)]
    [InlineData("example5", "--tolerance 1e-8", "u", 7.72e-4)]
    [InlineData("example5", "--tolerance 1e-8", "u_x", 7.86e-4)]
    [InlineData("example5", "--tolerance 1e-8", "u_xy", 7.03e-4)]
    public void The_papers_best_printed_error_is_beaten_a_hundredfold(string example, string options, string quantity, double printed)
    {
        var json = _desk.Run($"run \"{Repository.PathOf($"examples/paper/{example}.fpde")}\" --json {options}").Exits(0).Json;

        Assert.InRange(json.Number("errors", quantity, "rms"), 0, printed / 100);
    }

    [Fact]
    public void A_jagged_outline_of_200_vertices_is_solved()
    {
        var random = new Random(1);
        var vertices = Enumerable.Range(0, 200).Select(k => (Angle: Math.Tau * k / 200, Radius: 1 + (0.05 * random.NextDouble())))
            .Select(v => Invariant($"({v.Radius * Math.Cos(v.Angle)}, {v.Radius * Math.Sin(v.Angle)})"));

        AssertSolves($"{Mode}domain polygon({string.Join(", ", vertices)})\nprobe (0.1, 0.2), (0.9, 0) at 0.1, 1", ModeAt, 1e-6);
    }

    [Fact]
    public void A_plate_with_20_holes_is_solved()
    {
        var holes =
            Enumerable.Range(0, 20).Select(k => Invariant($"hole disk(({0.1 + (0.2 * (k % 5))}, {0.125 + (0.25 * (k / 5))}), 0.03)\n"));

        AssertSolves(
            $"{Mode}domain rectangle((0, 0), (1, 1))\n{string.Concat(holes)}probe (0.2, 0.25), (0.8, 0.77) at 0.1, 1", ModeAt, 1e-6);
    }

    [Fact]
    public void The_middle_of_a_long_heated_channel_behaves_as_a_slab()
    {
        static double Slab(Reading at) => (at.Y * (1 - at.Y) / 2) - Odd().Sum(k =>
            4 / (k * k * k) * Math.Sin(k * at.Y) * Special.MittagLeffler(0.7, 1, -k * k * Math.Pow(at.T, 0.7)));

        AssertSolves(
            """
            domain rectangle((0, 0), (50, 1))
            time 0 .. 1
            equation D[0.7](u) = laplace(u) + 1
            initial u = 0
            boundary u = 0
            probe (25, 0.5), (20, 0.1) at 0.1, 1
            """,
            Slab,
            1e-6 * 0.12);
    }

    [Theory]
    [InlineData("exp(-r2 / 0.001^2) / 0.001^2", 1e-6)]
    [InlineData("exp(-((x - 0.313) / 0.001)^2) * exp(-((y - 0.61) / 0.001)^2) / 0.001^2", 1e-5)]
    [InlineData("100001 * (1 - r2)^100000", 1e-5)]
    [InlineData("if(r2 < 0.003^2, 1 / 0.003^2, 0)", 1e-4)]
    public void A_source_far_narrower_than_the_first_samples_is_not_missed(string source, double tolerance)
    {
        // By t = 2 the transient is below 1e-16, and outside it the needle acts as a point source of strength pi.
        static double Steady(Reading at) => Enumerable.Range(1, 100).Select(n => n * Math.PI).Sum(k =>
            Math.Tau * Math.Sin(k * 0.313) * Math.Sin(k * at.X) * Math.Sinh(k * at.Y) * Math.Sinh(k * (1 - 0.61)) / (k * Math.Sinh(k)));

        AssertSolves(
            Invariant($"""
            let r2 = (x - 0.313)^2 + (y - 0.61)^2
            solve tolerance = {tolerance}
            domain rectangle((0, 0), (1, 1))
            time 0 .. 2
            equation u_t = laplace(u) + {source}
            initial u = 0
            boundary u = 0
            probe (0.6, 0.3), (0.3, 0.45)
            """),
            Steady,
            tolerance * 2);
    }

    [Fact]
    public void A_pulse_written_as_a_high_power_is_not_missed()
    {
        // Wallis's integral over a whole period.
        double integral = Enumerable.Range(1, 50000).Aggregate(1.0, (product, k) => product * ((2 * k) - 1) / (2 * k));

        AssertSolves(
            Square + "equation u_t = laplace(u) + sin(pi * (t + 0.13))^100000\ninitial u = 0\nboundary u_n = 0\nprobe (0.5, 0.5)",
            _ => integral,
            1e-6 * integral);
    }

    [Fact]
    public void A_step_in_the_initial_value_is_integrated_exactly()
    {
        static double Cosines(Reading at) => 0.3 + Enumerable.Range(1, 60).Select(n => n * Math.PI).Sum(k =>
            2 * Math.Sin(0.3 * k) / k * Math.Cos(k * at.X) * Math.Exp(-k * k * at.T));

        AssertSolves(
            Square + "equation u_t = laplace(u)\ninitial u = step(0.3 - x)\nboundary u_n = 0\nprobe (0.3, 0.5), (0.8, 0.2) at 0.02, 1",
            Cosines,
            1e-6);
    }

    [Fact]
    public void An_insulated_plate_keeps_its_mean_for_a_trillion_diffusion_times() => AssertSolves(
        "domain rectangle((0, 0), (1, 1))\ntime 0 .. 1e12\nequation u_t = laplace(u)\ninitial u = exp(x) * y\nboundary u_n = 0",
        _ => (Math.E - 1) / 2,
        1e-6 * Math.E);

    [Fact]
    public void Errors_made_long_before_a_near_blow_up_are_kept_small() => AssertSolves(
        "domain disk((0, 0), 1)\ntime 0 .. 0.9999\nequation u_t = laplace(u) + u^2\ninitial u = 1\nboundary u_n = 0\nprobe (0, 0)",
        at => 1 / (1 - at.T),
        1e-6 * 1e4);

    [Fact]
    public void A_reaction_that_is_switched_on_and_off_is_solved() => AssertSolves(
        Square + "equation u_t = laplace(u) - step(t - 0.3) * step(0.7 - t) * u\ninitial u = 1\nboundary u_n = 0\n"
            + "probe (0.5, 0.5) at 0.7, 1",
        _ => Math.Exp(-0.4),
        1e-6);

    [Theory]
    [InlineData("300 + step(x - 0.4)", 300.98733)]
    [InlineData("1 + 0.003 * cos(40*pi*x) * cos(40*pi*y)", 1.00067599)]
    public void Detail_that_has_not_yet_diffused_is_resolved_or_refused_but_never_passed_over(string initial, double expected)
    {
        // The first is erfc's front, and the second one mode.
        _desk.Write("model.fpde", Square + $"equation u_t = 1e-5 * laplace(u)\ninitial u = {initial}\nboundary u_n = 0\nprobe (0.41, 0.5)");

        var run = _desk.Run("run model.fpde --json --tolerance 1e-4 --memory-budget 50");

        double limit = run.Status == 0 ? 1e-4 * expected : run.Exits(3).Json.ErrorEstimate();
        Assert.Equal(expected, Assert.Single(run.Json.Readings()).U, limit);
    }

    [Fact]
    public void A_sudden_start_is_resolved_while_its_layer_is_still_thin()
    {
        static double Slab(double x, double t) => Odd().Sum(k => 4 / k * Math.Sin(k * x) * Math.Exp(-k * k * t));

        AssertSolves(
            Square + "equation u_t = laplace(u)\ninitial u = 1\nboundary u = 0\nprobe (0.5, 0.5), (0.05, 0.3) at 0.002",
            at => Slab(at.X, at.T) * Slab(at.Y, at.T),
            1e-6);
    }

    [Fact]
    public void A_resonance_of_the_boundary_elements_is_left_to_cells() => AssertSolves(Resonant, at => at.X, 1e-6);

    [Fact]
    public void A_solution_that_really_grows_is_solved()
    {
        static double Growth(double t) => Special.MittagLeffler(0.9, 1, (30 - (2 * Math.PI * Math.PI)) * Math.Pow(t, 0.9));

        AssertSolves(
            Square + "equation D[0.9](u) = laplace(u) + 30*u\ninitial u = sin(pi*x) * sin(pi*y)\nboundary u = 0\n"
                + "probe (0.5, 0.5) at 0.5, 1",
            at => Growth(at.T),
            1e-6 * Growth(1));
    }

    [Theory]
    [InlineData(Square + "equation u_t = laplace(u) + exp(-((x + y - 0.9) / 1e-4)^2)\ninitial u = 0\nboundary u = 0", "too thin")]
    [InlineData(Square + "equation u_t = laplace(u) + 1 - 2 * exp(-((u - 1.5) / 1e-14)^2)\ninitial u = 1\nboundary u_n = 0", "band")]
    [InlineData(Square + "equation u_t = laplace(u) + step(t - 0.3 - 0.01*x)\ninitial u = 0\nboundary u_n = 0", "jump that moves")]
    [InlineData(Square + "equation u_t = laplace(u) + u^2\ninitial u = 2\nboundary u_n = 0", "blows up at about t = 0.5")]
    [InlineData(Resonant + "solve method = boundary", "Robin")]
    public void What_cannot_be_vouched_for_exits_3_and_says_why(string model, string cause)
    {
        _desk.Write("model.fpde", model);

        Assert.Contains(cause, _desk.Run("run model.fpde").Exits(3).Error, StringComparison.Ordinal);
    }

    private static IEnumerable<double> Odd() => Enumerable.Range(0, 400).Select(n => ((2 * n) + 1) * Math.PI);

    private static double ModeAt(Reading at) =>
        Special.MittagLeffler(0.7, 1, -5 * Math.Pow(at.T, 0.7)) * Math.Sin(at.X + 1) * Math.Cos(2 * at.Y);

    private void AssertSolves(string model, Func<Reading, double> exact, double limit)
    {
        _desk.Write("model.fpde", model);

        var found = _desk.Run("run model.fpde --json").Exits(0).Json.Readings();

        Assert.NotEmpty(found);
        Assert.All(found, value => Assert.Equal(exact(value), value.U, limit));
    }
}
