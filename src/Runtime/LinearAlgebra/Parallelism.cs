using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FracBem.LinearAlgebra;

/// <summary>
/// Parallel loops for work that lasts microseconds. Workers spin briefly between loops and then sleep. The caller takes items too,
/// so a worker that the system never schedules costs nothing.
/// </summary>
internal static class Parallelism
{
    /// <summary>About ten times the cost of waking a thread, and longer than most gaps between the loops of one factorisation.</summary>
    private const int SpinMicroseconds = 200;

    private static readonly SemaphoreSlim Alarm = new(0);
    private static Loop? current;
    private static int workers;
    private static int sleepers;

    [ThreadStatic]
    private static bool suppressed;

    /// <summary>How many threads a loop started here and now could use.</summary>
    public static int Threads => suppressed || Volatile.Read(ref current) is not null ? 1 : Environment.ProcessorCount;

    /// <summary>Runs the body for 0 to count - 1. If items throw, the exception of the lowest one is rethrown.</summary>
    public static void For(int count, Action<int> body)
    {
        if (count > 1 && Threads > 1 && TryShare(new Loop(count, body)))
            return;
        for (int i = 0; i < count; i++)
            body(i);
    }

    /// <summary>Until disposed, loops started by this thread run on it alone.</summary>
    public static Suppression Suppress()
    {
        var scope = new Suppression(suppressed);
        suppressed = true;
        return scope;
    }

    private static bool TryShare(Loop loop)
    {
        if (Interlocked.CompareExchange(ref current, loop, null) is not null)
            return false;
        try
        {
            Recruit(Math.Min(loop.Count, Environment.ProcessorCount) - 1);
            loop.TakeItems();
            loop.AwaitTakenItems();
        }
        finally
        {
            Volatile.Write(ref current, null);
        }

        loop.Failure?.Throw();
        return true;
    }

    private static void Recruit(int wanted)
    {
        for (; workers < wanted; workers++)
            new Thread(Work) { IsBackground = true, Name = "FracBem worker" }.UnsafeStart();

        // Only the thread that owns the current loop lowers the count of sleepers, so it cannot go negative.
        int missing = wanted - (workers - Volatile.Read(ref sleepers));
        if (missing > 0)
        {
            Interlocked.Add(ref sleepers, -missing);
            Alarm.Release(missing);
        }
    }

    private static void Work()
    {
        while (true)
        {
            for (long idleSince = Stopwatch.GetTimestamp(); MaySpin(idleSince);)
            {
                if (TryHelp())
                    idleSince = Stopwatch.GetTimestamp();
                else
                    Thread.SpinWait(4);
            }

            Interlocked.Increment(ref sleepers);
            TryHelp();
            Alarm.Wait();
        }
    }

    private static bool TryHelp() => Volatile.Read(ref current) is { } loop && loop.TakeItems();

    private static bool MaySpin(long since) => Stopwatch.GetElapsedTime(since).TotalMicroseconds < SpinMicroseconds;

    internal readonly struct Suppression(bool previous) : IDisposable
    {
        public void Dispose() => suppressed = previous;
    }

    private sealed class Loop(int count, Action<int> body)
    {
        private readonly object gate = new();
        private int taken;
        private int finished;
        private int firstFailed = int.MaxValue;

        public int Count => count;

        public ExceptionDispatchInfo? Failure { get; private set; }

        public bool TakeItems()
        {
            int done = 0;
            for (int item; Volatile.Read(ref taken) < count && (item = Interlocked.Increment(ref taken) - 1) < count; done++)
            {
                if (item < Volatile.Read(ref firstFailed))
                    Run(item);
            }

            if (done > 0 && Interlocked.Add(ref finished, done) == count)
            {
                lock (gate)
                    Monitor.Pulse(gate);
            }

            return done > 0;
        }

        public void AwaitTakenItems()
        {
            for (long start = Stopwatch.GetTimestamp(); MaySpin(start); Thread.SpinWait(2))
            {
                if (Volatile.Read(ref finished) == count)
                    return;
            }

            lock (gate)
            {
                while (Volatile.Read(ref finished) < count)
                    Monitor.Wait(gate);
            }
        }

        private void Run(int item)
        {
            try
            {
                body(item);
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (item < firstFailed)
                        (firstFailed, Failure) = (item, ExceptionDispatchInfo.Capture(exception));
                }
            }
        }
    }
}
