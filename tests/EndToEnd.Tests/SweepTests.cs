using FracBem.Studies;

namespace FracBem.EndToEnd.Tests;

public sealed class SweepTests
{
    private static readonly string[] Grid = ["sweep", "--vary", "alpha=0.6:1.4:5", "--vary", "k=0.02,0.05"];

    [Theory]
    [InlineData("alpha", 0.6, 1.4)]
    [InlineData("k", 0.01, 0.06)]
    [InlineData("width", 0.8, 2)]
    [InlineData("kick", -1, 1)]
    public void Nothing_that_a_param_touches_is_kept_from_another_point(string name, double from, double to)
    {
        var model = new Decay { Alpha = 1.2, K = 0.05 };

        var points = model.Sweep([SweepAxis.Linear(name, from, to, 3)]).ToArray();

        Assert.Equal(3, points.Length);
        Assert.All(points, point =>
        {
            double Value(string param) => param == name ? point.Values[0] : model[param];
            var curve = new DecayCurve(Value("alpha"), Value("k"), Value("kick"), Value("width"));
            Assert.All(point.Solution!.Values, value => Assert.Equal(curve.At(value.X, value.Y, value.T), value.U, 2e-5));
        });
    }

    [Fact]
    public void Rows_come_with_the_last_axis_running_fastest()
    {
        string[] rows = Rows(Grid);

        Assert.Equal(("alpha,k,x,y,t,u", 41), (rows[0], rows.Length));
        Assert.StartsWith("0.6,0.02,0.5,0.5,0.5,0.", rows[1]);
        Assert.StartsWith("0.6,0.05,", rows[5]);
        Assert.StartsWith("0.8,0.02,", rows[9]);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(12, 3)]
    public void The_shards_together_are_the_whole_to_the_last_digit(int shards, int threads)
    {
        var parts = Enumerable.Range(1, shards)
            .SelectMany(k => Rows([.. Grid, "--shard", $"{k}/{shards}", "--threads", $"{threads}"]).Skip(1));

        Assert.Equal(Rows(Grid).Skip(1), parts);
    }

    [Fact]
    public void A_failed_point_is_reported_and_the_rest_go_on()
    {
        var run = ProgramRun.Of(new Decay(), "sweep", "--vary", "gain=1,-1,2", "--json").Exits(1);

        var statuses = run.Json.GetProperty("points").EnumerateArray().Select(point => point.GetProperty("status").GetString());
        Assert.Equal(["toleranceMet", "failed", "toleranceMet"], statuses);
        Assert.Matches(@"Decay\.fpde\(\d+,\d+\): error FPDE\d+: At gain = -1: ", run.Error);
    }

    [Fact]
    public void From_code_an_unmet_tolerance_is_a_failure()
    {
        var options = new SweepOptions { Solve = new SolveOptions { Tolerance = 1e-16, TimeBudget = TimeSpan.FromSeconds(0.2) } };

        var point = Assert.Single(new Decay().Sweep([new SweepAxis("k", [0.1])], options));

        Assert.Null(point.Solution);
        Assert.IsType<ToleranceNotMetException>(point.Failure);
    }

    private static string[] Rows(string[] args) => ProgramRun.Of(new Decay(), args).Exits(0).Output.TrimEnd().Split('\n');
}
