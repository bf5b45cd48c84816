using FracBem.Modeling;
using FracBem.Studies.Fitting;

namespace FracBem.Tests.Studies;

/// <summary>The search on closed-form curves, with a noise like the solver's.</summary>
public sealed class LevenbergMarquardtTests
{
    private const double Noise = 1e-7;
    private static readonly ParameterRange Order = new(0, false, 1, true), Positive = new(0, false, double.PositiveInfinity, false);
    private static readonly ParameterRange Any = ParameterRange.Unbounded;

    [Theory]
    [InlineData(1, 0.5, 3)]
    [InlineData(1, 1, 1e-3)]
    [InlineData(1e9, 0.3, 2)]
    [InlineData(1e-9, 0.9, 0.01)]
    public void A_stretched_exponential_is_found_in_any_unit_of_time_and_from_a_bound(double unit, double order, double rate)
    {
        var curve = new Curve((p, t) => 1 / (1 + (p[1] * Math.Pow(t * unit, p[0]))), [0.7, 0.4 / Math.Pow(unit, 0.7)], [Order, Positive]);

        var minimum = curve.Fit(order, rate / Math.Pow(unit, order));

        Assert.True(minimum.Converged);
        Assert.Equal(0.7, minimum.Best.Values[0], 1e-5);
        Assert.Equal(0.4, minimum.Best.Values[1] * Math.Pow(unit, 0.7), 1e-4);
        Assert.InRange(curve.Solves, 1, 250);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1e-12)]
    [InlineData(0, 1)]
    [InlineData(5e6, 1)]
    public void A_position_is_found_whatever_its_origin(double origin, double start)
    {
        var curve = new Curve((p, t) => Math.Atan(t - 2 - (p[0] - origin)), [origin - 0.5], [Any]);

        Assert.Equal(origin - 0.5, curve.Fit(origin + start).Best.Values[0], 1e-5);
    }

    [Fact]
    public void With_one_param_held_by_its_bound_the_other_is_still_the_best()
    {
        var curve = new Curve((p, t) => (p[0] * t) + p[1], [1.5, 2], [Order, Any]);

        var minimum = curve.Fit(0.2, 0);

        Assert.Equal([true, false], minimum.Held);
        Assert.Equal(1, minimum.Best.Values[0]);
        Assert.Equal(2 + (0.5 * Curve.Times.Average()), minimum.Best.Values[1], 2e-3);
    }

    [Fact]
    public void Values_that_make_no_model_act_as_a_bound()
    {
        var curve = new Curve((p, t) => (p[0] * t) + p[1], [1.5, 2], [Any, Any]) { IsValid = p => p[0] <= 1 };

        var minimum = curve.Fit(0.2, 0);

        Assert.True(minimum.Converged);
        Assert.Equal([true, false], minimum.Held);
        Assert.Equal(1, minimum.Best.Values[0], 2e-3);
        Assert.Equal(2 + (0.5 * Curve.Times.Average()), minimum.Best.Values[1], 5e-3);
    }

    [Fact]
    public void Solves_that_fail_are_stepped_around()
    {
        var curve = new Curve((p, t) => Math.Tanh(p[0] * t / 4), [0.5], [Any]) { Fails = p => p[0] < 0.4 };

        Assert.Equal(0.5, curve.Fit(6).Best.Values[0], 1e-5);
    }

    [Fact]
    public void Standard_errors_are_those_of_linear_regression()
    {
        var curve = new Curve((p, t) => (p[0] * t) + p[1], [1.5, 2], [Any, Any]) { Scatter = t => 0.1 * Math.Sin(40 * t) };

        var minimum = curve.Fit(1, 1);

        double mean = Curve.Times.Average(), squares = Curve.Times.Sum(t => (t - mean) * (t - mean));
        double expected = minimum.Best.Misfit / Math.Sqrt((Curve.Times.Length - 2) * squares);
        Assert.Equal(expected, new Estimates(curve, minimum).Parameters[0].StandardError, 1e-3 * expected);
    }

    [Fact]
    public void Params_that_act_only_together_are_undetermined_and_spoil_no_other()
    {
        var curve = new Curve((p, t) => p[2] * Math.Exp(-p[0] * p[1] * t), [2, 0.25, 0.8], [Positive, Positive, Any]);

        var minimum = curve.Fit(1, 1, 1);

        Assert.True(minimum.Converged);
        Assert.Equal([true, true, false], new Estimates(curve, minimum).Undetermined);
        Assert.Equal(0.5, minimum.Best.Values[0] * minimum.Best.Values[1], 1e-5);
    }

    private sealed class Curve(Func<double[], double, double> formula, double[] truth, ParameterRange[] ranges) : IObjective
    {
        public static double[] Times { get; } = [.. Enumerable.Range(1, 16).Select(i => i / 4.0)];

        public IReadOnlyList<ParameterInfo> Parameters { get; } =
            [.. ranges.Select((range, i) =>
                new ParameterInfo($"p{i}", 0, range, range == Order ? Influence.Orders : Influence.Coefficients, default))];

        public Func<double[], bool> IsValid { get; init; } = _ => true;

        public Func<double[], bool> Fails { get; init; } = _ => false;

        public Func<double, double> Scatter { get; init; } = _ => 0;

        public int Solves { get; private set; }

        public Minimum Fit(params double[] start) => LevenbergMarquardt.From(this, Try(start)[0]!);

        public Trial?[] Try(params double[][] candidates) => [.. candidates.Select(Solve)];

        public bool Admits(double[] values) => IsValid(values) && ranges.Zip(values, (range, value) => range.Contains(value)).All(ok => ok);

        public bool IsSmoothBetween(double[] first, double[] second) => true;

        private Trial? Solve(double[] values)
        {
            var random = new Random(Solves++);
            double Residual(double t) => formula(values, t) + (Noise * (random.NextDouble() - 0.5)) - formula(truth, t) - Scatter(t);
            return Admits(values) && !Fails(values) ? new Trial(values, [.. Times.Select(Residual)], Noise) : null;
        }
    }
}
