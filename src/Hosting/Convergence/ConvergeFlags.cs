using System.CommandLine;
using FracBem.Convergence;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;

namespace FracBem.Hosting.Convergence;

/// <summary>The options that say what a convergence study refines.</summary>
internal sealed class ConvergeFlags
{
    private const int MaxLevels = 32, MaxDefaultDegree = 80;

    private readonly Option<string> _over = Flag.Text("--over", "N|K[=a,b,c]", "The size to refine, and its values. Default: N.");
    private readonly Option<string[]> _with =
        Flag.Repeated("--with", "N|M|K=a[,b,c]", "Another size: one value, or one for each level. Repeatable.");
    private readonly Option<bool> _condition = Flag.Switch("--condition", "Adds Cond(A), for the published scheme.");

    public IEnumerable<Option> Options => [_over, _with, _condition];

    public ConvergencePlan ReadPlan(Invocation invocation)
    {
        var (name, levels) = Split(invocation.Arguments.GetValue(_over) ?? "N", _over.Name);
        if (name is not ("N" or "K"))
            throw new UsageException($"--over refines N or K, not `{name}`.");
        if (levels is not null && levels.Zip(levels.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new UsageException("--over needs its values in rising order.");

        var sizes = new Dictionary<string, int[]?> { [name] = levels };
        int count = levels?.Length ?? 0;
        foreach (string text in invocation.Arguments.GetValue(_with) ?? [])
        {
            var (other, values) = Split(text, _with.Name);
            if (other is not ("N" or "M" or "K") || values is null)
                throw new UsageException($"--with needs N, M or K, `=` and its values, such as M=100,400,900, not `{text}`.");
            if (!sizes.TryAdd(other, values))
                throw new UsageException($"{other} is given twice among --over and --with.");
            if (values.Length > 1 && count > 0 && values.Length != count)
                throw new UsageException($"--with {other} needs one value, or one for each of the {count} levels.");
            count = values.Length > 1 ? values.Length : count;
        }

        var classic = invocation.Options.Classic ?? (invocation.Options.Tolerance is null ? invocation.Model.ToProblem().Classic : null);
        var over = name == "N" ? Refined.N : Refined.K;
        var plan = ConvergencePlan.Of(
            over, sizes.GetValueOrDefault("N"), sizes.GetValueOrDefault("M"), sizes.GetValueOrDefault("K"), classic);
        if (classic is null && plan.Levels.Any(level => level.K > MaxDefaultDegree))
            throw new UsageException($"The default scheme takes K up to {MaxDefaultDegree}.");
        return classic is null && over == Refined.N && levels is null && !sizes.ContainsKey("M")
            ? plan.FittedTo(invocation.Model.ToProblem(), invocation.Options, invocation.Cancellation)
            : plan;
    }

    public bool WantsCondition(Invocation invocation, ConvergencePlan plan)
    {
        bool isWanted = invocation.Arguments.GetValue(_condition);
        return isWanted && plan.Classic is null
            ? throw new UsageException("Cond(A) belongs to the published scheme, so --condition needs --classic N,M,K.")
            : isWanted;
    }

    private static (string Name, int[]? Values) Split(string text, string flag)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string name = parts[0] is "n" or "m" or "k" ? parts[0].ToUpperInvariant() : parts[0];
        int[]? values = parts.Length == 1 ? null : Array.ConvertAll(Flag.List(parts[1]), value => Flag.Count(value, $"{flag} {name}"));
        return values is { Length: 0 or > MaxLevels }
            ? throw new UsageException($"{flag} {name} needs from 1 to {MaxLevels} values.")
            : (name, values);
    }
}
