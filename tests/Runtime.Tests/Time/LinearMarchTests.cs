using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;
using static FracBem.Tests.Time.Systems;

namespace FracBem.Tests.Time;

public class LinearMarchTests
{
    [Theory]
    [InlineData(0.05, 1e12)]
    [InlineData(0.5, 1e12)]
    [InlineData(1 - 1e-12, 1e12)]
    [InlineData(1, 1e12)]
    [InlineData(1 + 1e-12, 1e12)]
    [InlineData(1.5, 1e12)]
    [InlineData(1.9, 1e12)]
    [InlineData(2, 1e6)]
    [InlineData(2.5, 1e3)]
    [InlineData(3, 1e3)]
    public void Relaxation_follows_the_Mittag_Leffler_function(double order, double fastest)
    {
        for (double rate = 1; rate <= fastest; rate *= 1e3)
        {
            foreach (double tolerance in new[] { 1e-3, 1e-9 })
            {
                double Exact(double t) => Special.MittagLeffler(order, 1, -rate * Math.Pow(t, order));
                double peak = Enumerable.Range(0, 101).Max(i => Math.Abs(Exact(i / 100.0)));
                Scalar(order, rate, _ => 0, 1).Meets(Goal(tolerance, 0.1, 0.35, 1), Exact, peak);
            }
        }
    }

