using FracBem.Studies;

namespace FracBem.Tests.Studies;

public sealed class OrderedWorkTests
{
    [Fact]
    public void Results_keep_their_order_when_jobs_finish_out_of_it()
    {
        using var secondDone = new ManualResetEventSlim();
        int Job(int index, CancellationToken stop)
        {
            if (index == 0)
                secondDone.Wait(stop);
            secondDone.Set();
            return index;
        }

        Assert.Equal(Enumerable.Range(0, 50), OrderedWork.Map(50, 2, Job, default));
    }

    [Fact]
    public void A_result_comes_before_later_jobs_end_and_leaving_cancels_them()
    {
        int started = 0;
        int Job(int index, CancellationToken stop)
        {
            Interlocked.Increment(ref started);
            if (index > 0)
                stop.WaitHandle.WaitOne();
            return index;
        }

        Assert.Equal(0, OrderedWork.Map(1000, 2, Job, default).First());
        Assert.InRange(started, 1, 3);
    }

    [Fact]
    public void Axes_hold_the_numbers_that_a_person_would_type()
    {
        Assert.Equal([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4], SweepAxis.Linear("a", -0.3, 0.4, 8).Values);
        Assert.Equal([1e-3, 1e-2, 0.1, 1, 10], SweepAxis.Logarithmic("a", 1e-3, 10, 5).Values);
        Assert.Equal([2], SweepAxis.Linear("a", 2, 3, 1).Values);
    }
}
