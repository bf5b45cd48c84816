using FracBem.Hosting.Exits;
using FracBem.Hosting.Terminals;
using FracBem.Studies;
using FracBem.Studies.Measuring;

namespace FracBem.Hosting.Studies;

/// <summary>A file of measurements, whose faults are shown at their rows.</summary>
internal sealed class DataFile(string path, string text, MeasurementFile content, Terminal terminal)
{
    public IReadOnlyList<Reading> Readings => content.Readings;

    public static DataFile Read(string path, Terminal terminal)
    {
        if (!File.Exists(path))
            throw new UsageException($"Cannot read `{path}`: {(Directory.Exists(path) ? "it is a folder" : "there is no such file")}.");
        string text = "";
        try
        {
            var content = MeasurementParser.Parse(text = TableText.Read(path));
            terminal.Report(content.Warnings, path, text);
            return new DataFile(path, text, content, terminal);
        }
        catch (ModelException fault)
        {
            terminal.Report(fault.Diagnostics, path, text);
            throw new CommandException(ExitCode.BadModel);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(ExitCode.BadModel, $"Cannot read `{path}`: {fault.Message}");
        }
    }

    /// <summary>Reports faults whose lines are the numbers of measurements, and gives the exception that ends the command.</summary>
    public CommandException Blame(IEnumerable<ModelDiagnostic> faults)
    {
        SourceSpan WholeRow(int number) => new(content.Lines[number - 1], 1, int.MaxValue);
        terminal.Report(faults.Select(fault => fault with { Span = WholeRow(fault.Span.Line) }), path, text);
        return new CommandException(ExitCode.BadModel);
    }
}
