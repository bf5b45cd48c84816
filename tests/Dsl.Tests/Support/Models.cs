using FracBem.Dsl.Diagnostics;

namespace FracBem.Dsl.Tests.Support;

/// <summary>Builds whole models around the statements that a test is about.</summary>
internal static class Models
{
    private static readonly string[] Defaults =
        ["domain rectangle((0, 0), (1, 1))", "time 0 .. 1", "equation D[0.5](u) = laplace(u)", "initial u = 0", "boundary u = 0"];

    /// <summary>The statements, then a default for each required one that no line starts like.</summary>
    public static string With(string statements)
    {
        string[] lines = [.. statements.Split('\n').Select(line => line.TrimStart(' ', '«'))];
        var missing = Defaults.Where(statement => !lines.Any(line => line.StartsWith(statement[..4], StringComparison.OrdinalIgnoreCase)));
        return string.Join('\n', [statements, .. missing, ""]);
    }

    public static CompiledModel Compile(string text, string? outline = null, string path = "test.fpde") =>
        ModelCompiler.Compile(path, text, "Tests", _ => outline ?? throw new FileNotFoundException("there is no such file"));

    public static string Source(string text, string? outline = null, string path = "test.fpde")
    {
        var compiled = Compile(text, outline, path);
        Assert.True(compiled.Source is not null, string.Join('\n', compiled.Diagnostics));
        return compiled.Source;
    }

    /// <summary>The emitted formulas without their places in the text, which are equal for models that mean the same.</summary>
    public static string Meaning(string text, string? outline = null)
    {
        string[] parts = Source(text, outline).Split("public static Problem Describe")[1].Split("new SourceSpan(");
        return parts[0] + string.Concat(parts.Skip(1).Select(part => part[part.IndexOf(')', StringComparison.Ordinal)..]));
    }

    public static Diagnostic OnlyError(string text, string? outline = null)
    {
        var compiled = Compile(text, outline);
        Assert.True(
            compiled is { Source: null, Diagnostics: [{ IsError: true }] },
            $"Wanted one error, got: {string.Join('\n', compiled.Diagnostics)}");
        return compiled.Diagnostics[0];
    }
}
