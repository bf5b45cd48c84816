using System.Globalization;
using System.Reflection;

namespace FracBem.Dsl.Tests.Released;

/// <summary>Classes that the released compiler wrote still compile without a warning, and still give the right answers.</summary>
public class ReleasedClassTests
{
    private const string Folder = "tests/Dsl.Tests/Released";

    private static readonly Lazy<Assembly> Classes = new(() => Built.Assembly(Repository.Files(Folder, "*.txt").Select(File.ReadAllText)));

    /// <summary>For each class, u and the error allowed, which is its tolerance times the largest |u|.</summary>
    private static readonly Dictionary<string, (Func<Reading, double> Exact, double Limit)> Answers = new()
    {
        ["BoundaryJump"] = (ClosedForms.HeatedStretch, 1e-5),
        ["BriefPulse"] = (_ => ClosedForms.HeatOfPulses(), 1e-6 * 0.0043),
        ["Functions"] = (ClosedForms.SpecialFunctions, 1e-4 * 12),
        ["InitialJump"] = (ClosedForms.StepAndKink, 1e-6 * 1.6),
        ["Layers"] = (at => Math.Exp(-2 * Math.PI * Math.PI * at.T) * ClosedForms.FirstMode(at), 1e-6),
        ["NarrowGaussian"] = (ClosedForms.PointSource, 1e-5 * 3.2),
        ["Nonlinear"] = (at => (1 + at.T) * (at.X + at.Y), 1e-6 * 4),
        ["Shapes"] = (at => ClosedForms.DecayingWave(at, alpha: 0.7, k: 1), 1e-4),
        ["SwitchedLoad"] = (ClosedForms.SwitchedLoad, 1e-6 * 14),
        ["SwitchedReaction"] = (_ => Math.Exp(-0.4), 1e-6),
        ["Terms"] = (at => ClosedForms.History(at.T) * (1 + (at.X * at.Y) + (at.X * at.X)), 1e-5 * 13),
        ["TinyDisk"] = (ClosedForms.PointSource, 1e-4 * 2.8),
    };

    public static TheoryData<string> Adaptive => [.. Answers.Keys];

    [Fact]
    public void Each_class_holds_the_model_beside_it()
    {
        var held = Classes.Value.GetExportedTypes().Select(type => New(type.Name).Info).ToDictionary(info => info.FileName);

        Assert.Equal(Repository.Files(Folder, "*.fpde").Select(Path.GetFileName), held.Keys.Order(StringComparer.Ordinal));
        Assert.All(held.Values, info => Assert.Equal(Repository.Read($"{Folder}/{info.FileName}"), info.Text));
    }

    [Theory]
    [MemberData(nameof(Adaptive))]
    public void A_class_meets_its_tolerance(string name)
    {
        var solution = New(name).Solve();

        Assert.Equal(SolveStatus.ToleranceMet, solution.Status);
        AssertValues(solution, Answers[name].Exact, Answers[name].Limit);
    }

    [Theory]
    [InlineData("ClassicUniform")]
    [InlineData("ClassicChebyshev")]
    public void A_class_runs_the_published_scheme_and_measures_its_errors(string name)
    {
        var solution = New(name).Solve();

        Assert.Equal((SolveStatus.FixedResolution, new Resolution(40, 25, 8, 1)), (solution.Status, solution.Resolution));
        AssertValues(solution, at => Math.Exp(-2 * at.T) * Math.Cos(at.X) * Math.Cos(at.Y), 1e-4);
        Assert.Equal(Enum.GetValues<Quantity>(), solution.Errors!.Keys.Order());
        Assert.InRange(solution.Errors[Quantity.U].Rms, 1e-5, 2e-4);
    }

    [Fact]
    public void Params_reach_every_part_of_the_problem()
    {
        var model = New("Shapes");
        model.GetType().GetProperty("Alpha")!.SetValue(model, 0.5);
        (model["k"], model["radius"], model["transfer"], model["level"], model["last"]) = (0.2, 0.1, 5, 3, 2);

        var solution = model.Solve();

        AssertValues(solution, at => 3 * ClosedForms.DecayingWave(at, alpha: 0.5, k: 0.2), 1e-4 * 3);
        Assert.Equal(2, solution.ReachedTime);
        Assert.True(solution.Contains(1.82, 0.6));
    }

    [Theory]
    [InlineData("alpha", 0)]
    [InlineData("radius", 0.2)]
    [InlineData("transfer", -1)]
    public void A_param_keeps_its_range(string name, double outside) => Assert.Throws<ModelException>(() => New("Shapes")[name] = outside);

    [Fact]
    public void A_jump_under_a_derivative_is_refused_once_it_is_inside()
    {
        var model = New("Layers");
        model["edge"] = 0.5;

        var solution = model.Solve(new SolveOptions { AcceptUnmetTolerance = true });

        Assert.NotEqual(SolveStatus.ToleranceMet, solution.Status);
    }

    [Fact]
    public void Run_is_a_command_line()
    {
        var run = New("Layers").GetType().GetMethod("Run")!.CreateDelegate<Func<string[], int>>();
        string file = Path.Join(Path.GetTempPath(), $"{Guid.NewGuid()}.csv");
        try
        {
            Assert.Equal(0, run(["--set", "edge=3", "--out", file]));
            double centre = double.Parse(File.ReadAllLines(file)[1].Split(',')[^1], CultureInfo.InvariantCulture);
            Assert.Equal(Math.Exp(-0.2 * Math.PI * Math.PI), centre, 1e-6);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static Model New(string name) => (Model)Activator.CreateInstance(Classes.Value.GetType(name, throwOnError: true)!)!;

    private static void AssertValues(Solution solution, Func<Reading, double> exact, double limit)
    {
        Assert.NotEmpty(solution.Values);
        Assert.All(solution.Values, at => Assert.Equal(exact(at), at.U, limit));
    }
}
