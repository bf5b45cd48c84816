using System.CommandLine;
using System.CommandLine.Parsing;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Terminals;

namespace FracBem.Hosting.Commands;

/// <summary>A model, the path by which diagnostics name its file, and the files that it is made from.</summary>
internal sealed record LoadedModel(Model Model, string Path, ModelInputs Inputs);

/// <summary>A command that acts on a model, both in the tool and in compiled executables.</summary>
internal abstract class Verb(string name, string description)
{
    private readonly SolveFlags _flags = new();

    public string Name => name;

    public string Description => description;

    /// <summary>Its own options, besides the <see cref="SolveFlags"/>.</summary>
    protected abstract IEnumerable<Option> Options { get; }

    public Command Attach(Command command, Func<ParseResult, LoadedModel> load, Terminal terminal)
    {
        foreach (var option in Options.Concat(_flags.Options))
            command.Options.Add(option);
        command.SetAction(arguments => (int)Start(arguments, load, terminal));
        return command;
    }

    /// <summary>Does the work. A <see cref="UsageException"/> or a <see cref="ModelException"/> is reported for it.</summary>
    protected abstract ExitCode Run(Invocation invocation);

    private ExitCode Start(ParseResult arguments, Func<ParseResult, LoadedModel> load, Terminal terminal)
    {
        var (model, path, inputs) = load(arguments);
        var outputs = arguments.CommandResult.Children.OfType<OptionResult>().Where(result => result.Option.Name == "--out");
        foreach (var output in outputs.SelectMany(result => result.Tokens))
            inputs.RequireSparedBy(output.Value);
        try
        {
            _flags.SetParameters(arguments, model);
            return Run(new Invocation(model, path, arguments, _flags.ReadOptions(arguments, model), _flags.WantsJson(arguments), terminal)
            {
                Verifies = _flags.WantsVerification(arguments),
            });
        }
        catch (ModelException fault)
        {
            terminal.Report(fault.Diagnostics, path, model.Info.Text);
            return ExitCode.BadModel;
        }
    }
}
