using static System.FormattableString;

namespace FracBem.EndToEnd.Tests;

/// <summary>Data that jumps along curves, against solutions that are known in closed form or as Laplace transforms.</summary>
public sealed class MaterialTests : IDisposable
{
    private const string Raised = """
        time 0 .. 1
        initial u = 0
        boundary on left: u = 1
        boundary on right: u = 0
        boundary u_n = 0
        domain rectangle((0, 0), (1, 0.5))
        probe (0.1, 0.2), (0.4, 0.5), (0.41, 0.1), (0.8, 0.3) at 0.02, 1

        """;

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    public static TheoryData<string, string> Layered => new()
    {
        { "flux", "D[0.7](u) = div(if(x < 0.4, 1, 0.05) * grad(u))" },
        { "flux", "D[0.7](u) = dx((1 - 0.95 * step(x - 0.4)) * u_x) + u_yy" },
        { "gradient", "D[0.7](u) = if(x < 0.4, 1, 0.05) * laplace(u)" },
        { "gradient", "D[0.7](u) = if(x < 0.4, 1, 0.05) * u_xx + if(x < 0.4, 2, 3) * u_yy" },
        { "contrast", "D[0.7](u) = div(if(x < 0.4, 1e3, 1e-3) * grad(u))" },
        { "film", "D[0.7](u) = div(if(0.4 < x < 0.4001, 1e-4, 1) * grad(u))" },
        { "orders", "D[if(x < 0.4, 0.9, 0.5)](u) = laplace(u)" },
        { "drift", "D[0.7](u) = dx(if(x < 0.4, 1, 0.1) * u_x - if(x < 0.4, 1, 2) * u) + u_yy" },
    };

    [Theory]
    [MemberData(nameof(Layered))]
    public void Layers_keep_continuous_what_the_equation_says(string kind, string equation)
    {
        var slab = kind switch
        {
            "flux" => new Slab(new(0.4, 1, 0.7), new(0.6, 0.05, 0.7)),
            "gradient" => new Slab(new(0.4, 1, 0.7), new(0.6, 1, 0.7, Storage: 20)),
            "contrast" => new Slab(new(0.4, 1e3, 0.7), new(0.6, 1e-3, 0.7)),
            "film" => new Slab(new(0.4, 1, 0.7), new(1e-4, 1e-4, 0.7), new(0.5999, 1, 0.7)),
            "orders" => new Slab(new(0.4, 1, 0.9), new(0.6, 1, 0.5)),
            _ => new Slab(new(0.4, 1, 0.7, Speed: 1), new(0.6, 0.1, 0.7, Speed: 2)),
        };

        AssertSolves(Raised + "equation " + equation, at => slab.At(at.X, at.T), 1e-6);
    }

    [Fact]
    public void Slanting_layers_in_map_coordinates_are_solved()
    {
        var slab = new Slab(new(150, 1e5, 0.6), new(350, 2e3, 0.6));

        AssertSolves(
            """
            let along = 0.6 * (x - 500000) + 0.8 * (y - 6200000)
            domain polygon((500000, 6200000), (500300, 6200400), (500220, 6200460), (499920, 6200060))
            time 0 .. 1
            equation D[0.6](u) = div(if(along < 150, 1e5, 2e3) * grad(u))
            initial u = 0
            boundary if(along < 1e-6 or along > 499.999999, u, u_n) = if(along < 1e-6, 1, 0)
            probe (500020, 6200110), (500080, 6200190) at 0.1, 1
            """,
            at => slab.At((0.6 * (at.X - 500000)) + (0.8 * (at.Y - 6200000)), at.T),
            1e-6);
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(0.02)]
    public void A_disk_bends_a_uniform_gradient(double k)
    {
        double dipole = (1 - k) / (1 + k) * 0.09;

        AssertSolves(
            Invariant($"""
                domain rectangle((-1, -0.6), (0.8, 0.7))
                time 0 .. 100
                equation u_t = div(if(inside(disk((0, 0), 0.3)), {k}, 1) * grad(u))
                initial u = 0
                boundary u = x * (1 + {dipole} / (x^2 + y^2))
                probe (0.1, 0.1), (0.3, 0), (-0.3, 0.25), (0.7, 0.6)
                """),
            at => at.X * (1 + (dipole / Math.Max(0.09, (at.X * at.X) + (at.Y * at.Y)))),
            1e-6);
    }

