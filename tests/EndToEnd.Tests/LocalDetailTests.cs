using System.Numerics;
using FracBem.Functions;
using static System.FormattableString;

namespace FracBem.EndToEnd.Tests;

/// <summary>Layers, strips, moving spots and large outlines, which the solver hands to cells.</summary>
public sealed class LocalDetailTests : IDisposable
{
    private const string Raised = "time 0 .. 1\ninitial u = 0\nboundary on left: u = 1\nboundary on right: u = 0\nboundary u_n = 0\n";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void A_strip_may_be_far_longer_than_it_is_wide() => AssertSolves(
        Raised + "domain rectangle((0, 0), (1, 1e-5))\nequation D[0.4](u) = laplace(u)\nprobe (0.1, 0), (0.7, 5e-6) at 0.01, 1",
        at => new Slab(new Layer(1, 1, 0.4)).At(at.X, at.T),
        1e-6);

    [Fact]
    public void Drift_may_press_a_thin_layer_against_the_rim() => AssertSolves(
        Raised + "domain rectangle((0, 0), (1, 1))\nequation D[0.5](u) = 1e-5 * laplace(u) - u_x\nprobe (0.5, 0.5), (0.99999, 0.2)",
        at => new Slab(new Layer(1, 1e-5, 0.5, Speed: 1)).At(at.X, at.T),
        1e-6);

    [Fact]
    public void A_reaction_may_keep_u_in_a_skin_along_a_curved_rim()
    {
        // So far inside the asymptotic range of I0, two terms of its expansion leave under 1e-9.
        static Complex Scaled(Complex z) => (1 + (1 / (8 * z))) / Complex.Sqrt(z);
        static Complex Transform(double r, Complex s) =>
            Complex.Sqrt(Complex.Sqrt(s) + 1) / 1e-3 is var q ? Complex.Exp(q * (r - 1)) * Scaled(q * r) / Scaled(q) / s : 0;

        AssertSolves(
            "domain disk((0, 0), 1)\ntime 0 .. 1\nequation D[0.5](u) = 1e-6 * laplace(u) - u\ninitial u = 0\nboundary u = 1\n"
                + "probe (0.9995, 0), (-0.6, 0.798) at 0.1, 1",
            at => Slab.Invert(s => Transform(double.Hypot(at.X, at.Y), s), at.T),
            1e-6);
    }

    // Each layer is far thinner than the domain, so its height at the wall is that in a half-space.
    [Theory]
    [InlineData("2e10 * u_t = div(2 * grad(u))", "283", "2 * u_n = 2e5", 1, 1e-3, 283 + 1.1283791670955126, 284)]
    [InlineData("u_t = 1e-9 * laplace(u)", "max(0, x - 0.4)", "u_n = 1", 0.4, 1e-6, 1.7841241161527712e-5, 0.6)]
    [InlineData("u_t = 1e-10 * laplace(u)", "x", "u_n = 0", 1, 1e-6, 1 - 1.1283791670955126e-5, 1)]
    [InlineData("u_t = 1e-6 * laplace(u)", "1", "u_n = 10 * step(t - 0.9999)", 1, 1e-5, 1 + 1.1283791670955126e-4, 1)]
    public void A_flux_raises_a_layer_however_thin(
        string equation, string start, string right, double x, double tolerance, double expected, double peak) => AssertSolves(
        Invariant($"domain rectangle((0, 0), (1, 1))\ntime 0 .. 1\nequation {equation}\ninitial u = {start}\nboundary on right: {right}\n")
            + Invariant($"boundary u_n = 0\nprobe ({x}, 0.5)\nsolve tolerance = {tolerance}, method = cells"),
        _ => expected,
        tolerance * peak);

    [Theory]
    [InlineData(1e6, 1e-3)]
    [InlineData(1e9, 1e-6)]
    public void A_material_of_great_capacity_still_yields_at_its_face(double capacity, double tolerance) => AssertSolves(
        Raised + Invariant($"domain rectangle((0, 0), (1, 1))\nequation if(x > 0.6, {capacity}, 1) * u_t = laplace(u)\n")
            + Invariant($"probe (0.3, 0.5), (0.55, 0.5)\nsolve tolerance = {tolerance}"),
        at => new Slab(new Layer(0.6, 1, 1), new Layer(0.4, 1, 1, Storage: capacity)).At(at.X, at.T),
        tolerance);

