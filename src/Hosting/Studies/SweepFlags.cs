using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Studies;

namespace FracBem.Hosting.Studies;

/// <summary>The options that lay out a sweep.</summary>
internal sealed class SweepFlags
{
    private const int MostValues = 1_000_000, MostThreads = 4096;

    private readonly Option<string[]> _vary = Flag.Repeated(
        "--vary", "name=from:to:count", "A param to vary. Add :log for an even ratio, or list values as name=a,b,c. Repeatable.");

    private readonly Option<string> _shard = Flag.Text("--shard", "K/N", "Solves only the Kth of N parts of the sweep, counting from 1.");
    private readonly Option<string> _threads = Flag.Text("--threads", "N", "How many points to solve at once. Default: one for each core.");

    public IEnumerable<Option> Options => [_vary, _shard, _threads];

    public SweepAxis[] ReadAxes(Invocation invocation)
    {
        SweepAxis[] axes = [.. (invocation.Arguments.GetValue(_vary) ?? []).Select(text => ReadAxis(text, invocation.Model))];
        if (axes.Length == 0)
            throw new UsageException("A sweep needs --vary name=from:to:count.");
        Flag.RequireDistinct([.. axes.Select(axis => axis.Name)], _vary.Name);
        double points = 1;
        foreach (var axis in axes)
            points *= axis.Values.Count;
        return points <= int.MaxValue ? axes : throw new UsageException($"--vary: a sweep has at most {int.MaxValue} points.");
    }

    public SweepOptions ReadOptions(Invocation invocation)
    {
        var options = new SweepOptions { Solve = invocation.Options, Verifies = invocation.Verifies };
        if (invocation.Arguments.GetValue(_threads) is { } threads)
            options = options with { Threads = Flag.Count(threads, _threads.Name, most: MostThreads) };
        if (invocation.Arguments.GetValue(_shard) is not { } shard)
            return options;
        if (shard.Split('/') is not [var part, var parts])
            throw new UsageException($"--shard needs K/N, such as 2/8, not `{shard}`.");
        int count = Flag.Count(parts, "--shard N");
        return options with { Shard = Flag.Count(part, "--shard K", most: count), ShardCount = count };
    }

    private SweepAxis ReadAxis(string text, Model model)
    {
        var (name, values) = Flag.Assignment(text, _vary.Name, model);
        return new SweepAxis(name, Flag.Series(values, $"--vary {name}", MostValues));
    }
}