    [Theory]
    [InlineData(5, 1e-6)]
    [InlineData(100, 1e-3)]
    [InlineData(1000, 1e-2)]
    public void Four_blocks_that_meet_at_a_point_are_solved(double k, double tolerance)
    {
        double power = 4 / Math.PI * Math.Atan(Math.Sqrt(1 / k)), scale = 1 / Math.Tan(power * Math.PI / 4);
        double Exact(Reading at) => Math.Atan2(at.Y, at.X) is var angle && angle < Math.PI / 2
            ? Math.Pow(double.Hypot(at.X, at.Y), power) * Math.Cos(power * (angle - (Math.PI / 4)))
            : Math.Pow(double.Hypot(at.X, at.Y), power) * scale * Math.Sin(power * ((0.75 * Math.PI) - angle));

        AssertSolves(
            Invariant($"""
                let angle = atan2(abs(y), x * sign(y))
                let shape = if(x * y > 0, cos({power} * (angle - pi/4)), {scale} * sin({power} * (3*pi/4 - angle)))
                domain disk((0, 0), 1)
                time 0 .. 50
                equation u_t = div(if(x * y > 0, {k}, 1) * grad(u))
                initial u = 0
                boundary u = sign(y) * shape
                solve tolerance = {tolerance}
                probe (0.3, 0.4), (0.001, 0.002), (-0.1, 0.5)
                """),
            Exact,
            tolerance);
    }

