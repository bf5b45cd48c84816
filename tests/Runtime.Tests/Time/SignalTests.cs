using FracBem.Functions;
using FracBem.Time;
using FracBem.Time.Stepping;
using static FracBem.Tests.Time.Systems;

namespace FracBem.Tests.Time;

public class SignalTests
{
    [Theory]
    [InlineData(0.3, true)]
    [InlineData(1, true)]
    [InlineData(1.7, true)]
    [InlineData(0.3, false)]
    [InlineData(1, false)]
    [InlineData(1.7, false)]
    public void A_switched_load_is_met_just_after_the_switch_whether_or_not_it_is_announced(double order, bool announced)
    {
        var problem = new ModalProblem(order, ModalProblem.Series(8, k => new Mode(k * k, Load: 1))) { Switches = [0, 1, 2.5] };
        double[] times = [0.5, 1 + 1e-6, 2, 2.501, 5];
        var solution = problem.System().March(Goal(1e-7, times) with { Breaks = announced ? [1, 2.5] : [] });
        Assert.Equal(TimeStop.Finished, solution.Stop);
        Assert.InRange(problem.Error(solution, times), 0, 1e-7 * solution.Peak);
    }

    [Fact]
    public void The_state_at_a_break_is_the_limit_from_the_left()
    {
        var solution = Scalar(0.5, 1, t => t < 0.3 ? 1 : 5).March(Goal(1e-6, 0.1 + 0.2, 1) with { Breaks = [0.3] });
        var states = solution.States([0.3, 0.1 + 0.2, 0.3001]);
        Assert.Equal([1, 1, 5], new[] { states[1, 0], states[1, 1], states[1, 2] });
    }

    [Fact]
    public void A_source_may_be_infinite_at_the_start() =>
        Scalar(0.9, 1, t => CaputoOfPower(0.9, 0.2, t) + Math.Pow(t, 0.2)).Meets(Goal(1e-9, 0.01, 1), t => Math.Pow(t, 0.2));

    [Theory]
    [InlineData(0.05, 0, false)]
    [InlineData(1e-3, 0, false)]
    [InlineData(1e-6, 1, false)]
    [InlineData(1e-4, 1, true)]
    public void A_narrow_pulse_in_a_stretch_is_found(double width, double background, bool inVaryingTerms)
    {
        double Source(double t) => (Math.Exp(-Math.Pow((t - 3.3) / width, 2)) / (width * Math.Sqrt(Math.PI))) + (background * Math.Cos(t));
        double Exact(double t) => ((1 + MathNet.Numerics.SpecialFunctions.Erf((t - 3.3) / width)) / 2) + (background * Math.Sin(t));
        var system = inVaryingTerms ? Reaction(1, (_, t) => Source(t)) : Scalar(1, 0, Source);
        var goal = Goal(1e-7, 1, 3.3, 10) with { Stretches = [new(3.3 - (6 * width), 3.3 + (6 * width), 4 * width)] };
        var solution = system.Meets(goal, Exact);
        Assert.InRange(solution.WindowEnds.Count, 1, 60);
    }

    [Theory]
    [InlineData(0, 9, 2)]
    [InlineData(1.9, 9, 2.4)]
    [InlineData(2.8, 9, 3)]
    [InlineData(3.5, 9, 3.6)]
    [InlineData(4.2, 9, 4.7)]
    [InlineData(5, 9, 9)]
    [InlineData(0, 1, 1)]
    public void A_window_keeps_to_the_strictest_stretch_that_it_overlaps(double begin, double proposed, double allowed) =>
        Assert.Equal(allowed, new Timeline(9, [], [new(3, 4, 0.1), new(2, 5, 0.5)]).Limit(begin, proposed), 1e-12);

    [Fact]
    public void An_oscillating_source_bounds_the_windows()
    {
        double Exact(double t) => t * Special.MittagLeffler(2, 2.5, -Math.Pow(200 * t, 2)) * 200 * Math.Sqrt(t);
        Scalar(0.5, 0, t => Math.Sin(200 * t)).Meets(Goal(1e-7, 0.9, 1), Exact, peak: 0.1);
    }

    [Fact]
    public void A_signal_that_is_not_finite_stops_the_march_where_it_fails()
    {
        var solution = Scalar(0.5, 1, t => Math.Sqrt(0.6 - t)).March(Goal(1e-6, 1));
        Assert.Equal(TimeStop.NotFinite, solution.Stop);
        Assert.Equal(0.6, solution.ReachedTime, 1e-6);
        Assert.True(double.IsNaN(solution.States([0.7])[0, 0]));
    }

    [Fact]
    public void A_signal_that_is_never_finite_stops_the_march_at_the_start()
    {
        var solution = Scalar(0.5, 1, _ => double.NaN, 2).March(Goal(1e-6, 1));
        Assert.Equal((TimeStop.NotFinite, 0, 2), (solution.Stop, solution.ReachedTime, solution.States([0])[0, 0]));
    }
}
