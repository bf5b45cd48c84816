namespace FracBem.Studies;

/// <summary>How to sweep.</summary>
public sealed record SweepOptions
{
    /// <summary>How to solve each point. The budgets apply to each one.</summary>
    public SolveOptions Solve { get; init; } = new();

    /// <summary>Which of the <see cref="ShardCount"/> runs of consecutive points to solve, counting from 1.</summary>
    public int Shard { get; init; } = 1;

    /// <summary>Into how many shards the grid is split.</summary>
    public int ShardCount { get; init; } = 1;

    /// <summary>How many points to solve at once. The default is one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether each point is solved by the other method too.</summary>
    internal bool Verifies { get; init; }
}
