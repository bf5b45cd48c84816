using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Studies;

/// <summary>Runs independent jobs side by side, each on one core, and hands back their results in order.</summary>
internal static class OrderedWork
{
    // Enough to keep every core busy behind one slow job, while few finished results wait in memory.
    private const int JobsAheadForEachThread = 4;

    /// <summary>Abandoning the sequence cancels the jobs under way and waits for them.</summary>
    public static IEnumerable<T> Map<T>(int count, int threads, Func<int, CancellationToken, T> job, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        var pending = new Queue<Task<T>>();
        try
        {
            for (int next = 0; next < count || pending.Count > 0;)
            {
                while (next < count && pending.Count < (long)threads * JobsAheadForEachThread)
                {
                    int index = next++;
                    pending.Enqueue(Task.Factory.StartNew(() => OnOneCore(index), stop.Token, TaskCreationOptions.None, scheduler));
                }

                var result = pending.Dequeue().GetAwaiter().GetResult();
                cancellation.ThrowIfCancellationRequested();
                yield return result;
            }
        }
        finally
        {
            stop.Cancel();
            foreach (Task task in pending)
                task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        T OnOneCore(int index)
        {
            using (Parallelism.Suppress())
                return job(index, stop.Token);
        }
    }
}
