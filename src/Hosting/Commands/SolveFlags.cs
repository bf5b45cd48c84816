using System.CommandLine;
using FracBem.Classic.Nodes;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;

namespace FracBem.Hosting.Commands;

/// <summary>The options that every verb shares.</summary>
internal sealed class SolveFlags
{
    private const double LongestBudgetSeconds = 1e9, LargestBudgetMegabytes = 1e9;

    private readonly Option<string[]> _set = Flag.Repeated("--set", "name=value", "Sets a param. Repeatable.");
    private readonly Option<string> _tolerance = Flag.Text("--tolerance", "X", "The error allowed, relative to the largest |u|.");
    private readonly Option<string> _method = Flag.Text("--method", "auto|boundary|cells", "Forces a discretisation of space.");
    private readonly Option<bool> _verify = Flag.Switch("--verify", "Solves by the other method too, and compares the values.");
    private readonly Option<bool> _json = Flag.Switch("--json", "Prints the result as JSON.");
    private readonly Option<string> _classic = Flag.Text("--classic", "N,M,K", "Runs the published scheme at this fixed resolution.");
    private readonly Option<string> _shape = Flag.Text("--shape", "C", "The published scheme's shape parameter, in node spacings.");
    private readonly Option<string> _weight = Flag.Text("--tau-weight", "uniform|chebyshev", "The published scheme's Tau weight.");
    private readonly Option<string> _time = Flag.Text("--time-budget", "SECONDS", "When a solve stops refining. Default: 40.");
    private readonly Option<string> _memory = Flag.Text("--memory-budget", "MB", "The memory that a solve may plan to use. Default: 900.");

    public IEnumerable<Option> Options => [_set, _tolerance, _method, _verify, _json, _classic, _shape, _weight, _time, _memory];

    public bool WantsJson(ParseResult arguments) => arguments.GetValue(_json);

    public bool WantsVerification(ParseResult arguments) => arguments.GetValue(_verify);

    public void SetParameters(ParseResult arguments, Model model)
    {
        foreach (string text in arguments.GetValue(_set) ?? [])
        {
            var (name, value) = Flag.Assignment(text, _set.Name, model);
            model[name] = Flag.Number(value, $"--set {name}");
        }
    }

    public SolveOptions ReadOptions(ParseResult arguments, Model model)
    {
        var options = new SolveOptions
        {
            Tolerance = arguments.Positive(_tolerance),
            Method = arguments.GetValue(_method) is { } method ? ReadMethod(method) : null,
            AcceptUnmetTolerance = true,
            ReportedValuesOnly = true,
        };
        if (options.Tolerance >= 1)
            throw new UsageException("--tolerance is relative to the largest |u|, so it must be below 1, such as 1e-8.");
        if (arguments.Positive(_time) is { } seconds)
            options = options with { TimeBudget = TimeSpan.FromSeconds(Math.Min(seconds, LongestBudgetSeconds)) };
        if (arguments.Positive(_memory) is { } megabytes)
            options = options with { MemoryBudget = (long)(Math.Min(megabytes, LargestBudgetMegabytes) * (1 << 20)) };
        var classic = ReadClassic(arguments, model);
        bool verifies = WantsVerification(arguments);
        var rival = options.Tolerance is not null ? _tolerance : options.Method is not null ? _method : verifies ? (Option)_verify : null;
        if (classic is not null && rival is not null)
            throw new UsageException($"The published scheme has a fixed resolution, so it cannot be combined with {rival.Name}.");

        // Like --tolerance, each of these takes the place of a model's `solve classic`.
        if (options.Tolerance is null && rival is not null && model.ToProblem() is { Classic: not null } problem)
            options = options with { Tolerance = problem.Tolerance };
        return options with { Classic = classic };
    }

    private static SolveMethod ReadMethod(string text) =>
        Array.FindAll(Enum.GetValues<SolveMethod>(), method => method.Key().Equals(text, StringComparison.OrdinalIgnoreCase)) is [var found]
            ? found
            : throw new UsageException($"--method is auto, boundary or cells, not `{text}`.");

    private static TauWeight ReadWeight(string text) => text.ToUpperInvariant() switch
    {
        "UNIFORM" => TauWeight.Uniform,
        "CHEBYSHEV" => TauWeight.Chebyshev,
        _ => throw new UsageException($"--tau-weight is uniform or chebyshev, not `{text}`."),
    };

    private ClassicScheme? ReadClassic(ParseResult arguments, Model model)
    {
        string? sizes = arguments.GetValue(_classic), weight = arguments.GetValue(_weight);
        double? shape = arguments.Positive(_shape);
        if (shape > ClassicFaults.MaxShape)
            throw new UsageException($"--shape needs a number of at most {ClassicFaults.MaxShape}.");
        if (sizes is null && weight is null && shape is null)
            return null;
        var scheme = sizes?.Split(',') switch
        {
            null => model.ToProblem().Classic ?? throw new UsageException("--shape and --tau-weight need --classic N,M,K."),
            [var n, var m, var k] => new ClassicScheme(
                Flag.Count(n, "--classic N", 3, ClassicFaults.MaxElements),
                Flag.Count(m, "--classic M", 1, ClassicFaults.MaxNodes),
                Flag.Count(k, "--classic K", 1, ClassicFaults.MaxDegree)),
            _ => throw new UsageException($"--classic needs three whole numbers, such as 160,400,12, not `{sizes}`."),
        };
        return scheme with { Shape = shape ?? scheme.Shape, Weight = weight is null ? scheme.Weight : ReadWeight(weight) };
    }
}
