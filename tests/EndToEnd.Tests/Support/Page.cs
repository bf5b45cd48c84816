using System.Text.RegularExpressions;

namespace FracBem.EndToEnd.Tests.Support;

/// <summary>A fenced block of a page: its language, the word after that, and its text.</summary>
internal sealed record Block(string Language, string Tag, string Text);

internal static partial class Page
{
    public static IEnumerable<Block> Blocks(string path) =>
        Fence().Matches(File.ReadAllText(Repository.PathOf(path)))
            .Select(match => new Block(match.Groups["language"].Value, match.Groups["tag"].Value, match.Groups["text"].Value));

    [GeneratedRegex(@"^ *```(?<language>\S*) *(?<tag>\S*) *\n(?<text>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
