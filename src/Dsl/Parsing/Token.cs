using FracBem.Dsl.Text;

namespace FracBem.Dsl.Parsing;

internal enum TokenKind
{
    Name,
    Number,
    String,

    /// <summary>An operator or a mark of punctuation.</summary>
    Sign,

    /// <summary>A raised whole number, such as ² or ⁻¹.</summary>
    Superscript,
    UnclosedString,
    Unknown,
    End,
}

/// <summary>A word of a model. <paramref name="Text"/> is its plain spelling, whatever typography the source used.</summary>
internal sealed record Token(TokenKind Kind, string Text, TextSpan Span, bool StartsLine)
{
    /// <summary>Whether it is a <c>not</c> that the model has declared as a name of its own.</summary>
    public bool IsOwnName { get; init; }

    public bool IsSign(string sign) => Kind == TokenKind.Sign && Text == sign;

    public bool IsWord(string word) => Kind == TokenKind.Name && Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool Opens => IsSign("(") || IsSign("[");

    public bool Closes => IsSign(")") || IsSign("]");

    public bool IsConnective => Keywords.Connectives.Any(IsWord);

    public bool JoinsConditions => IsWord("and") || IsWord("or");

    public bool EndsValue => Closes || Kind is TokenKind.Name or TokenKind.Number or TokenKind.String or TokenKind.Superscript;
}
