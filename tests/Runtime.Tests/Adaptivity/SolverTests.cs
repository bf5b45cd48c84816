using FracBem.Bem.Analysis;
using FracBem.Checking;
using FracBem.Features;
using FracBem.Functions;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Solving;
using FracBem.Study;

namespace FracBem.Tests.Adaptivity;

public class SolverTests
{
    private const double Order = 0.6;
    private static readonly Units Unit = new(default, 1, 1, 1);

    [Fact]
    public void A_solution_gives_u_and_its_derivatives_at_places_and_times_that_were_not_probed()
    {
        var solution = Solve(TwoModes() with { Tolerance = 1e-8 });

        foreach (var (x, y, t) in new[] { (0.3, -0.7, 0.02), (-1, 0.25, 0.4), (0.99, 0.99, 1), (0.1, 0.2, 0) })
        {
            var u = TwoModesAt(new Dual(x, 1), new Dual(y, 0, 1), t);
            Assert.Equal(u.Value, solution.U(x, y, t), 2e-8);
            Assert.Equal(u.X, solution.Ux(x, y, t), 1e-6);
            Assert.Equal(u.Y, solution.Uy(x, y, t), 1e-6);
            Assert.Equal(u.Xx, solution.Uxx(x, y, t), 1e-3);
            Assert.Equal(u.Xy, solution.Uxy(x, y, t), 1e-3);
            Assert.Equal(u.Yy, solution.Uyy(x, y, t), 1e-3);
            Assert.InRange(Math.Abs(u.Value - solution.U(x, y, t)), 0, solution.ErrorEstimateAt(x, y, t)!.Value);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => solution.U(1.1, 0, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => solution.U(0, 0, 1.1));
    }

    [Fact]
    public void The_error_falls_faster_than_any_power_of_the_number_of_functions()
    {
        double Error(int functions) => Solve(TwoModes(), new SolveOptions { Fixed = new FixedResolution(null, functions, null) })
            .Values.Max(v => Math.Abs(v.U - TwoModesAt(v.X, v.Y, v.T).Value));

        double[] errors = [Error(28), Error(66), Error(120)];

        double early = Math.Log(errors[0] / errors[1]) / Math.Log(66.0 / 28), late = Math.Log(errors[1] / errors[2]) / Math.Log(120.0 / 66);
        Assert.True(early > 3 && late > early, $"orders {early} then {late}");
    }

    [Fact]
    public void An_unmet_tolerance_is_an_exception_that_carries_the_best_solution()
    {
        var refusal = Assert.Throws<ToleranceNotMetException>(() => Solve(TwoModes() with { Tolerance = 1e-15 }));

        Assert.Equal(SolveStatus.ToleranceNotMet, refusal.Best.Status);
        Assert.Contains("Rounding", refusal.Message, StringComparison.Ordinal);
        Assert.All(refusal.Best.Values, v => Assert.Equal(TwoModesAt(v.X, v.Y, v.T).Value, v.U, refusal.Best.ErrorEstimate!.Value));
    }

    [Fact]
    public void A_small_memory_budget_stops_refinement_and_is_named()
    {
        var solution =
            Solve(TwoModes() with { Tolerance = 1e-11, Method = SolveMethod.Boundary },
                new SolveOptions { MemoryBudget = 12 << 20, AcceptUnmetTolerance = true });

        Assert.Contains("memory budget of 12 MB", solution.Limitation, StringComparison.Ordinal);
        Assert.All(solution.Values, v => Assert.Equal(TwoModesAt(v.X, v.Y, v.T).Value, v.U, solution.ErrorEstimate!.Value));
    }

    [Fact]
    public void A_domain_too_detailed_for_the_budget_is_refused_before_any_work()
    {
        Point[] vertices =
            [.. Enumerable.Range(0, 5000).Select(k => new Point(Math.Cos(Math.Tau * k / 5000), Math.Sin(Math.Tau * k / 5000)))];
        var problem =
            TwoModes() with { Domain = new Shape([new Polyline([.. vertices, vertices[0]])], default), Method = SolveMethod.Boundary };

        Assert.Equal("FPDE0603", Assert.Single(Assert.Throws<ModelException>(() => Solve(problem)).Diagnostics).Code);
    }

    [Fact]
    public void A_solve_can_be_cancelled_between_rounds()
    {
        using var source = new CancellationTokenSource();
        var options = new SolveOptions { Progress = new Canceller(source) };

        Assert.ThrowsAny<OperationCanceledException>(() => Solver.Solve(TwoModes(), options, source.Token));
    }

    [Fact]
    public void A_problem_with_no_data_has_the_solution_zero() =>
        Assert.All(Solve(TwoModes() with { Initial = [new InitialCondition(0, Field.Zero, default)] }).Values, v => Assert.Equal(0, v.U));

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void A_bump_with_a_trigger_and_no_bound_is_found_with_its_width(double width)
    {
        var argument = Unit.Steady(-1 / (width * width), (x, y) => Math.Pow(x - 0.313, 2) + Math.Pow(y + 0.61, 2));
        var bump = Unit.Steady(1 / (width * width), (x, y) => Math.Exp(argument.At(x, y, 0)));
        var problem = TwoModes();
        problem = problem with
        {
            Equation =
                problem.Equation with { Source = new Field(bump.Evaluate, Dependence.Space, new Trigger(TriggerKind.Steep, argument)) },
        };

        var ready = ProblemChecker.Check(problem).Problem!;
        var features = new ModelFeatures(ready.Problem, ready.Region, [], 1e-6, [], CancellationToken.None);
        var domain = new DomainAnalysis(ready.Problem, features, 1e-6, Workspace.None);

        var feature = Assert.Single(domain.Features);
        var (x0, y0) = domain.Region.Frame.ToModel(feature.Position);
        Assert.InRange(double.Hypot(x0 - 0.313, y0 + 0.61), 0, 0.01 * width);
        Assert.InRange(feature.Spacing, 0.1 * width, width);
    }

    private static Solution Solve(Problem problem, SolveOptions? options = null) =>
        Solver.Solve(problem, options ?? new SolveOptions(), CancellationToken.None);

    private static Dual TwoModesAt(Dual x, Dual y, double t)
    {
        Dual Mode(int m, int n) => Special.MittagLeffler(Order, 1, -((m * m) + (n * n)) * Math.PI * Math.PI / 4 * Math.Pow(t, Order))
            * (m * Math.PI / 2 * (x + 1)).Sin() * (n * Math.PI / 2 * (y + 1)).Sin();
        return Mode(1, 1) + Mode(3, 2);
    }

    private static Problem TwoModes() => new()
    {
        Domain = new Shape([new Polyline([new(-1, -1), new(1, -1), new(1, 1), new(-1, 1), new(-1, -1)])], default),
        EndTime = 1,
        Equation = new Equation([new TimeTerm(Order, Field.Constant(1))], default) { Uxx = Field.Constant(1), Uyy = Field.Constant(1) },
        Initial = [new InitialCondition(0, Unit.Steady(1, (x, y) => TwoModesAt(x, y, 0).Value), default)],
        Conditions = [new BoundaryCondition(Field.Zero, default) { U = Field.Constant(1) }],
        Probes = [new Probe([new Point(0.2, 0.3), new Point(-0.6, 0.1), new Point(0.5, -0.7)], [], default)],
    };

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => source.Cancel();
    }
}
