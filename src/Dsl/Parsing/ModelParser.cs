using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;
using FracBem.Shared.Suggestions;

namespace FracBem.Dsl.Parsing;

/// <summary>Parses each statement on its own, so that a mistake in one hides none in the others.</summary>
internal static class ModelParser
{
    public static IReadOnlyList<StatementSyntax> Parse(DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        string text = diagnostics.File.Text;
        if (text.Length > CompilerLimits.ModelCharacters)
            throw new LimitException("The model has too many characters", CompilerLimits.ModelCharacters);

        var statements = new List<StatementSyntax>();
        foreach (var tokens in StatementSplitter.Split(MarkOwnNot(Lexer.Read(text))))
        {
            cancellation.ThrowIfCancellationRequested();
            var span = tokens[0].Span.To(tokens[tokens.Count - 1].Span);
            tokens.Add(new Token(TokenKind.End, "", new TextSpan(span.End, span.End), StartsLine: false));
            var statement =
                Keywords.StatementOf(tokens[0]) is { } keyword ? Parse(keyword, tokens, diagnostics) : Stray(tokens, diagnostics);
            statements.Add(statement with { Span = span });
            if (statement is BrokenSyntax { Declares: not null } broken)
                statements.AddRange(FurtherDefinitions(tokens).Select(name => broken with { Declares = name, Span = span }));
        }

        return statements;
    }

    // `not` is no reserved word, and `not - 1` must go on meaning a difference in a model that declares it.
    private static List<Token> MarkOwnNot(List<Token> tokens)
    {
        var declared = new HashSet<string>(tokens
            .Where((token, i) => i > 0 && token.IsWord("not") && Keywords.StatementOf(tokens[i - 1]) is "param" or "let" or "manufacture")
            .Select(token => token.Text));
        return declared.Count == 0 ? tokens : tokens.ConvertAll(token => token with { IsOwnName = declared.Contains(token.Text) });
    }

    private static StatementSyntax Parse(string keyword, List<Token> tokens, DiagnosticBag diagnostics) =>
        diagnostics.Attempt(
            tokens[0].Span, () => StatementGrammar.After(keyword)(new TokenInput(tokens, 1)).Value with { Keyword = keyword })
            ?? Broken(keyword, tokens);

    // Another keyword among the tokens may be a statement that was swallowed, and then nothing is known to be missing.
    private static BrokenSyntax Broken(string keyword, List<Token> tokens)
    {
        bool declares = keyword is "param" or "let" or "manufacture" && tokens[1].Kind == TokenKind.Name;
        bool swallowed = tokens.Skip(2).Any(token => token.Kind == TokenKind.Name && Keywords.Statements.Contains(token.Text));
        return new BrokenSyntax(declares ? TokenParsers.ToName(tokens[1]) : null) { Keyword = swallowed ? "" : keyword };
    }

    // As in `param a = 1, b = 2`.
    private static IEnumerable<NameSyntax> FurtherDefinitions(List<Token> tokens) =>
        Enumerable.Range(2, Math.Max(0, tokens.Count - 3))
            .Where(i => tokens[i].Kind == TokenKind.Name && tokens[i + 1].IsSign("="))
            .Select(i => TokenParsers.ToName(tokens[i]));

    private static BrokenSyntax Stray(List<Token> tokens, DiagnosticBag diagnostics)
    {
        var first = tokens[0];
        if (SyntaxErrors.Unreadable(first) is { } unreadable)
        {
            diagnostics.Error(unreadable.Code, first.Span, unreadable.Message);
            return new BrokenSyntax(null);
        }

        string problem = $"{Phrases.Quote(first.Text)} does not start a statement.";
        if (first.IsWord("tolerance"))
        {
            diagnostics.Error(Codes.UnknownStatement, first.Span, $"{problem} Write `solve tolerance = 1e-8`.");
            return Broken("solve", tokens);
        }

        if (first.Kind == TokenKind.Name && tokens[1].IsSign("="))
        {
            string fix = first.Text == "u" || first.Text.StartsWith("u_", StringComparison.Ordinal)
                ? "Put `equation`, `initial` or `boundary` before it."
                : $"To define it, write `param {first.Text} = ...` or `let {first.Text} = ...`.";
            diagnostics.Error(Codes.UnknownStatement, first.Span, $"{problem} {fix}");
            return new BrokenSyntax(TokenParsers.ToName(first));
        }

        string? meant = Spelling.ClosestName(first.Text, Keywords.Statements)
            ?? Keywords.Statements.FirstOrDefault(keyword => first.Text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase));
        string advice = meant is null
            ? $"Begin the line with a keyword ({string.Join(", ", Keywords.Statements)}), with an operator to continue the line above, "
                + "or with `#`."
            : $"Did you mean `{meant}`?";
        diagnostics.Error(Codes.UnknownStatement, first.Span, $"{problem} {advice}");
        bool mayDeclare = meant is null && tokens is [_, { Kind: TokenKind.Name }, { Text: "=" }, ..];
        return mayDeclare ? new BrokenSyntax(TokenParsers.ToName(tokens[1])) : Broken(meant ?? "", tokens);
    }
}
