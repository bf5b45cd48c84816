using System.Text.Json;

namespace FracBem.EndToEnd.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Desk _desk = new();

    public CommandLineTests() => _desk.Take(DecayCurve.ModelPath);

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void The_json_result_has_the_promised_keys_and_the_right_values()
    {
        var run = _desk.Run("run Decay.fpde --json --set alpha=0.8 --set k=0.05 --tolerance 1e-7").Exits(0);

        var (json, curve) = (run.Json, new DecayCurve(0.8, 0.05));
        Assert.Empty(run.Error);
        Assert.Equal(("Decay", "toleranceMet"), (json.GetProperty("model").GetString(), json.GetProperty("status").GetString()));
        Assert.Equal(0.8, json.Number("parameters", "alpha"));
        Assert.Equal([(0.5, 0.5), (0.2, 0.5), (0.5, 2), (0.2, 2)], json.Readings().Select(value => (value.X, value.T)));
        Assert.All(json.Readings(), value => Assert.Equal(curve.At(value.X, value.Y, value.T), value.U, 1e-7));
        Assert.InRange(json.Number("errorEstimate"), 0, 1e-7);
        Assert.Equal(["u", "u_x", "u_y", "u_xx", "u_xy", "u_yy"], Keys(json, "errors"));
        Assert.Equal(["linf", "mre", "rms"], Keys(json.GetProperty("errors"), "u"));
        Assert.Equal(["N", "M", "K", "windows"], Keys(json, "resolution"));
        Assert.True(json.Number("solveSeconds") > 0);
    }

    [Fact]
    public void The_tool_and_the_generator_give_the_same_numbers() =>
        Assert.Equal(_desk.Run("run Decay.fpde --json").Json.Readings(), ProgramRun.Of(new Decay(), "--json").Json.Readings());

    [Fact]
    public void An_unmet_tolerance_exits_3_with_the_best_values_and_the_cause()
    {
        var run = ProgramRun.Of(new Decay { K = 0.05 }, "--json", "--tolerance", "1e-16", "--time-budget", "1").Exits(3);

        Assert.Equal("toleranceNotMet", run.Json.GetProperty("status").GetString());
        Assert.Contains(run.Json.GetProperty("limitation").GetString()!, run.Error);
        Assert.Equal(new DecayCurve(0.5, 0.05).At(0.5, 0.5, 0.5), run.Json.Readings()[0].U, 1e-4);
    }

    [Fact]
    public void The_summary_says_once_that_the_tolerance_was_not_met()
    {
        var run = ProgramRun.Of(new Decay(), "--tolerance", "1e-16", "--time-budget", "0.1").Exits(3);

        Assert.Contains("NOT met", run.Output);
        Assert.DoesNotContain("not met", run.Error);
    }

    [Fact]
    public void An_unwritable_path_is_shown_as_typed() =>
        Assert.DoesNotContain(".tmp", ProgramRun.Of(new Decay(), "--out", new string('u', 300) + ".csv").Exits(2).Error);

    [Fact]
    public void The_published_scheme_exits_0_at_the_resolution_given()
    {
        var json = ProgramRun.Of(new Decay(), "--json --classic 40,49,8 --shape 1.5 --tau-weight chebyshev".Split(' ')).Exits(0).Json;

        Assert.Equal((40, 8), (json.Number("resolution", "N"), json.Number("resolution", "K")));
        Assert.Equal(JsonValueKind.Null, json.GetProperty("errorEstimate").ValueKind);
    }

    [Fact]
    public void A_param_out_of_range_is_shown_at_its_statement()
    {
        var run = _desk.Run("run Decay.fpde --set alpha=2.5").Exits(1);

        Assert.Matches(@"^Decay\.fpde\(2,\d+\): error FPDE0300: .*\n  2 \| param alpha = 0\.5 in \(0, 2\]\n    \| +\^~+\n$", run.Error);
        Assert.Empty(run.Output);
    }

    [Theory]
    [InlineData("--tolerence 1e-3", "Did you mean `--tolerance`?")]
    [InlineData("--tolerance 0", "above zero")]
    [InlineData("--tolerance NaN", "needs a number")]
    [InlineData("--tolerance 1e-3 --classic 8,8,8", "cannot be combined")]
    [InlineData("--set alfa=1", "Did you mean `alpha`?")]
    [InlineData("--set alpha=0,5", "with a point")]
    [InlineData("--set alpha", "`=`")]
    [InlineData("--classic 8,8", "three whole numbers")]
    [InlineData("--classic 2,2,2", "--classic N needs a whole number from 3")]
    [InlineData("--classic 40,40,500", "--classic K")]
    [InlineData("--classic 40,40,8 --shape 101", "at most 100")]
    [InlineData("converge --cond", "Did you mean `--condition`?")]
    [InlineData("--shape 2", "--classic")]
    [InlineData("--out u.doc", ".csv")]
    [InlineData("--out missing/u.csv", "does not exist")]
    [InlineData("sweep", "--vary")]
    [InlineData("sweep --vary k=1:2", "from:to:count")]
    [InlineData("sweep --vary k=0:2:3:log", "above zero")]
    [InlineData("sweep --vary k=1 --vary k=2", "twice")]
    [InlineData("sweep --vary k=1:2:3 --shard 0/2", "from 1 to 2")]
    [InlineData("fit --free k", "--data")]
    [InlineData("fit --free k --data none.csv", "no such file")]
    public void A_wrong_command_line_exits_2_and_names_the_cause(string options, string cause)
    {
        var run = ProgramRun.Of(new Decay(), options.Split(' ')).Exits(2);

        Assert.Contains(cause, run.Error);
        Assert.Empty(run.Output);
    }

    [Theory]
    [InlineData("rnu Decay.fpde", "Did you mean `run`?")]
    [InlineData("run", "`run` needs FILE")]
    [InlineData("run Decay", "Did you mean `Decay.fpde`?")]
    [InlineData("Decay.fpde", "fracbem run Decay.fpde")]
    [InlineData("build Decay.fpde --cpu z80", "portable")]
    [InlineData("new Decay", "exists already")]
    public void So_does_one_for_the_tool(string commandLine, string cause) => Assert.Contains(cause, _desk.Run(commandLine).Exits(2).Error);

    [Fact]
    public void The_starter_model_solves_and_so_does_each_line_that_it_suggests()
    {
        _desk.Run("new plate").Exits(0);
        Assert.InRange(_desk.Run("run plate.fpde --json").Exits(0).Json.Number("errors", "u", "linf"), 0, 1e-6);

        _desk.Write("plate.fpde", File.ReadAllText("plate.fpde").Replace("# hole ", "hole ").Replace("# boundary on", "boundary on"));
        _desk.Run("check plate.fpde").Exits(0);
    }

    [Fact]
    public void Emit_prints_the_class() => Assert.Contains("class Decay", _desk.Run("emit Decay.fpde").Exits(0).Output);

    private static IEnumerable<string> Keys(JsonElement json, string name) =>
        json.GetProperty(name).EnumerateObject().Select(member => member.Name);
}
