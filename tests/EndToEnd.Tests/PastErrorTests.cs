using FracBem.Functions;
using static System.FormattableString;

namespace FracBem.EndToEnd.Tests;

/// <summary>Errors made before a report, by a rough start, a jump or a brief source, count for as long as they last.</summary>
public sealed class PastErrorTests : IDisposable
{
    private const string Strip = "domain rectangle((0, 0), (1, 0.1))\ntime 0 .. 1\n";

    /// <summary>A steady slope gives u a range, beside which a detail of a few tolerances barely moves the rounds.</summary>
    private const string Slope = Strip + "initial u = 1 - x\nsolve tolerance = 1e-3\n";

    private const string SlopeByFluxes = Slope + "boundary on left: u_n = 1\nboundary on right: u_n = -1\nboundary u_n = 0\n";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData(1, "u", 0.5, 5e-6)]
    [InlineData(0.5, "u_n", 0, 2e-4)]
    public void A_box_spreads_along_a_strip(double order, string atEnds, double modeShift, double tolerance)
    {
        double Exact(Reading at) => Enumerable.Range(0, 2000).Select(n => (n + modeShift) * Math.PI).Sum(k => k == 0
            ? 0.2
            : 2 * Math.Sin(0.2 * k) / k * Math.Cos(k * at.X) * Special.MittagLeffler(order, 1, -k * k * Math.Pow(at.T, order)));

        AssertSolved(
            Invariant($"""
                domain rectangle((-1, 0), (1, 0.2))
                time 0 .. 1
                equation D[{order}](u) = laplace(u)
                initial u = if(abs(x) < 0.2, 1, 0)
                boundary on left: {atEnds} = 0
                boundary on right: {atEnds} = 0
                boundary u_n = 0
                probe (0, 0.1), (0.5, 0.1) at 0.01, 1
                solve tolerance = {tolerance}
                """),
            Exact,
            tolerance);
    }

    [Fact]
    public void A_hot_disk_cut_by_the_rim_spreads_through_a_sealed_plate()
    {
        const double Radius = 0.25;
        static double Transform(double k) => k == 0 ? Math.PI * Radius * Radius : Math.Tau * Radius * Special.BesselJ(1, k * Radius) / k;

        AssertSolved(
            """
            domain rectangle((0, 0), (1, 1))
            time 0 .. 1
            equation u_t = laplace(u)
            initial u = if((x - 0.4)^2 + y^2 < 0.25^2, 1, 0)
            boundary u_n = 0
            probe (0.3, 0.1), (0.8, 0.1) at 0.01, 1
            solve tolerance = 1e-5
            """,
            at => CosineSeries(at, 0, (p, q) =>
                Math.Cos(0.4 * p) * Transform(double.Hypot(p, q)) / 2 * Math.Exp(-((p * p) + (q * q)) * at.T)),
            1e-5);
    }

    [Fact]
    public void A_brief_flux_through_a_patch_is_right_after_it_has_spread()
    {
        static double Amplitude(double p, double rate, double t) =>
            100 * (p == 0 ? 0.2 : (Math.Sin(0.5 * p) - Math.Sin(0.3 * p)) / p)
            * (Math.Exp(-rate * (t - 0.21)) - Math.Exp(-rate * (t - 0.2))) / rate;

        AssertSolved(
            """
            domain rectangle((0, 0), (1, 1))
            time 0 .. 1
            equation u_t = laplace(u)
            initial u = 0
            boundary on top: u = 0
            boundary on bottom: u_n = 100 * step(x - 0.3) * step(0.5 - x) * step(t - 0.2) * step(0.21 - t)
            boundary u_n = 0
            probe (0.4, 0.1), (0.8, 0.5) at 0.3, 1
            solve tolerance = 1e-5
            """,
            at => CosineSeries(at, 0.5, (p, q) => Amplitude(p, (p * p) + (q * q), at.T)),
            3e-5);
    }

    [Theory]
    [InlineData("1", 0, "0.0001")]
    [InlineData("step(t - 0.5)", 0.5, "0.1, 0.2, 0.3, 0.4, 0.45, 0.5001, 0.9, 0.95, 1")]
    [InlineData("(1 + tanh((t - 0.5) / 1e-7)) / 2", 0.5, "0.5001")]
    public void The_layer_just_after_a_jump_on_the_rim_counts(string rise, double start, string times) => AssertSolvedOrCovered(
        Slope + $"""
            equation u_t = 1e-4 * laplace(u)
            boundary on left: u = 1 + 0.004 * {rise}
            boundary on right: u = 0
            boundary u_n = 0
            probe (0.0003, 0.05) at {times}
            """,
        at => 1 - at.X + (at.T > start ? 0.004 * Special.Erfc(at.X / Math.Sqrt(4e-4 * (at.T - start))) : 0));

    [Fact]
    public void Fine_detail_in_an_initial_velocity_counts() => AssertSolvedOrCovered(
        SlopeByFluxes + "equation u_tt = 1e-6 * laplace(u)\ninitial u_t = 0.0012 * cos(140*pi*x)\nprobe (0.5, 0.05) at 1",
        at => 1 - at.X + (0.0012 * Math.Cos(140 * Math.PI * at.X) * Math.Sin(0.14 * Math.PI * at.T) / (0.14 * Math.PI)));

    [Fact]
    public void Fine_detail_that_a_brief_source_left_among_other_switches_counts()
    {
        double rate = 1e-7 * Math.Pow(140 * Math.PI, 2);

        AssertSolvedOrCovered(
            SlopeByFluxes + """
                let detail = 1.2 * cos(140*pi*x) * step(t - 0.2) * step(0.201 - t)
                equation u_t = 1e-7 * laplace(u) + detail + step(t - 0.25) * step(0.3 - t) - step(t - 0.4) * step(0.45 - t)
                probe (0.5, 0.05) at 1
                """,
            at => 1 - at.X
                + (1.2 * Math.Cos(140 * Math.PI * at.X) * (Math.Exp(-rate * (at.T - 0.201)) - Math.Exp(-rate * (at.T - 0.2))) / rate));
    }

    /// <summary>On the unit square. A shift of 0.5 gives the modes that vanish on top.</summary>
    private static double CosineSeries(Reading at, double shift, Func<double, double, double> moment)
    {
        const int Modes = 24;
        static double Mode(double k, double x) => (k == 0 ? 1 : 2) * Math.Cos(k * x);
        var modes = Enumerable.Range(0, Modes);
        return modes.SelectMany(_ => modes, (m, n) => (P: m * Math.PI, Q: (n + shift) * Math.PI))
            .Sum(k => Mode(k.P, at.X) * Mode(k.Q, at.Y) * moment(k.P, k.Q));
    }

    private void AssertSolved(string model, Func<Reading, double> exact, double limit)
    {
        _desk.Write("model.fpde", model);

        var found = _desk.Run("run model.fpde --json").Exits(0).Json.Readings();

        Assert.NotEmpty(found);
        Assert.All(found, value => Assert.Equal(exact(value), value.U, limit));
    }

    // The budget leaves room for the few coarse rounds that agree with each other.
    private void AssertSolvedOrCovered(string model, Func<Reading, double> exact)
    {
        _desk.Write("model.fpde", model);

        var json = _desk.Run("run model.fpde --json --memory-budget 40").Json;

        if (json.GetProperty("errorEstimate").ValueKind == System.Text.Json.JsonValueKind.Null)
        {
            Assert.Equal("toleranceNotMet", json.GetProperty("status").GetString());
            return;
        }

        double limit = json.GetProperty("status").GetString() == "toleranceMet" ? json.Number("tolerance") : json.Number("errorEstimate");
        Assert.NotEmpty(json.Readings());
        Assert.All(json.Readings(), value => Assert.Equal(exact(value), value.U, limit));
    }
}
