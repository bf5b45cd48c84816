using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Running;
using FracBem.Hosting.Terminals;

namespace FracBem.Hosting;

/// <summary>The command line that every compiled model gets.</summary>
public static class ModelProgram
{
    /// <summary>Runs a model as a whole program, with the options of <c>fracbem run</c> and the other solving verbs.</summary>
    /// <param name="model">The model. Its present params are the defaults, and it is left unchanged.</param>
    /// <param name="args">The program's arguments.</param>
    /// <returns>0 done, 1 the model or its data is wrong, 2 the command line is wrong, 3 the tolerance was not met.</returns>
    public static int Run(Model model, string[] args)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(args);
        using var terminal = Terminal.OfProcess();
        return Run(model, args, terminal);
    }

    internal static int Run(Model model, string[] args, Terminal terminal)
    {
        LoadedModel Load(ParseResult _) => new(model.Copy(), model.Info.FileName, ModelInputs.NamedIn(model.Info));

        var root = new RootCommand($"Solves the model {model.Info.Name}.");
        new RunVerb().Attach(root, Load, terminal);
        foreach (var verb in Verbs.All())
            root.Subcommands.Add(verb.Attach(new Command(verb.Name, verb.Description), Load, terminal));
        return CommandRunner.Run(root, args, terminal);
    }
}
