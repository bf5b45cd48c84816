using System.CommandLine;
using System.CommandLine.Parsing;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Terminals;
using FracBem.Shared.Suggestions;

namespace FracBem.Hosting.Commands;

/// <summary>Runs a command line and turns every way of ending into a message and an exit status.</summary>
internal static class CommandRunner
{
    public static int Run(RootCommand root, string[] args, Terminal terminal)
    {
        try
        {
            int status = Invoke(root, args, terminal);
            terminal.Out.Flush();
            return status;
        }
        catch (Exception exception)
        {
            var (code, message) = Explain(exception);
            if (message.Length > 0)
                terminal.Tell($"error: {message}");
            return (int)code;
        }
        finally
        {
            terminal.ClearProgress();
        }
    }

    private static int Invoke(RootCommand root, string[] args, Terminal terminal)
    {
        var arguments = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (arguments.Errors.Count > 0 && arguments.Action is System.CommandLine.Invocation.ParseErrorAction)
            throw new UsageException($"{Describe(arguments)} See --help.");
        return arguments.Invoke(
            new InvocationConfiguration { Output = terminal.Out, Error = terminal.Out, EnableDefaultExceptionHandler = false });
    }

    private static string Describe(ParseResult arguments)
    {
        // A mistyped option is taken for the file's name when it comes first, so look among the arguments too.
        var loose = arguments.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens).Select(token => token.Value);
        if (loose.Where(word => word.StartsWith('-')).Concat(arguments.UnmatchedTokens).FirstOrDefault() is not { } unknown)
        {
            return arguments.Errors[0].SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult verb } missing
                ? $"`{verb.Command.Name}` needs {missing.Argument.Name}. {missing.Argument.Description}"
                : arguments.Errors[0].Message;
        }

        var command = arguments.CommandResult.Command;
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(verb => verb.Name));
        return $"`{unknown}` is not known here.{Spelling.Suggestion(Spelling.ClosestArgument(unknown, known))}";
    }

    public static (ExitCode Code, string Message) Explain(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        CommandException known => (known.Code, known.Message),
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
        OutOfMemoryException => (ExitCode.Failed, "Out of memory. Lower --memory-budget, or ask for a looser tolerance."),
        IOException or UnauthorizedAccessException => (ExitCode.Failed, exception.Message),
        _ when Environment.GetEnvironmentVariable("FRACBEM_TRACE") == "1" => (ExitCode.Failed, exception.ToString()),
        _ => (ExitCode.Failed, $"FracBem met a fault of its own: {exception.Message} Set FRACBEM_TRACE=1 for the details."),
    };
}
