using Sprache;

namespace FracBem.Dsl.Parsing;

/// <summary>Lets Sprache step through the tokens of one statement, the last of which is <see cref="TokenKind.End"/>.</summary>
internal sealed class TokenInput(IReadOnlyList<Token> tokens, int position) : IInput
{
    public IReadOnlyList<Token> Tokens => tokens;

    public Token Token => tokens[position];

    public int Position => position;

    public bool AtEnd => Token.Kind == TokenKind.End;

    // Only Sprache's parsers of characters, and Parse.Ref, read these five; the grammar uses neither.
    string IInput.Source => throw new NotSupportedException();

    char IInput.Current => throw new NotSupportedException();

    int IInput.Line => throw new NotSupportedException();

    int IInput.Column => throw new NotSupportedException();

    IDictionary<object, object> IInput.Memos => throw new NotSupportedException();

    public IInput Advance() => new TokenInput(tokens, position + 1);

    public bool Equals(IInput? other) => other?.Position == position;

    public override bool Equals(object? obj) => Equals(obj as IInput);

    public override int GetHashCode() => position;
}
