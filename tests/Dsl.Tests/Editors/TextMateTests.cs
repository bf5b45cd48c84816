using System.Text.Json.Nodes;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Parsing;
using FracBem.Dsl.Syntax;
using TextMateSharp.Grammars;
using TextMateSharp.Internal.Grammars.Reader;
using TextMateSharp.Internal.Themes.Reader;
using TextMateSharp.Internal.Types;
using TextMateSharp.Registry;
using TextMateSharp.Themes;

namespace FracBem.Dsl.Tests.Editors;

public class TextMateTests
{
    private static readonly JsonNode Contributions = JsonNode.Parse(Repository.Read("editors/vscode/package.json"))!["contributes"]!;
    private static readonly IGrammar Grammar =
        new Registry(new Extension()).LoadGrammar((string)Contributions["grammars"]![0]!["scopeName"]!);

    [Fact]
    public void Every_word_of_the_language_is_coloured_in_any_case()
    {
        Assert.All(Keywords.Statements, word => Assert.Equal("keyword.control.fpde", ScopeAt($"  «{word.ToUpperInvariant()} a")));
        Assert.All(Keywords.Connectives, word => Assert.Equal("keyword.other.fpde", ScopeAt($"probe p «{word} 1")));
        Assert.All(BuiltIns.Names, word => Assert.Equal("support.function.fpde", ScopeAt($"let a = «{word.ToUpperInvariant()}(1)")));
        Assert.All(BuiltIns.Loops.Concat(BuiltIns.Pieces), word => Assert.Equal("support.type.fpde", ScopeAt($"domain «{word} (1)")));
        Assert.All(Declarations.Symbols.Keys, word => Assert.Equal("variable.language.fpde", ScopeAt($"let a = 2*«{word}")));
    }

    [Theory]
    [InlineData("time 0 .. 1 # «time", "comment.line.number-sign.fpde")]
    [InlineData("domain outline(\"a«#b.csv\")", "string.quoted.fpde")]
    [InlineData("time 0«..1", "keyword.operator.fpde")]
    [InlineData("let a = 1.5e«-3", "constant.numeric.fpde")]
    [InlineData("param «α1 = 2", "variable.other.constant.fpde")]
    [InlineData("model «Heat", "entity.name.type.fpde")]
    [InlineData("equation «D[a](u) = 0", "support.function.fpde")]
    [InlineData("equation u_t = «u_xy", "variable.language.fpde")]
    [InlineData("boundary u = «exact", "constant.language.fpde")]
    [InlineData("solve method = «cells", "constant.language.fpde")]
    [InlineData("let a = x < 1 «and y < 1", "keyword.other.fpde")]
    [InlineData("let a = «cells * 2", "source.fpde")]
    [InlineData("let a = «D * 2", "source.fpde")]
    [InlineData("let a = «gamma * 2", "source.fpde")]
    [InlineData("let a = γ«1 + u_max", "source.fpde")]
    public void Context_decides_the_colour(string marked, string scope) => Assert.Equal(scope, ScopeAt(marked));

    [Fact]
    public void The_extension_names_files_that_exist()
    {
        var language = Contributions["languages"]![0]!;
        Assert.Equal(".fpde", (string?)language["extensions"]![0]);
        Assert.Equal(
            "#", (string?)JsonNode.Parse(Repository.Read($"editors/vscode/{language["configuration"]}"))!["comments"]!["lineComment"]);
    }

    private static string ScopeAt(string marked)
    {
        int place = marked.IndexOf('«', StringComparison.Ordinal);
        return Grammar.TokenizeLine(marked.Remove(place, 1)).Tokens.Last(token => token.StartIndex <= place).Scopes[^1];
    }

    private sealed class Extension : IRegistryOptions
    {
        public IRawGrammar GetGrammar(string scopeName)
        {
            using var reader = new StreamReader(Repository.PathOf($"editors/vscode/{Contributions["grammars"]![0]!["path"]}"));
            return GrammarReader.ReadGrammarSync(reader);
        }

        public IRawTheme GetDefaultTheme()
        {
            using var reader = new StreamReader(new MemoryStream("{\"tokenColors\": []}"u8.ToArray()));
            return ThemeReader.ReadThemeSync(reader);
        }

        public IRawTheme GetTheme(string scopeName) => GetDefaultTheme();

        public ICollection<string> GetInjections(string scopeName) => [];
    }
}
