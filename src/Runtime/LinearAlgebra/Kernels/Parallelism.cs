using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>
/// Parallel loops for work that lasts microseconds. Workers spin briefly between loops and then sleep. The caller takes items too,
/// so a worker that the system never schedules costs nothing.
/// </summary>
internal static class Parallelism
{
    /// <summary>About ten times the cost of waking a thread, and longer than most gaps between the loops of one factorisation.</summary>
    private const int SpinMicroseconds = 200;

    private static readonly SemaphoreSlim Alarm = new(0);
    private static Loop? _current;
    private static int _workers;
    private static int _sleepers;

    [ThreadStatic]
    private static bool _suppressed;

    /// <summary>How many threads a loop started here and now could use.</summary>
    public static int Threads => _suppressed || Volatile.Read(ref _current) is not null ? 1 : Environment.ProcessorCount;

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
        var scope = new Suppression(_suppressed);
        _suppressed = true;
        return scope;
    }

    private static bool TryShare(Loop loop)
    {
        if (Interlocked.CompareExchange(ref _current, loop, null) is not null)
            return false;
        try
        {
            Recruit(Math.Min(loop.Count, Environment.ProcessorCount) - 1);
            loop.TakeItems();
            loop.AwaitTakenItems();
        }
        finally
        {
            Volatile.Write(ref _current, null);
        }

        loop.Failure?.Throw();
        return true;
    }

    private static void Recruit(int wanted)
    {
        for (; _workers < wanted; _workers++)
            new Thread(Work) { IsBackground = true, Name = "FracBem worker" }.UnsafeStart();

        // Only the thread that owns the current loop lowers the count of sleepers, so it cannot go negative.
        int missing = wanted - (_workers - Volatile.Read(ref _sleepers));
        if (missing > 0)
        {
            Interlocked.Add(ref _sleepers, -missing);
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

            Interlocked.Increment(ref _sleepers);
            TryHelp();
            Alarm.Wait();
        }
    }

    private static bool TryHelp() => Volatile.Read(ref _current) is { } loop && loop.TakeItems();

    private static bool MaySpin(long since) => Stopwatch.GetElapsedTime(since).TotalMicroseconds < SpinMicroseconds;

    internal readonly struct Suppression(bool previous) : IDisposable
    {
        public void Dispose() => _suppressed = previous;
    }

    private sealed class Loop(int count, Action<int> body)
    {
        private readonly object _gate = new();
        private int _taken;
        private int _finished;
        private int _firstFailed = int.MaxValue;

        public int Count => count;

        public ExceptionDispatchInfo? Failure { get; private set; }

        public bool TakeItems()
        {
            int done = 0;
            for (int item; Volatile.Read(ref _taken) < count && (item = Interlocked.Increment(ref _taken) - 1) < count; done++)
            {
                if (item < Volatile.Read(ref _firstFailed))
                    Run(item);
            }

            if (done > 0 && Interlocked.Add(ref _finished, done) == count)
            {
                lock (_gate)
                    Monitor.Pulse(_gate);
            }

            return done > 0;
        }

        public void AwaitTakenItems()
        {
            for (long start = Stopwatch.GetTimestamp(); MaySpin(start); Thread.SpinWait(2))
            {
                if (Volatile.Read(ref _finished) == count)
                    return;
            }

            lock (_gate)
            {
                while (Volatile.Read(ref _finished) < count)
                    Monitor.Wait(_gate);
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
                lock (_gate)
                {
                    if (item < _firstFailed)
                        (_firstFailed, Failure) = (item, ExceptionDispatchInfo.Capture(exception));
                }
            }
        }
    }
}
