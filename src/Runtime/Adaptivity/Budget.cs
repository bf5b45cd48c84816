using System.Diagnostics;

namespace FracBem.Adaptivity;

/// <summary>The time and memory that a solve may still spend.</summary>
internal sealed class Budget(SolveOptions options)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public double SecondsLeft => (options.TimeBudget - Stopwatch.GetElapsedTime(_start)).TotalSeconds;

    /// <summary>The boundary's dense system may take half the memory.</summary>
    public int MostNodes => (int)Math.Sqrt(options.MemoryBudget / 16.0);

    /// <summary>Whether boundary elements can be tried out before a round; the largest systems are factored only once.</summary>
    public bool AllowsTrial(int nodes) => nodes < 0.6 * MostNodes && SecondsLeft > 0;

    public bool HasMemoryFor(Cost cost) => cost.Bytes <= options.MemoryBudget;

    /// <summary>Judged by the pace of the latest round. Small rounds run far below the machine's speed, so they count for little.</summary>
    public bool HasTimeFor(Cost cost, Round latest) =>
        latest.Seconds * Math.Pow(cost.Operations / latest.Cost.Operations, latest.Seconds < 1 ? 0.7 : 0.9) < SecondsLeft;
}
