using FracBem.Studies;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FracBem.EndToEnd.Tests;

public sealed class FitTests
{
    private static readonly DecayCurve Truth = new(0.7, 0.05);

    [Fact]
    public void Standard_errors_match_the_scatter_over_many_noisy_data_sets()
    {
        const int Sets = 100;
        var noise = new Normal(0, 0.01, new Random(11));
        var model = new SlowDecay { Alpha = Truth.Alpha, K = Truth.K };
        var sets = Enumerable.Range(0, Sets).Select(_ => Truth.Readings().Select(r => r with { U = r.U + noise.Sample() }).ToArray());

        FitResult[] fits = [.. sets.Select(readings => model.Fit(readings, ["k", "alpha"]))];

        Assert.All(fits, fit => Assert.True(fit.Converged && fit.Warnings.Count == 0));
        foreach (string name in (string[])["alpha", "k"])
        {
            // A scatter from n sets is itself uncertain by 1 / sqrt(2n); three times that is allowed.
            double scatter = fits.Select(fit => fit[name].Value).StandardDeviation();
            Assert.Equal(1, fits.Select(fit => fit[name].StandardError).RootMeanSquare() / scatter, 3 / Math.Sqrt(2 * Sets));
            Assert.Equal(model[name], fits.Average(fit => fit[name].Value), 3 * scatter / Math.Sqrt(Sets));
        }
    }

    [Theory]
    [InlineData(0.5, 1.4, 0)]
    [InlineData(1.6, 0.8, 0)]
    [InlineData(1, 1.2, 1)]
    [InlineData(1.5, 0.9, -1)]
    public void The_order_is_found_on_the_other_side_of_1(double start, double alpha, double kick)
    {
        var fit = new Decay { Alpha = start, Kick = kick }.Fit(new DecayCurve(alpha, 0.05, kick).Readings(), ["alpha", "k"]);

        Assert.True(fit.Converged);
        Assert.Equal(alpha, fit["alpha"].Value, 1e-4);
        Assert.Equal(0.05, fit["k"].Value, 1e-5);
    }

    [Fact]
    public void A_shape_is_fitted_without_leaving_a_measurement_outside()
    {
        var fit = new Decay { Alpha = 0.7, K = 0.05, Width = 1.1 }.Fit((Truth with { Width = 0.7 }).Readings(), ["width"]);

        Assert.Equal(0.7, fit["width"].Value, 1e-4);
        Assert.False(fit.Solution.Contains(0.8, 0.5));
    }

    [Theory]
    [InlineData("k,gain", "FPDE0421")]
    [InlineData("k,spare", "FPDE0422")]
    public void What_the_data_cannot_determine_is_warned_of(string free, string code)
    {
        var fit = new Decay { Alpha = 0.7 }.Fit(Truth.Readings(), free.Split(','));

        Assert.Equal(code, Assert.Single(fit.Warnings).Code);
        Assert.Equal(double.PositiveInfinity, fit.Parameters[1].StandardError);
        Assert.InRange(fit.Residual, 0, 1e-5);
    }

    [Fact]
    public void A_param_that_ends_on_its_bound_is_warned_of()
    {
        var fit = new Decay { Alpha = 1.5, K = 0.05 }.Fit(new DecayCurve(2.2, 0.05).Readings(), ["alpha"]);

        Assert.Equal((2, true), (fit["alpha"].Value, fit["alpha"].IsOnBound));
        Assert.Equal("FPDE0420", Assert.Single(fit.Warnings).Code);
    }

    [Theory]
    [InlineData("1.5,0.5,1,0.1", "outside the domain")]
    [InlineData("0.5,0.5,3,0.1", "outside the model's time")]
    public void A_misplaced_measurement_is_shown_at_its_row(string row, string cause)
    {
        using var desk = new Desk();
        desk.Write("data.csv", $"Readings\nx,y,t,u\n0.5,0.5,1,0.3\n\n{row}\n");

        string told = ProgramRun.Of(new Decay(), "fit", "--data", "data.csv", "--free", "k").Exits(1).Error;

        Assert.StartsWith("data.csv(5,1): error FPDE0410: ", told);
        Assert.Contains(cause, told);
    }

    [Fact]
    public void A_fit_writes_its_files_but_never_over_its_data()
    {
        using var desk = new Desk();
        desk.Write("data.csv", Truth.Csv());
        string[] fit = ["fit", "--data", "data.csv", "--free", "k", "--set", "alpha=0.7"];

        ProgramRun.Of(new Decay(), [.. fit, "--out", "./data.csv"]).Exits(2);
        ProgramRun.Of(new Decay(), [.. fit, "--out", "fit.csv", "--out", "fit.svg"]).Exits(0);

        Assert.Equal(Truth.Csv(), File.ReadAllText("data.csv"));
        Assert.Equal(16, File.ReadAllLines("fit.csv").Length);
        Assert.Contains("measured", File.ReadAllText("fit.svg"));
    }
}