    [Fact]
    public void A_contrast_too_singular_to_resolve_is_refused()
    {
        _desk.Write("model.fpde", Raised + "equation u_t = div(if((x - 0.5) * (y - 0.25) > 0, 1e6, 1) * grad(u))\nsolve tolerance = 1e-4");

        Assert.Contains("(0.5, 0.25)", _desk.Run("run model.fpde").Exits(3).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Overlapping_shapes_share_out_their_heat()
    {
        // The disk's centre lies on the rectangle's side, and the second disk's on the rim.
        double half = Math.PI * 0.01 / 2, stored = 1 + (3 * (0.12 + half)), heat = (4 * 2 * half) + (Math.PI * 0.0025 / 2);

        AssertSolves(
            """
            let block = rectangle((0.2, 0.3), (0.5, 0.7))
            let spot = disk((0.5, 0.5), 0.1)
            domain rectangle((0, 0), (1, 1))
            time 0 .. 20
            equation if(inside(block) or inside(spot), 4, 1) * u_t = div(if(inside(block) and not inside(spot), 30, 1) * grad(u))
            initial u = if(inside(spot) or inside(disk((1, 0.2), 0.05)), 1, 0)
            boundary u_n = 0
            probe (0.1, 0.1), (0.5, 0.6)
            """,
            _ => heat / stored,
            1e-6);
    }

    [Fact]
    public void A_nonlinear_flux_is_conserved_across_an_interface()
    {
        // Kirchhoff's transform, u + u^2 / 2, falls linearly in each layer.
        static double Transformed(double x) => 1.5 * (1 - ((Math.Min(x, 0.4) + (4 * Math.Max(x - 0.4, 0))) / 2.8));

        AssertSolves(
            Raised.Replace("0 .. 1", "0 .. 20").Replace("0.02, 1", "20") + "equation u_t = div(if(x < 0.4, 1, 0.25) * (1 + u) * grad(u))",
            at => Math.Sqrt(1 + (2 * Transformed(at.X))) - 1,
            1e-6);
    }

    [Fact]
    public void A_wave_splits_at_an_interface() => AssertSolves(
        """
        domain rectangle((-3, 0), (2, 0.2))
        time 0 .. 2
        equation u_tt = div(if(x < 0, 1, 0.25) * grad(u))
        initial u = exp(-(x + 1)^2 / 0.04)
        initial u_t = 50 * (x + 1) * exp(-(x + 1)^2 / 0.04)
        boundary u_n = 0
        solve tolerance = 1e-5
        probe (-1.05, 0.1), (0.45, 0.1)
        """,
        at => at.X < 0 ? Math.Exp(-Math.Pow(at.X + 1, 2) / 0.04) / 3 : Math.Exp(-Math.Pow((2 * at.X) - 1, 2) / 0.04) * 4 / 3,
        1.4e-5);

    [Fact]
    public void A_sweep_and_a_fit_move_an_interface()
    {
        static Slab At(double depth) => new(new(depth, 1, 0.7), new(1 - depth, 0.05, 0.7));
        _desk.Write("model.fpde", $"param depth = 0.3 in (0.1, 0.9)\n{Raised}equation D[0.7](u) = div(if(x < depth, 1, 0.05) * grad(u))");
        double[] places = [0.2, 0.5, 0.7];
        _desk.Write("data.csv", "x,y,t,u\n" + string.Join('\n', places.Select(x => Invariant($"{x},0.2,1,{At(0.45).At(x, 1)}"))));

        var points = _desk.Run("sweep model.fpde --vary depth=0.2,0.6 --json").Exits(0).Json.GetProperty("points");
        var fit = _desk.Run("fit model.fpde --data data.csv --free depth --json").Exits(0).Json;

        Assert.All(points[0].Readings(), value => Assert.Equal(At(0.2).At(value.X, value.T), value.U, 1e-6));
        Assert.All(points[1].Readings(), value => Assert.Equal(At(0.6).At(value.X, value.T), value.U, 1e-6));
        Assert.Equal(0.45, fit.Number("parameters", "depth"), 1e-5);
    }

    [Fact]
    public void A_sweep_finds_the_interface_once_two_orders_differ()
    {
        _desk.Write("model.fpde", $"param a = 0.4\n{Raised}equation D[if(0.41 < x < 0.42, a, 0.9)](u) = laplace(u)");
        var slab = new Slab(new(0.41, 1, 0.9), new(0.01, 1, 0.4), new(0.58, 1, 0.9));

        var points = _desk.Run("sweep model.fpde --vary a=0.9,0.4 --json").Exits(0).Json.GetProperty("points");

        Assert.All(points[1].Readings(), value => Assert.Equal(slab.At(value.X, value.T), value.U, 1e-6));
    }

    [Theory]
    [InlineData("y < 0.1 + 0.8 * x^1.5", 0.42)]
    [InlineData("y < 0.8 * sqrt(x)", 1.6 / 3)]
    [InlineData("x > y^2", 2.0 / 3)]
    [InlineData("y < x^(1/3)", 0.75)]
    [InlineData("y > 0.5 * x^3", 0.875)]
    [InlineData("y < 0.1 + 0.8 * sqrt(x)", 0.1 + (1.6 / 3))]
    [InlineData("y < sqrt(max(0, 0.09 - (x - 0.5)^2))", Math.PI * 0.045)]
    [InlineData("abs(x - 0.5)^2.5 + abs(y - 0.5)^2.5 < 0.3^2.5", 0.30428418)] // 0.36 gamma(1.4)^2 / gamma(1.8)
    public void A_material_bounded_by_powers_shares_out_its_area(string within, double area) => AssertSolves(
        $"domain rectangle((0, 0), (1, 1))\ntime 0 .. 100\nequation u_t = div(if({within}, 5, 1) * grad(u))\n"
            + $"initial u = if({within}, 1, 0)\nboundary u_n = 0\nprobe (0.1, 0.1)",
        _ => area,
        1e-6);

    [Theory]
    [InlineData("u_t = div(if(inside(disk((0.5, 0.3), 0.001)), -1, 2) * grad(u))", "FPDE0331")]
    [InlineData("if(abs(x - 0.6) < 1e-4, -1, 1) * u_t = laplace(u)", "FPDE0323")]
    public void A_tiny_material_with_the_wrong_sign_is_an_error(string equation, string code)
    {
        _desk.Write("model.fpde", $"equation {equation}\n{Raised}");

        Assert.StartsWith($"model.fpde(1,1): error {code}", _desk.Run("run model.fpde").Exits(1).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("run model.fpde --method boundary")]
    [InlineData("check model.fpde --method boundary")]
    [InlineData("run model.fpde --classic 40,36,4")]
    public void A_method_that_cannot_take_an_interface_points_at_the_equation(string command)
    {
        _desk.Write("model.fpde", "equation D[0.7](u) = div(if(x < 0.4, 1, 0.05) * grad(u))\n" + Raised);

        Assert.StartsWith("model.fpde(1,1): error FPDE0604", _desk.Run(command).Exits(1).Error, StringComparison.Ordinal);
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
