using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Studies.Sweeping;

namespace FracBem.Hosting.Studies;

/// <summary>Solves over a grid of params, and prints each point as soon as those before it are done.</summary>
internal sealed class SweepVerb() : Verb("sweep", "Solves over a grid of params, and prints CSV.")
{
    private readonly SweepFlags _flags = new();
    private readonly Option<string> _out = Flag.Text("--out", "FILE", "Writes the result to a .csv or .json file in place of printing it.");

    protected override IEnumerable<Option> Options => [.. _flags.Options, _out];

    protected override ExitCode Run(Invocation invocation)
    {
        var axes = _flags.ReadAxes(invocation);
        var sweeper = new Sweeper(invocation.Model, axes, _flags.ReadOptions(invocation));
        var log = new SweepLog(invocation, axes, sweeper.Count);
        var points = log.Watch(sweeper.Run(invocation.Cancellation));
        void Write(TextWriter writer, bool json)
        {
            if (json)
                SweepOutput.WriteJson(writer, invocation.Model, axes, points);
            else
                SweepOutput.WriteCsv(writer, axes, points);
        }

        if (invocation.Arguments.GetValue(_out) is { } path)
        {
            bool json = Flag.OutputFormat(path, ".csv", ".json") == ".json";
            AtomicFile.WriteText(path, writer => Write(writer, json));
        }
        else
        {
            Write(invocation.Terminal.Out, invocation.Json);
        }

        return log.Conclude();
    }
}
