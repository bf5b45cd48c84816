using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Tests.LinearAlgebra;

public class ParallelismTests
{
    [Fact]
    public void Every_item_runs_once_when_loops_nest_and_compete()
    {
        int[] visits = new int[4 * 50 * 7];
        Parallel.For(0, 4, caller =>
        {
            for (int round = 0; round < 200; round++)
                Parallelism.For(50, i => Parallelism.For(7, j => visits[(((caller * 50) + i) * 7) + j]++));
        });
        Assert.All(visits, count => Assert.Equal(200, count));
    }

    [Fact]
    public void The_lowest_failure_is_rethrown_as_it_is()
    {
        for (int round = 0; round < 20; round++)
        {
            var failure = Assert.Throws<InvalidOperationException>(() => Parallelism.For(100, i =>
            {
                Thread.SpinWait(50);
                if (i >= 40)
                    throw new InvalidOperationException($"item {i}");
            }));
            Assert.Equal("item 40", failure.Message);
        }
    }

    [Fact]
    public void A_suppressed_loop_stays_on_its_thread()
    {
        int caller = Environment.CurrentManagedThreadId;
        using (Parallelism.Suppress())
            Parallelism.For(1000, _ => Assert.Equal(caller, Environment.CurrentManagedThreadId));
    }
}
