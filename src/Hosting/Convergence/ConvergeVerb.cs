using System.CommandLine;
using FracBem.Convergence;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output;

namespace FracBem.Hosting.Convergence;

/// <summary>Refines one size of either scheme, and reports errors and orders.</summary>
internal sealed class ConvergeVerb() : Verb("converge", "Refines N or K, and prints the errors and orders of convergence.")
{
    private readonly ConvergeFlags _sizes = new();
    private readonly Option<string> _format = Flag.Text("--format", "table|csv|latex|json", "What to print. Default: table.");
    private readonly Option<string> _fields =
        Flag.Text("--fields", "u,u_x,...", "The quantities whose errors are tabulated. Default: all six.");
    private readonly Option<string[]> _out =
        Flag.Repeated("--out", "FILE", "Also writes .csv, .json, .tex, .png, .svg or .html. Repeatable.");

    protected override IEnumerable<Option> Options => [.. _sizes.Options, _format, _fields, _out];

    protected override ExitCode Run(Invocation invocation)
    {
        var (arguments, terminal) = (invocation.Arguments, invocation.Terminal);
        if (invocation.Verifies)
            throw new UsageException("A convergence study has fixed resolutions and no tolerance, so it cannot be combined with --verify.");
        var plan = _sizes.ReadPlan(invocation);
        var print = Printer(arguments.GetValue(_format), invocation.Json);
        var quantities = ReadFields(arguments.GetValue(_fields));
        string[] formats = [".csv", ".json", ".tex", .. ChartFile.Extensions];
        var files = Array.ConvertAll(arguments.GetValue(_out) ?? [], path => (Path: path, Format: Flag.OutputFormat(path, formats)));

        var study = new ConvergenceStudy(invocation.Model, invocation.Options, plan, _sizes.WantsCondition(invocation, plan));
        void Announce(int level) => terminal.Progress($"Level {level + 1} of {plan.Levels.Count}: {plan.Over} = {plan.SizeAt(level)}");
        var rows = study.Run(Announce, invocation.Cancellation);
        var report =
            new ConvergenceReport(invocation.Model, plan, rows, quantities) { Warnings = study.Warnings, Limitation = study.Limitation };
        invocation.Report(study.Warnings);
        print(report, terminal.Out);
        terminal.Out.Flush();
        foreach (var (path, format) in files)
        {
            if (ChartFile.Extensions.Contains(format))
                ChartFile.Write(path, ConvergenceCharts.Of(report));
            else
                AtomicFile.WriteText(path, writer => Printer(format[1..], json: false)(report, writer));
        }

        if (study.Limitation is null)
            return ExitCode.Done;
        terminal.Tell(study.Limitation);
        return ExitCode.ToleranceNotMet;
    }

    private static Action<ConvergenceReport, TextWriter> Printer(string? format, bool json) => (format?.ToUpperInvariant(), json) switch
    {
        ("JSON", _) or (null, true) => (report, writer) => report.WriteJson(writer),
        (_, true) => throw new UsageException($"--json and --format {format} ask for different things; use --out to get both."),
        (null or "TABLE", _) => (report, writer) => report.WriteTable(writer),
        ("CSV", _) => (report, writer) => report.WriteCsv(writer),
        ("LATEX" or "TEX", _) => (report, writer) => report.WriteLatex(writer),
        _ => throw new UsageException($"--format is table, csv, latex or json, not `{format}`."),
    };

    private static Quantity[] ReadFields(string? text)
    {
        string[] names = text is null ? [.. QuantityNames.All] : Flag.List(text);
        Flag.RequireDistinct(names, "--fields");
        return names.Length > 0 && names.All(QuantityNames.All.Contains)
            ? Array.ConvertAll(names, name => QuantityNames.Find(name)!.Value)
            : throw new UsageException($"--fields takes some of {string.Join(", ", QuantityNames.All)}, not `{text}`.");
    }
}
