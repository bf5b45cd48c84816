using System.Diagnostics;
using System.Text.Json;
using FracBem.Hosting.Output;
using FracBem.Hosting.Output.Sampling;
using FracBem.Hosting.Running;
using FracBem.Hosting.Tests.Output;
using FracBem.Hosting.Tests.Support;
using FracBem.Studies;

namespace FracBem.Hosting.Tests;

/// <summary>Closed forms stand for the two methods, so that their difference is known. Each may be off by 5e-6.</summary>
public sealed class VerificationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(SolveMethod.Boundary, SolveMethod.Cells)]
    [InlineData(SolveMethod.Cells, SolveMethod.Boundary)]
    public void The_other_method_verifies_within_the_sum_of_the_tolerances(SolveMethod first, SolveMethod second)
    {
        var solution = Plate(first).Known();
        var verification = Verification.Of(solution, method => Plate(method, drift: 3e-6).Known());

        Assert.Equal((second, true), (verification.Method, verification.Agrees));
        Assert.Equal(3e-6 * 1.5 * 2, verification.Difference!.Value, 1e-14);
        Assert.Equal(1e-5, verification.Allowed!.Value, 1e-20);
        Assert.Same(solution, verification.Solution);
    }

    [Fact]
    public void A_larger_difference_withdraws_the_tolerance_and_the_estimate()
    {
        var verification = Verification.Of(Plate(SolveMethod.Boundary).Known(), method => Plate(method, drift: 4e-6).Known());

        var json = JsonElement.Parse(Written("result.json", verification));
        Assert.Equal("disagrees", json.GetProperty("verification").GetProperty("status").GetString());
        Assert.Equal("toleranceNotMet", json.GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.Null, json.GetProperty("errorEstimate").ValueKind);
        Assert.Contains("at (1.5, 0.75) when t = 2", json.GetProperty("limitation").GetString());
        Assert.Contains("CONTRADICTED by cells", Summary(verification));
    }

    [Theory]
    [InlineData(1e-3, false)]
    [InlineData(1e-2, true)]
    public void A_second_solve_that_misses_the_tolerance_can_contradict_but_not_verify(double drift, bool disagrees)
    {
        var verification = Verification.Of(Plate(SolveMethod.Boundary).Known(), method =>
        {
            var rough = Plate(method, drift).Known();
            var outcome = rough.Outcome with { Status = SolveStatus.ToleranceNotMet, ErrorEstimate = 1e-2 };
            return new Solution(rough.Problem, outcome, 1e-6, Stopwatch.GetTimestamp());
        });
        Assert.Equal((false, disagrees), (verification.Agrees, verification.Disagrees));
    }

    [Fact]
    public void With_nothing_to_compare_the_solution_stands_unverified()
    {
        var solution = Plate(SolveMethod.Cells).Known();
        (string Words, Func<SolveMethod, Solution> Solve)[] seconds =
        [
            ("No layers.", _ => throw new ModelException(new ModelDiagnostic("FPDE0604", true, "No layers.", default))),
            ("blew", method => Plate(method, reached: 1.5).Known()),
            ("did not use", _ => solution),
        ];
        Assert.All(seconds, second =>
        {
            var verification = Verification.Of(solution, second.Solve);
            Assert.Equal((false, false, null), (verification.Agrees, verification.Disagrees, verification.Difference));
            Assert.Same(solution, verification.Solution);
            Assert.Matches($"Not verified by boundary elements\\. .*{second.Words}", Summary(verification));
        });
    }

    [Fact]
    public void Every_account_of_a_run_names_its_method_and_its_verification()
    {
        var verification = Verification.Of(Plate(SolveMethod.Cells).Known(), method => Plate(method, drift: 1e-6).Known());
        const string Verdict = "Verified by boundary elements: the largest difference is 3.0e-6, where 1.0e-5 is allowed.";

        Assert.Contains("by cells, with N = 40 cells, M = 20 unknowns, K = 8", Summary(verification));
        Assert.Contains(Verdict, Summary(verification));
        Assert.Equal("cells", JsonElement.Parse(Written("result.json", verification)).GetProperty("method").GetString());
        string html = Written("report.html", verification);
        Assert.All(
            ["Solved by cells", "40 cells (N), 20 unknowns (M)", "In the picture, grey lines bound the cells.", Verdict],
            words => Assert.Contains(words, html));
    }

    private static KnownModel Plate(SolveMethod method, double drift = 0, double reached = 2) =>
        new(KnownModel.Rectangle(0, 0, 2, 1), [], (x, y, t) => KnownModel.PlateValue(x, y, t) + (drift * x * t))
        {
            Probes = KnownModel.Plate.Probes,
            Method = method,
            ReachedTime = reached,
        };

    private static string Summary(Verification verification)
    {
        using var text = new StringWriter();
        RunSummary.Write(text, KnownModel.Plate, verification.Solution, verification);
        return text.ToString();
    }

    private string Written(string name, Verification verification)
    {
        ResultFiles.Write(_folder[name], KnownModel.Plate, verification.Solution, OutputRequest.Default, verification);
        return File.ReadAllText(_folder[name]);
    }
}
