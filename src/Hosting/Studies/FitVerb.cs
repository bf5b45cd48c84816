using System.CommandLine;
using FracBem.Diagnostics;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;
using FracBem.Studies;
using FracBem.Studies.Fitting;

namespace FracBem.Hosting.Studies;

/// <summary>Fits params to a file of measurements.</summary>
internal sealed class FitVerb() : Verb("fit", "Fits params to measurements.")
{
    private readonly Option<string> _data = Flag.Text("--data", "FILE", "The measurements: a table with columns x, y, t and u.");
    private readonly Option<string[]> _free =
        Flag.Repeated("--free", "name,name", "The params to fit. They start from their present values.");
    private readonly Option<string[]> _out = Flag.Repeated("--out", "FILE", "Writes a .csv, .json, .png, .svg or .html file. Repeatable.");

    protected override IEnumerable<Option> Options => [_data, _free, _out];

    protected override ExitCode Run(Invocation invocation)
    {
        var (arguments, terminal) = (invocation.Arguments, invocation.Terminal);
        string path = arguments.GetValue(_data) ?? throw new UsageException("A fit needs --data FILE, a table with columns x, y, t and u.");
        string[] free = ReadFree(invocation);
        string[] outputs = arguments.GetValue(_out) ?? [];
        var files = new FitFiles(outputs, path);
        var data = DataFile.Read(path, terminal);

        var options = invocation.Options with { ReportedValuesOnly = !files.DrawsCurves };
        var problem = new FitProblem(new VariedModel(invocation.Model, free), data.Readings, options, invocation.Cancellation)
        {
            Progress = (solves, residual) => terminal.Progress($"Fitting: {solves} solves, rms residual {Numbers.Error(residual)}"),
        };
        var fit = Fit(problem, data);
        var report = new FitReport(invocation.Model, data.Readings, fit) { Verification = invocation.Verify(fit.Solution) };

        invocation.Report(report.Warnings);
        if (invocation.Json)
            report.WriteJson(terminal.Out);
        else
            report.WriteSummary(terminal.Out);
        terminal.Out.Flush();
        files.Write(report);
        invocation.Announce(outputs);

        if (report.Limitation is null)
            return ExitCode.Done;
        terminal.Tell(report.Limitation);
        return ExitCode.ToleranceNotMet;
    }

    private static FitResult Fit(FitProblem problem, DataFile data)
    {
        try
        {
            return Fitter.Fit(problem);
        }
        catch (ModelException fault) when (fault.Diagnostics[0].Code == Codes.MisplacedMeasurement)
        {
            throw data.Blame(fault.Diagnostics.Where(diagnostic => diagnostic.Code == Codes.MisplacedMeasurement));
        }
        catch (ToleranceNotMetException unmet)
        {
            throw new CommandException(ExitCode.ToleranceNotMet, $"The model cannot be solved well enough to fit it. {unmet.Message}");
        }
    }

    private string[] ReadFree(Invocation invocation)
    {
        string[] free = [.. (invocation.Arguments.GetValue(_free) ?? []).SelectMany(Flag.List)];
        if (free.Length == 0)
            throw new UsageException("A fit needs --free name,name: the params to find.");
        Flag.RequireDistinct(free, _free.Name);
        return Array.ConvertAll(free, name => Flag.Parameter(name, _free.Name, invocation.Model));
    }
}