    [Fact]
    public void A_source_packed_against_the_rim_acts_as_a_flux() => AssertSolves(
        "domain rectangle((0, 0), (1, 1))\ntime 0 .. 2\nequation u_t = laplace(u) + if(x < 1e-8, 1e8, 0)\ninitial u = 0\nboundary u_n = 0",
        at => at.T + (Math.Pow(1 - at.X, 2) / 2) - (1.0 / 6),
        2e-6);

    [Fact]
    public void A_spot_that_moves_leaves_its_trail()
    {
        // The rim is too far to be felt, so each instant's heat spreads as a Gaussian.
        static double Trail(Reading at) => MathNet.Numerics.Integrate.GaussLegendre(when =>
        {
            double square = 0.0036 + (0.008 * (at.T - when)), distance = Math.Pow(at.X - 0.5 - when, 2) + Math.Pow(at.Y - 0.5, 2);
            return 10 * 0.0036 / square * Math.Exp(-distance / square);
        }, 0, at.T, 256);

        AssertSolves(
            """
            domain rectangle((0, 0), (2, 1))
            time 0 .. 1
            equation u_t = 0.002 * laplace(u) + 10 * exp(-((x - 0.5 - t)^2 + (y - 0.5)^2) / 0.06^2)
            initial u = 0
            boundary u = 0
            solve tolerance = 1e-4
            probe (0.9, 0.5), (1.4, 0.55) at 0.5, 1
            """,
            Trail,
            9e-5);
    }

    [Fact]
    public void Many_holes_each_let_in_their_flux()
    {
        var holes = Enumerable.Range(0, 49).Select(k => Invariant($"hole disk(({0.08 + (k % 7 * 0.14)}, {0.08 + (k / 7 * 0.14)}), 0.03)"));

        AssertSolves(
            "domain rectangle((0, 0), (1, 1))\ntime 0 .. 10\nequation u_t = laplace(u)\ninitial u = 0\nsolve tolerance = 1e-5\n"
                + $"boundary on outer: u_n = 0\nboundary u_n = step(1 - t)\nprobe (0.15, 0.15), (1, 1)\n{string.Join('\n', holes)}",
            _ => 49 * Math.Tau * 0.03 / (1 - (49 * Math.PI * 0.0009)),
            1e-4);
    }

    [Fact]
    public void An_outline_of_a_thousand_vertices_with_spits_holds_its_mode()
    {
        var vertices = Enumerable.Range(0, 1000).Select(k => Complex.FromPolarCoordinates(k % 100 == 0 ? 1.3 : 1, Math.Tau * k / 1000));

        AssertSolves(
            $"domain polygon({string.Join(",\n", vertices.Select(z => Invariant($"({z.Real}, {z.Imaginary})")))})\ntime 0 .. 1\n"
                + "equation D[0.6](u) = laplace(u)\ninitial u = cos(x + y)\nboundary u = cos(x + y) * ml(0.6, -2 * t^0.6)\n"
                + "solve tolerance = 1e-4\nprobe (0.2, 0.1), (1.2, 0)",
            at => Math.Cos(at.X + at.Y) * Special.MittagLeffler(0.6, 1, -2),
            1e-4);
    }

    [Fact]
    public void Check_and_run_refuse_alike_an_outline_past_the_limit()
    {
        var vertices = Enumerable.Range(0, 40_000).Select(k => Complex.FromPolarCoordinates(1, Math.Tau * k / 40_000));
        _desk.Write("shore.csv", "x,y\n" + string.Join('\n', vertices.Select(z => Invariant($"{z.Real},{z.Imaginary}"))));
        _desk.Write("model.fpde", "domain outline(\"shore.csv\")\ntime 0 .. 1\nequation u_t = laplace(u)\ninitial u = 1\nboundary u = 0");

        string told = _desk.Run("check model.fpde").Exits(1).Error;

        Assert.Contains("FPDE0603", told, StringComparison.Ordinal);
        Assert.Equal(told, _desk.Run("run model.fpde").Exits(1).Error);
    }

    private void AssertSolves(string model, Func<Reading, double> exact, double limit)
    {
        _desk.Write("model.fpde", model);

        var json = _desk.Run("run model.fpde --json").Exits(0).Json;

        Assert.Equal("cells", json.GetProperty("method").GetString());
        Assert.NotEmpty(json.Readings());
        Assert.All(json.Readings(), value => Assert.Equal(exact(value), value.U, limit));
    }
}
