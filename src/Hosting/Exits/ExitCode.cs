namespace FracBem.Hosting.Exits;

internal enum ExitCode
{
    Done = 0,
    BadModel = 1,
    BadCommandLine = 2,
    ToleranceNotMet = 3,

    /// <summary>A fault of the program or the machine: EX_SOFTWARE of sysexits.h.</summary>
    Failed = 70,

    /// <summary>As shells report a process that Ctrl-C ended.</summary>
    Interrupted = 130,

    /// <summary>As shells report a process whose reader went away.</summary>
    OutputClosed = 141,
}
