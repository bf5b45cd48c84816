using System.Text.RegularExpressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Parsing;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Tests.Diagnostics;

public partial class DocumentationTests
{
    [Fact]
    public void The_documented_codes_are_those_in_the_source()
    {
        var used = Repository.Files("src", "*.cs")
            .SelectMany(path => QuotedCode().Matches(File.ReadAllText(path)))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();
        var documented = TableRow().Matches(Repository.Read("docs/diagnostics.md")).Select(match => match.Groups[1].Value).ToList();
        Assert.Empty(used.Except(documented));
        Assert.Empty(documented.Except(used));
        Assert.Equal(documented.Distinct().Order(StringComparer.Ordinal), documented);
    }

    [Fact]
    public void The_language_page_has_every_word_and_limit()
    {
        string page = Repository.Read("docs/language.md");
        string[] words = [.. Keywords.Statements, .. BuiltIns.Names, .. BuiltIns.Loops, .. BuiltIns.Pieces];
        int[] limits =
        [
            CompilerLimits.ModelCharacters,
            CompilerLimits.Brackets,
            CompilerLimits.Depth,
            CompilerLimits.Nodes,
            CompilerLimits.AlgebraSteps,
            CompilerLimits.EmittedOperations,
            CompilerLimits.Vertices,
            CompilerLimits.Pieces,
        ];
        Assert.All(words, word => Assert.Matches($@"`{word}\b", page));
        Assert.All(limits, limit => Assert.Contains($"| {Phrases.Count(limit)} ", page, StringComparison.Ordinal));
    }

    [GeneratedRegex(@"""(FPDE\d{4})""")]
    private static partial Regex QuotedCode();

    [GeneratedRegex(@"^\| (FPDE\d{4})\b", RegexOptions.Multiline)]
    private static partial Regex TableRow();
}
