using System.CommandLine.Parsing;
using System.Diagnostics;
using FracBem.Cli;
using FracBem.Cli.Loading;

namespace FracBem.EndToEnd.Tests.Support;

/// <summary>A user's empty folder, made the current one, with the tool at hand and a cache of its own.</summary>
internal sealed class Desk : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly TempFolder _folder = new();

    public Desk() => Environment.CurrentDirectory = _folder.Root;

    public string CacheFolder => _folder[Path.Combine(".cache", "fracbem")];

    public void Write(string name, string text) => _folder.Write(name, text);

    /// <summary>Copies a file of the checkout here, under its own name unless another is given.</summary>
    public void Take(string path, string? name = null) => Write(name ?? Path.GetFileName(path), File.ReadAllText(Repository.PathOf(path)));

    /// <summary>Runs the tool in this process, with the identity that it has as a process of its own.</summary>
    public ProgramRun Run(string commandLine) => Run(commandLine, new ModelCache(CacheFolder, ModelCache.ToolIdentity));

    public static ProgramRun Run(string commandLine, ModelCache cache) =>
        ProgramRun.Of(terminal => new Tool(terminal, cache).Run([.. CommandLineParser.SplitCommandLine(commandLine)]));

    /// <summary>Runs a line of bash, with the built programs on its path.</summary>
    public ProgramRun Shell(string line)
    {
        var start = new ProcessStartInfo("bash", ["-o", "pipefail", "-c", line])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["FRACBEM_CACHE"] = CacheFolder;
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"`{line}` did not end.");
        }

        return new ProgramRun(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = AppContext.BaseDirectory;
        _folder.Dispose();
    }
}
