using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using static FracBem.Tests.Time.Systems;

namespace FracBem.Tests.Time;

public class OperatorTests
{
    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(1 - 1e-12)]
    [InlineData(1)]
    public void The_operational_matrix_gives_the_moments_of_the_derivative_of_a_power(double order)
    {
        const int Size = 13;
        var rule = WindowBasis.Of(Size - 1).Gauss;
        var matrix = OperationalMatrix.Of(order, Size);
        Matrix PowerSeries(int n) =>
            Dense.Product(rule.Projector, Matrix.OfColumn([.. rule.Fractions.Select(t => Math.Pow(t, n))]), transposeA: true);
        for (int n = 1; n < Size; n++)
        {
            var derivative = Dense.Product(matrix, PowerSeries(n));
            for (int m = 0; m < Size; m++)
            {
                var test = PowerSeries(m);
                double moment = Enumerable.Range(0, Size).Sum(j => derivative[j, 0] * test[j, 0] / ((2 * j) + 1));
                Assert.Equal(CaputoOfPower(order, n, 1) / (n + m + 1 - order), moment, 1e-12);
            }
        }
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.7)]
    [InlineData(1 + 1e-12)]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(2.4)]
    public void Memory_is_right_on_windows_of_wildly_different_lengths(double order)
    {
        var basis = WindowBasis.Of(20);
        var system = Scalar(order, 0, t => CaputoOfPower(order, 6, t));
        var stepper = new WindowStepper(system, basis, 3, 1e-12);
        double[] ends = [1e-3, 0.01, 0.1, 0.5, 0.5001, 0.50011, 1, 1.002, 3];
        foreach (double end in ends)
            stepper.Accept(stepper.Try(end, restarts: stepper.Count == 0, 1).Window!);
        var states = stepper.ToSolution().States(ends);
        for (int i = 2; i < ends.Length; i++)
            Assert.Equal(1, states[0, i] / Math.Pow(ends[i], 6), order > 2 ? 1e-6 : 1e-9);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.6)]
    public void Rates_are_the_Caputo_derivative(double order)
    {
        var solution = Scalar(order, 2, _ => 0, 1).March(Goal(1e-10, 0.1, 2));
        double[] times = [0.1, 0.77, 2];
        var rates = solution.Rates(0, times);
        for (int i = 0; i < times.Length; i++)
            Assert.Equal(-2 * Special.MittagLeffler(order, 1, -2 * Math.Pow(times[i], order)), rates[0, i], 1e-9);
    }

    [Fact]
    public void Rates_keep_the_jump_of_the_signal_that_carries_the_initial_data()
    {
        var system = new ModalProblem(1.5, new Mode(3, 1), new Mode(20, 0.5)).System();
        var solution = system.March(Goal(1e-10, 1e-4, 1));
        Matrix rates = solution.Rates(0, [0.6]), balance = system.Stiffness.Times(solution.States([0.6]));
        system.Operators[0].Mass.AddProduct(1, rates, balance);
        Assert.InRange(Blocks.MaxAbs(balance), 0, 1e-10);
        Assert.Equal(-CaputoOfPower(1.5, 0, 0.6), rates[2, 0], 1e-5);
        Assert.Equal(system.Initial.Column(0).ToArray(), solution.States([0]).Data);
    }

    [Theory]
    [InlineData(-0.9)]
    [InlineData(0.05)]
    public void The_graded_rule_integrates_singular_powers(double power)
    {
        var rule = WindowBasis.Of(12).Graded;
        Assert.Equal(1, (power + 1) * rule.Fractions.Zip(rule.Weights, (t, w) => w * Math.Pow(t, power)).Sum(), 1e-9);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(4)]
    public void Gmres_solves_a_system_that_is_not_symmetric(int restart)
    {
        var random = new Random(1);
        Matrix a = Matrix.Identity(30), x = Matrix.OfColumn([.. Enumerable.Range(0, 30).Select(i => Math.Sin(i))]);
        Vectors.AddScaled(0.3, [.. a.Data.Select(_ => random.NextDouble() - 0.5)], a.Data);
        var b = Dense.Product(a, x);
        var result = new Gmres(30, 1, restart).Solve((v, product) => Dense.Multiply(a, v, product), b, 1e-12, 200);
        Blocks.AddScaled(-1, x, b);
        Assert.InRange(result.Reduction, 0, 1e-12);
        Assert.InRange(Blocks.MaxAbs(b), 0, 1e-10);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void A_fixed_degree_converges_geometrically_on_the_same_windows(double order)
    {
        var system = Scalar(order, 2, _ => 0, 1);
        var goal = Goal(1e-12, 0.3, 0.7, 1.1, 1.5);
        var solutions = new[] { 4, 8, 12 }.Select(degree => system.March(goal with { FixedDegree = degree })).ToArray();
        double[] errors = [.. solutions.Select(s => Error(system, goal, s, t => Special.MittagLeffler(order, 1, -2 * Math.Pow(t, order))))];
        Assert.Equal(solutions[0].WindowEnds, solutions[2].WindowEnds);
        Assert.Equal(12, solutions[2].Degree);
        Assert.InRange(errors[1], 0, errors[0] / 50);
        Assert.InRange(errors[2], 0, errors[1] / 50);
    }

    [Fact]
    public void A_shared_reduction_leaves_results_independent_of_the_order_of_marches()
    {
        var problem = new ModalProblem(0.5, ModalProblem.Series(12, k => new Mode(k * k, 1.0 / k)));
        var shared = problem.System();
        _ = (shared with { Operators = [shared.Operators[0] with { Terms = [new(1.7, 3)] }] }).March(Goal(1e-4, 1e3));
        Assert.Equal(problem.System().March(Goal(1e-7, 1)).States([1]).Data, shared.March(Goal(1e-7, 1)).States([1]).Data);
    }

    [Fact]
    public void Consecutive_variants_differ()
    {
        var solutions = Enumerable.Range(0, 3).Select(v => Scalar(0.5, 1, _ => 0, 1).March(Goal(1e-6, 1) with { Variant = v })).ToArray();
        Assert.All(solutions.Zip(solutions.Skip(1)), pair => Assert.NotEqual(pair.First.Degree, pair.Second.Degree));
        Assert.NotEqual(solutions[0].WindowEnds, solutions[2].WindowEnds);
    }
}
