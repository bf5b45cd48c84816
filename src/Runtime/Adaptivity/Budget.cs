using System.Diagnostics;
using FracBem.Diagnostics;

namespace FracBem.Adaptivity;

/// <summary>The time and memory that a solve may still spend. A refusal points at the domain.</summary>
internal sealed class Budget(SolveOptions options, SourceSpan domain)
{
    /// <summary>Larger rounds run a little nearer to the machine's speed, so time grows as this power of the operations.</summary>
    private const double Scaling = 0.9;

    /// <summary>Below this, a round's dead matrices are too few to be worth a collection.</summary>
    private const long WorthCollecting = 150L << 20;

    private readonly long _start = Stopwatch.GetTimestamp();

    public double SecondsLeft => (options.TimeBudget - Stopwatch.GetElapsedTime(_start)).TotalSeconds;

    public long Bytes => options.MemoryBudget;

    /// <summary>The budget that a round would break, if any.</summary>
    public StopReason? Exceeded(Cost cost, Round latest) =>
        !HasMemoryFor(cost) ? StopReason.Memory : !HasTimeFor(cost, latest) ? StopReason.Time : null;

    /// <summary>The collector would let several rounds' dead matrices pile up, and the memory budget with them.</summary>
    public static void ReleaseBefore(long bytes)
    {
        if (bytes > WorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    public bool HasMemoryFor(Cost cost) => cost.Bytes <= options.MemoryBudget;

    /// <summary>Refuses a model whose coarsest discretisation does not fit, since there would be no best answer to give.</summary>
    public void RequireRoomToStart(Cost cost)
    {
        if (NoRoomToStart(cost) is { } fault)
            throw new ModelException(fault);
    }

    /// <summary>Null if there is room.</summary>
    public ModelDiagnostic? NoRoomToStart(Cost cost)
    {
        const long AlwaysAllowed = 64L << 20;
        if (cost.Bytes <= Math.Max(options.MemoryBudget, AlwaysAllowed))
            return null;
        string message = $"Even the coarsest discretisation of this model needs about {cost.Bytes >> 20} MB, and the memory budget is "
            + $"{options.MemoryBudget >> 20} MB. Raise the budget, or give the domain fewer vertices and holes.";
        return new ModelDiagnostic(Codes.NoRoomToStart, true, message, domain);
    }

    /// <summary>
    /// Judged by the pace of the latest round. A small round runs far below the machine's speed, so a slow machine's is the floor.
    /// </summary>
    private bool HasTimeFor(Cost cost, Round latest)
    {
        const double SlowOperationsPerSecond = 1e10;
        double extrapolated = latest.Seconds * Math.Pow(cost.Operations / latest.Cost.Operations, Scaling);
        return Math.Min(extrapolated, latest.Seconds + (cost.Operations / SlowOperationsPerSecond)) < SecondsLeft;
    }
}
