using System.Diagnostics;
using System.Runtime.InteropServices;
using FracBem.Hosting.Exits;

namespace FracBem.Cli.Native;

/// <summary>Finds and runs the programs that a native build needs, and says what to install when one is missing.</summary>
internal static class Toolchain
{
    private const string NeedsNothing = "`fracbem run` works without it.";

    public static string FindDotnet()
    {
        string name = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        string ownHost = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", name));
        return new[] { ownHost, OnPath(name) }.FirstOrDefault(host => File.Exists(host) && HasSdk(host))
            ?? throw new CommandException(
                ExitCode.Failed, $"A native build needs the .NET SDK, version 10 or later: see https://dot.net/download. {NeedsNothing}");
    }

    public static void RequireLinker()
    {
        if (!OperatingSystem.IsWindows() && OnPath("clang") is null && OnPath("gcc") is null)
            throw new CommandException(ExitCode.Failed, LinkerAdvice());
    }

    /// <summary>What to tell the user of a failed build, given its log.</summary>
    public static string Explain(string log)
    {
        string[] lines = log.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string advice =
            Mentions(log, "Platform linker", "Symbol stripping tool", "cannot find -l", "crt1.o", "invalid linker name") ? LinkerAdvice()
            : Mentions(log, "error NU1") ? "The native compiler could not be fetched through NuGet. Check the connection."
            : "The native build failed.";
        return string.Join("\n  ", [advice, .. lines.Distinct().TakeLast(8)]);
    }

    public static (int Status, string Log) Run(string program, string[] arguments, string folder, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        start.Environment["DOTNET_NOLOGO"] = "1";
        using var process = Process.Start(start)!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var error = process.StandardError.ReadToEndAsync(CancellationToken.None);
        string log = process.StandardOutput.ReadToEnd() + error.Result;
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return (process.ExitCode, log);
    }

    private static bool HasSdk(string dotnet) =>
        Run(dotnet, ["--list-sdks"], ".", CancellationToken.None).Log.Split('\n')
            .Any(line => int.TryParse(line.Split('.')[0], out int major) && major >= Environment.Version.Major);

    private static bool Mentions(string log, params string[] phrases) => phrases.Any(log.Contains);

    private static string LinkerAdvice()
    {
        string install =
            OperatingSystem.IsWindows() ? "Install Visual Studio's workload \"Desktop development with C++\"."
            : OperatingSystem.IsMacOS() ? "Install it with `xcode-select --install`."
            : "Install gcc: `sudo apt-get install build-essential` on Debian or Ubuntu, `sudo dnf install gcc` on Fedora.";
        return $"A native build needs a native linker, and no working one was found. {install} {NeedsNothing}";
    }

    private static string? OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists);
}