    [Fact]
    public void The_promise_holds_on_random_problems()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = RandomCase.Of(seed);
            var solution = random.Problem.System().March(random.Goal);
            double excess = random.Problem.Error(solution, random.CheckTimes(solution)) / (random.Goal.Tolerance * solution.Peak);
            bool excused = solution.Stop == TimeStop.Rounding && random.Goal.Tolerance < 1e-9;
            Assert.True((solution.Stop == TimeStop.Finished || excused) && excess <= 1, $"Seed {seed}: {solution.Stop}, {excess}.");
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(1.6)]
    public void Initial_data_may_disagree_with_the_boundary(double order)
    {
        var problem = new ModalProblem(order, ModalProblem.Series(100, k => new Mode(Math.Pow(k * Math.PI, 2), k % 2 * 4 / (k * Math.PI))));
        var solution = problem.System().March(Goal(1e-7, 0.1, 1));
        Assert.InRange(problem.Error(solution, 0.1, 0.2, 0.6, 1), 0, 1e-7);
        Assert.InRange(solution.Peak, 0.9, 1.35);
        Assert.InRange(solution.WindowEnds.Count, 1, 25);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void Twelve_decades_cost_a_few_windows_each(double order)
    {
        var problem = new ModalProblem(order, new Mode(20, 1), new Mode(80, 0.1));
        var solution = problem.System().March(Goal(1e-8, 1e-8, 1e4));
        Assert.Equal(TimeStop.Finished, solution.Stop);
        Assert.InRange(problem.Error(solution, 1e-8, 1e-4, 1, 1e4), 0, 1e-8);
        Assert.InRange(solution.WindowEnds.Count, 1, 36);
    }

    [Fact]
    public void A_wave_neither_grows_nor_fades_over_a_thousand_periods()
    {
        var solution = Scalar(2, 4 * Math.PI * Math.PI, _ => 0, 1).Meets(Goal(1e-6, 999.75, 1000), t => Math.Cos(2 * Math.PI * t));
        Assert.InRange(solution.WindowEnds.Count, 1, 2000);
    }

    [Fact]
    public void A_small_fast_wave_is_not_lost()
    {
        var problem = new ModalProblem(2, new Mode(1, 1), new Mode(1e6, 2e-4), new Mode(4e6, 1e-9));
        Assert.InRange(problem.Error(problem.System().March(Goal(1e-4, 10)), 10), 0, 1e-4);
    }

    [Fact]
    public void A_rotation_of_first_order_is_followed_like_a_wave()
    {
        var system = Scalar(1, 0, _ => 0) with
        {
            Operators = [new TimeOperator([new(1, 1)], Rows([1, 0], [0, 1]))],
            Stiffness = Rows([0.1, 3000], [-3000, 0.1]),
            Initial = Rows([1], [0]),
            Signals = (_, _) => { },
        };
        system.Meets(Goal(1e-4, 1), t => Math.Exp(-0.1 * t) * Math.Cos(3000 * t));
    }

    [Theory]
    [InlineData(1, 200, 1e-3)]
    [InlineData(1, 30, 1e-8)]
    [InlineData(0.3, 4, 1e-6)]
    [InlineData(1.8, 500, 1e-6)]
    public void Growth_is_followed_even_when_its_final_size_is_known(double order, double rate, double tolerance)
    {
        double Exact(double t) => Special.MittagLeffler(order, 1, rate * Math.Pow(t, order));
        foreach (double scale in new[] { 0, Exact(1) })
            Scalar(order, -rate, _ => 0, 1).Meets(Goal(tolerance, 1) with { Scale = scale }, Exact, Exact(1));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(3e9)]
    public void A_system_with_no_stiffness_integrates_its_source_in_any_unit_of_time(double end) =>
        Scalar(0.7, 0, _ => 1).Meets(Goal(1e-9, end / 3, end), t => CaputoOfPower(-0.7, 0, t), CaputoOfPower(-0.7, 0, end));

    [Fact]
    public void A_solution_that_stays_at_zero_is_cheap()
    {
        var solution = Scalar(1.5, 3, _ => 0).Meets(Goal(1e-8, 1), _ => 0, peak: 0);
        Assert.InRange(solution.WindowEnds.Count, 1, 6);
    }

    [Fact]
    public void Many_orders_share_one_operator()
    {
        OrderTerm[] terms = [new(2.2, 0.5), new(5.0 / 3, 2.7), new(1.4, 12), new(1, 1), new(2.0 / 3, 0.9), new(0.1, 4)];
        double Source(double t) => terms.Sum(term => term.Coefficient * CaputoOfPower(term.Order, 2.5, t)) + (3 * Math.Pow(t, 2.5));
        Scalar(terms, 3, Source).Meets(Goal(1e-9, 0.2, 1), t => Math.Pow(t, 2.5));
    }

    [Theory]
    [InlineData(1.7, 0.8, 4)]
    [InlineData(0.9, 0.2, 1e5)]
    public void Operators_may_have_unlike_masses_that_vanish_in_places(double high, double low, double end)
    {
        // Mode k is t^power, and has a signal of its own for its source.
        const int Count = 30;
        double power = high + 0.3;
        Matrix first = new(Count, 2 * Count), second = new(Count, 2 * Count), stiffness = new(Count, 2 * Count);
        var observer = new Matrix(1, 2 * Count);
        for (int k = 0; k < Count; k++)
        {
            (first[k, k], second[k, k]) = (Math.Pow(k + 1, -2), Math.Max(0, 30 * Math.Sin(k)) * Math.Pow(k + 1, -2));
            (stiffness[k, k], stiffness[k, Count + k], observer[0, k]) = (0.01, -1, 1.0 / Count);
        }

        var system = new SemiDiscreteSystem
        {
            Operators = [new([new(high, 1)], first), new([new(low, 1)], second)],
            Stiffness = stiffness,
            Observer = observer,
            Initial = new(2 * Count, 2),
            Signals = (t, values) =>
            {
                double highRate = CaputoOfPower(high, power, t), lowRate = CaputoOfPower(low, power, t);
                for (int k = 0; k < Count; k++)
                    values[k] = (first[k, k] * highRate) + (second[k, k] * lowRate) + (0.01 * Math.Pow(t, power));
            },
        };
        system.Meets(Goal(1e-9, end / 100, end), t => Math.Pow(t, power), Math.Pow(end, power));
    }
}
