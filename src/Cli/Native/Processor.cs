using System.Runtime.InteropServices;
using FracBem.Hosting.Exits;

namespace FracBem.Cli.Native;

/// <summary>The instruction sets that a native executable may assume.</summary>
internal static class Processor
{
    public const string Native = "native", Portable = "portable";

    public static string[] Levels =>
        RuntimeInformation.ProcessArchitecture == Architecture.X64 ? [Native, "x86-64-v4", "x86-64-v3", Portable] : [Native, Portable];

    /// <summary>The level as the native compiler names it. Left empty, it uses no vectors wider than 128 bits.</summary>
    public static string InstructionSet(string level) => Levels.Contains(level)
        ? level == Portable ? "" : level
        : throw new UsageException($"--cpu is one of {string.Join(", ", Levels)}; not `{level}`.");

    public static string Describe(string level) => level switch
    {
        Native => "processors like this one (--cpu chooses others)",
        Portable => $"any {RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()} processor",
        _ => $"processors of level {level} or above",
    };
}
