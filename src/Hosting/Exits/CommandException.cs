namespace FracBem.Hosting.Exits;

/// <summary>Ends a command with an exit status. An empty message means that the fault has been reported already.</summary>
internal class CommandException(ExitCode code, string message = "") : Exception(message)
{
    public ExitCode Code => code;
}

/// <summary>The command line is wrong. The message names the option and says what it takes.</summary>
internal sealed class UsageException(string message) : CommandException(ExitCode.BadCommandLine, message);
