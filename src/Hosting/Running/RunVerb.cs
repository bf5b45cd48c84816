using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output;
using FracBem.Hosting.Terminals;

namespace FracBem.Hosting.Running;

/// <summary>Solves once, and prints and writes the result.</summary>
internal sealed class RunVerb() : Verb("run", "Solves the model and prints a summary.")
{
    private readonly OutputFlags _output = new();

    protected override IEnumerable<Option> Options => _output.Options;

    protected override ExitCode Run(Invocation invocation)
    {
        var (model, terminal) = (invocation.Model, invocation.Terminal);
        string[] paths = _output.ReadPaths(invocation.Arguments);
        var request = _output.ReadRequest(invocation.Arguments);
        var options = invocation.Options with
        {
            Samples = ResultFiles.Samples(paths, model, request),
            ReportedValuesOnly = !paths.Any(path => ChartFile.Extensions.Contains(FileFormat.Of(path))),
            Progress = terminal.ShowsProgress ? new RoundProgress(terminal) : null,
        };
        var solution = model.Solve(options, invocation.Cancellation);
        var verification = invocation.Verify(solution);
        solution = verification?.Solution ?? solution;

        invocation.Report(solution.Warnings);
        if (invocation.Json)
            Json.WriteObject(terminal.Out, json => ResultJson.WriteMembers(json, model, solution, verification));
        else
            RunSummary.Write(terminal.Out, model, solution, verification);
        terminal.Out.Flush();
        foreach (string path in paths)
        {
            terminal.Progress($"Writing {path}");
            ResultFiles.Write(path, model, solution, request, verification, invocation.Cancellation);
        }

        invocation.Announce(paths);
        if (solution.Status != SolveStatus.ToleranceNotMet)
            return ExitCode.Done;

        // The summary has given the verdict already.
        terminal.Tell(invocation.Json ? $"The tolerance was not met. {solution.Limitation}" : $"{solution.Limitation}");
        return ExitCode.ToleranceNotMet;
    }

    private sealed class RoundProgress(Terminal terminal) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => terminal.Progress(
            $"Round {value.Round}: N = {value.Resolution.N}, M = {value.Resolution.M}, error {Numbers.Error(value.ErrorEstimate)}");
    }
}
