using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Terminals;

namespace FracBem.Hosting.Running;

/// <summary>Solves once, and prints and writes the result.</summary>
internal sealed class RunVerb() : Verb("run", "Solves the model and prints a summary.")
{
    protected override IEnumerable<Option> Options => [];

    protected override ExitCode Run(Invocation invocation)
    {
        var (model, terminal) = (invocation.Model, invocation.Terminal);
        var options = invocation.Options with { Progress = terminal.ShowsProgress ? new RoundProgress(terminal) : null };
        var solution = model.Solve(options, invocation.Cancellation);

        invocation.Report(solution.Warnings);
        if (invocation.Json)
            Json.WriteObject(terminal.Out, json => ResultJson.WriteMembers(json, model, solution));
        else
            RunSummary.Write(terminal.Out, model, solution);
        terminal.Out.Flush();

        if (solution.Status != SolveStatus.ToleranceNotMet)
            return ExitCode.Done;
        terminal.Tell($"The tolerance was not met. {solution.Limitation}");
        return ExitCode.ToleranceNotMet;
    }

    private sealed class RoundProgress(Terminal terminal) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => terminal.Progress(
            $"Refining: round {value.Round}, N = {value.Resolution.N}, M = {value.Resolution.M}, error {Numbers.Error(value.ErrorEstimate)}");
    }
}
