using System.CommandLine;
using FracBem.Cli.Loading;
using FracBem.Cli.Native;
using FracBem.Hosting;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Terminals;

namespace FracBem.Cli;

/// <summary>The <c>fracbem</c> command: the verbs of a compiled model, given a file, and those that only the tool has.</summary>
internal sealed class Tool(Terminal terminal, ModelCache cache)
{
    private readonly ModelLoader _loader = new(terminal, cache);
    private readonly Argument<string> _file = new("FILE") { Description = "The model, a .fpde file." };

    public int Run(string[] args)
    {
        var root = new RootCommand("Solves time-fractional partial differential equations in two dimensions.") { NewCommand() };
        foreach (var verb in Verbs.All())
            root.Add(verb.Attach(new Command(verb.Name, verb.Description) { _file }, Load, terminal));
        root.Add(EmitCommand());
        root.Add(BuildCommand());
        if (args is [var first, ..] && first.EndsWith(".fpde", StringComparison.OrdinalIgnoreCase))
        {
            terminal.Tell($"error: Say what to do with the model, as in `fracbem run {first}`.");
            return (int)ExitCode.BadCommandLine;
        }

        return CommandRunner.Run(root, args is [] ? ["--help"] : args, terminal);
    }

    private string FileOf(ParseResult arguments) => arguments.GetRequiredValue(_file);

    private LoadedModel Load(ParseResult arguments) => _loader.Load(FileOf(arguments));

    private Command NewCommand()
    {
        var file = new Argument<string>("FILE") { Description = "The file to write.", DefaultValueFactory = _ => "model.fpde" };
        var command = new Command("new", "Writes a commented starter model.") { file };
        command.SetAction(arguments => StarterModel.Write(arguments.GetRequiredValue(file), terminal));
        return command;
    }

    private Command EmitCommand()
    {
        var command = new Command("emit", "Prints the generated C#.") { _file };
        command.SetAction(arguments =>
        {
            string source = Translation.Of(InputFile.ReadModel(FileOf(arguments)), "", terminal).Source;
            terminal.Out.Write(source);
        });
        return command;
    }

    private Command BuildCommand()
    {
        var folder = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "Where to put it. Default: here." };
        var cpu = Flag.Text("--cpu", string.Join('|', Processor.Levels), "The least processor to run on. Default: native, this one.");
        var command = new Command("build", "Compiles the model into a native executable.") { _file, folder, cpu };
        command.SetAction(arguments =>
            new NativeBuild(terminal)
                .Run(FileOf(arguments), arguments.GetValue(folder) ?? ".", arguments.GetValue(cpu) ?? Processor.Native));
        return command;
    }
}
