using System.Text.Json;

namespace FracBem.EndToEnd.Tests;

public sealed class MethodOptionTests : IDisposable
{
    private readonly Desk _desk = new();

    public MethodOptionTests()
    {
        _desk.Take(DecayCurve.ModelPath);
        double[] times = [0.25, 0.5, 1, 2];
        var rows = times.Select(t => FormattableString.Invariant($"0.5,0.5,{t},{new DecayCurve(0.5, 0.05).At(0.5, 0.5, t)}"));
        _desk.Write("data.csv", string.Join('\n', rows.Prepend("x,y,t,u")));
    }

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("run Decay.fpde")]
    [InlineData("sweep Decay.fpde --vary k=0.1")]
    [InlineData("fit Decay.fpde --data data.csv --free k")]
    public void A_solving_verb_names_its_method_and_asks_the_other_to_verify(string command)
    {
        var json = _desk.Run(command + " --json --method Boundary --verify").Exits(0).Json;
        json = json.TryGetProperty("points", out var points) ? points[0] : json;

        Assert.Equal(("boundary", "cells"), (Method(json), Method(json.GetProperty("verification"))));
        Assert.InRange(json.Number("verification", "difference"), double.Epsilon, 1e-5);
    }

    [Fact]
    public void Cells_refuse_an_equation_that_is_no_divergence_and_the_default_solves_it()
    {
        _desk.Write("model.fpde", """
            equation u_t = (1 + 0.1 * u_y^2) * u_xx + u_yy + f
            domain rectangle((0, 0), (1, 1))
            time 0 .. 1
            exact u = t * sin(x + y)
            manufacture f
            initial u = 0
            boundary u = exact
            """);

        Assert.StartsWith("model.fpde(1,1): error FPDE0604", _desk.Run("check model.fpde --method cells").Exits(1).Error);
        Assert.Equal("boundary", Method(_desk.Run("run model.fpde --json").Exits(0).Json));
    }

    [Fact]
    public void Every_derivative_converges_on_cells()
    {
        _desk.Take("examples/paper/example3.fpde");

        var rows = _desk.Run("converge example3.fpde --method cells --json").Exits(0).Json.GetProperty("rows").EnumerateArray().ToList();

        Assert.All((string[])["u", "u_x", "u_y", "u_xx", "u_xy", "u_yy"], field =>
            Assert.InRange(rows[^1].Number("errors", field, "rms"), 0, 1e-2 * rows[0].Number("errors", field, "rms")));
    }

    [Fact]
    public void The_other_verbs_take_the_option_too()
    {
        _desk.Run("check Decay.fpde --method cells --verify").Exits(0);
        Assert.Equal("boundary", Method(_desk.Run("converge Decay.fpde --over K=2,4 --method boundary --json").Exits(0).Json));
    }

    [Fact]
    public void The_option_takes_the_place_of_the_published_scheme_in_a_model()
    {
        _desk.Write("fixed.fpde", File.ReadAllText("Decay.fpde").Replace("tolerance = 1e-5", "classic(N = 20, M = 16, K = 4)"));
        var json = _desk.Run("run fixed.fpde --json --set k=0.05 --method boundary").Exits(0).Json;

        Assert.All(json.Readings(), value => Assert.Equal(new DecayCurve(0.5, 0.05).At(value.X, value.Y, value.T), value.U, 1e-6));
    }

    [Theory]
    [InlineData("run Decay.fpde --method mesh", "auto, boundary or cells")]
    [InlineData("run Decay.fpde --method 2", "auto, boundary or cells")]
    [InlineData("run Decay.fpde --method cells --classic 20,16,4", "combined with --method")]
    [InlineData("run Decay.fpde --verify --classic 20,16,4", "combined with --verify")]
    [InlineData("converge Decay.fpde --verify", "combined with --verify")]
    public void A_wrong_use_is_refused(string command, string words) => Assert.Contains(words, _desk.Run(command).Exits(2).Error);

    private static string? Method(JsonElement json) => json.GetProperty("method").GetString();
}
