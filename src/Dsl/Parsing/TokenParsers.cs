using FracBem.Dsl.Syntax;
using Sprache;

namespace FracBem.Dsl.Parsing;

/// <summary>The parsers of single tokens, and the combinators that both grammars share.</summary>
internal static class TokenParsers
{
    public static readonly Parser<NameSyntax> Name = Kind(TokenKind.Name).Select(ToName);

    /// <summary>Quotes admit the names that a mesh file may give, such as "inlet 2".</summary>
    public static readonly Parser<NameSyntax> BoundaryName = Kind(TokenKind.Name).Or(Kind(TokenKind.String)).Select(ToName);

    public static NameSyntax ToName(Token token) => new(token.Text, token.Span);

    public static Parser<Token> Matching(Func<Token, bool> accepts) => input =>
        ((TokenInput)input).Token is var token && accepts(token)
            ? Result.Success(token, input.Advance())
            : Result.Failure<Token>(input, "", []);

    public static Parser<Token> Kind(TokenKind kind) => Matching(token => token.Kind == kind);

    public static Parser<Token> Sign(params string[] signs) =>
        Matching(token => token.Kind == TokenKind.Sign && signs.Contains(token.Text));

    public static Parser<Token> Word(string word) => Matching(token => token.IsWord(word));

    /// <summary>
    /// Commits to a parser: failing here ends the statement. Sprache's own X combinators parse a failed item
    /// twice, which takes exponential time in nested brackets.
    /// </summary>
    public static Parser<T> Required<T>(this Parser<T> parser, string expected, bool followsValue = false) => input =>
        parser(input) is { WasSuccessful: true } result ? result : throw SyntaxErrors.Explain((TokenInput)input, expected, followsValue);

    /// <summary>A sign that must follow an expression.</summary>
    public static Parser<Token> AfterValue(string sign) => Sign(sign).Required($"`{sign}`", followsValue: true);

    public static Parser<IReadOnlyList<T>> CommaSeparated<T>(this Parser<T> item) =>
        from first in item
        from rest in Sign(",").Then(_ => item).Many()
        select (IReadOnlyList<T>)[first, .. rest];

    public static Parser<T?> OrNull<T>(this Parser<T> parser)
        where T : class => parser.Optional().Select(option => option.GetOrDefault())!;
}
