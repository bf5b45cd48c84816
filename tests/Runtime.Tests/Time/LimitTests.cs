using FracBem.Functions;
using FracBem.Time;
using FracBem.Time.Stepping;
using static FracBem.Tests.Time.Systems;

namespace FracBem.Tests.Time;

public class LimitTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void A_tolerance_below_rounding_is_refused_with_good_values(double order)
    {
        var (system, goal) = (Scalar(order, 2, _ => 0, 1), Goal(1e-16, 0.1, 1));
        var solution = system.March(goal);
        Assert.Equal((TimeStop.Rounding, 1), (solution.Stop, solution.ReachedTime));
        Assert.InRange(Error(system, goal, solution, t => Special.MittagLeffler(order, 1, -2 * Math.Pow(t, order))), 0, 1e-12);
        Assert.InRange(solution.WindowEnds.Count, 1, 100);
    }

    [Fact]
    public void Noise_in_a_signal_is_not_chased()
    {
        var solution = Scalar(0.2, 10, t => 10 + (1e-9 * Math.Sin(1e15 * t))).March(Goal(1e-13, 1));
        Assert.Equal((TimeStop.Rounding, 1), (solution.Stop, solution.ReachedTime));
        Assert.InRange(solution.WindowEnds.Count, 1, 200);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_wave_that_is_too_costly_is_given_up_and_counted_in_the_estimate(bool byClock)
    {
        var problem = new ModalProblem(2, new Mode(1, 1), new Mode(1e12, 1e-3));
        int asked = 0;
        var goal = Goal(1e-7, 3);
        goal = byClock ? goal with { OutOfTime = () => ++asked > 50 } : goal with { MemoryBudget = 1 << 20 };
        var solution = problem.System().March(goal);
        Assert.Equal((TimeStop.Budget, 3), (solution.Stop, solution.ReachedTime));
        Assert.InRange(problem.Error(solution, 3), 0, 1e-3);
        Assert.InRange(solution.ErrorEstimate, 3e-4, 1e-2);
        Assert.InRange(solution.WindowEnds.Count, 1, 500);
    }

    [Fact]
    public void Rounding_that_very_short_windows_leave_in_the_velocity_is_owned_up_to()
    {
        var problem = new ModalProblem(1.3, ModalProblem.Series(12, k => new Mode(Math.Pow(k, 10), 1.0 / k)));
        var solution = problem.System().March(Goal(1e-10, 1e-8, 1));
        Assert.InRange(problem.Error(solution, 1e-8, 1), 0, solution.Stop == TimeStop.Finished ? 1e-10 : 3 * solution.ErrorEstimate);
    }

    [Fact]
    public void Growth_that_overflows_is_no_blow_up()
    {
        var solution = Scalar(0.2, -30, _ => 0, 1).March(Goal(1e-4, 1));
        Assert.Equal(TimeStop.Overflow, solution.Stop);
        Assert.InRange(solution.ReachedTime * Math.Pow(30, 5), 250, 710);
    }

    [Fact]
    public void A_march_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => TimeMarcher.March(Scalar(1, 1, _ => 0, 1), Goal(1e-6, 1), new CancellationToken(true)));
}
