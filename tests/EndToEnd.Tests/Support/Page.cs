using System.Text.RegularExpressions;

namespace FracBem.EndToEnd.Tests.Support;

/// <summary>A fenced block of a page: its language, the words after that, and its text.</summary>
internal sealed record Block(string Language, string[] Tags, string Text)
{
    public string? FileName => Array.Find(Tags, tag => tag.Contains('.'));

    /// <summary>The diagnostic that the model in it must give.</summary>
    public string? Code => Array.Find(Tags, tag => tag.StartsWith("FPDE", StringComparison.Ordinal));
}

internal static partial class Page
{
    public static IEnumerable<Block> Blocks(string path) =>
        Fence().Matches(File.ReadAllText(Repository.PathOf(path)))
            .Select(match => new Block(
                match.Groups["language"].Value, [.. match.Groups["tag"].Captures.Select(tag => tag.Value)], match.Groups["text"].Value));

    [GeneratedRegex(@"^ *```(?<language>\S*)( +(?<tag>\S+))* *\n(?<text>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
