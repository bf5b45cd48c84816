using System.Globalization;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;
using FracBem.Shared.Decoding;

namespace FracBem.Dsl.Parsing;

/// <summary>Cuts a model into tokens. What it cannot read becomes a token too, which the parser reports.</summary>
internal sealed class Lexer
{
    private readonly string _text;
    private int _position;

    private Lexer(string text) => _text = text;

    public static List<Token> Read(string text)
    {
        var lexer = new Lexer(text);
        var tokens = new List<Token>();
        lexer.SkipBlanks();
        for (bool startsLine = true; lexer._position < text.Length; startsLine = lexer.SkipBlanks())
        {
            int start = lexer._position;
            var (kind, spelling) = lexer.ReadToken();
            var span = new TextSpan(start, lexer._position);
            if (kind == TokenKind.Name && spelling.Length > CompilerLimits.NameLength)
                throw new LimitException("This name has too many letters", CompilerLimits.NameLength) { Span = span };
            tokens.Add(new Token(kind, spelling, span, startsLine));
        }

        return tokens;
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private char Peek(int ahead = 0) => _position + ahead < _text.Length ? Typography.Plain(_text[_position + ahead]) : '\n';

    private string PlainFrom(int start) => new([.. _text.Substring(start, _position - start).Select(Typography.Plain)]);

    // True if a line ended on the way.
    private bool SkipBlanks()
    {
        bool lineEnded = false;
        for (bool inComment = false; _position < _text.Length; _position++)
        {
            if (Typography.IsLineBreak(Peek()))
                (lineEnded, inComment) = (true, false);
            else if (Peek() == '#')
                inComment = true;
            else if (!inComment && !Typography.IsBlank(Peek()))
                break;
        }

        return lineEnded;
    }

    private (TokenKind Kind, string Text) ReadToken()
    {
        if (IsDigit(Peek()) || (Peek() == '.' && IsDigit(Peek(1))))
            return (TokenKind.Number, ReadNumber());
        if (AtLetter())
            return (TokenKind.Name, ReadName());
        if (Peek() is '"' or '\'')
            return ReadString();
        return Typography.Lowered(Peek()) is null ? ReadSign() : (TokenKind.Superscript, ReadSuperscript());
    }

    private string ReadNumber()
    {
        int start = _position;
        SkipDigits(0);
        if (Peek() == '.' && Peek(1) != '.')
            SkipDigits(1);
        if (Peek() is 'e' or 'E' && (IsDigit(Peek(1)) || (Peek(1) is '+' or '-' && IsDigit(Peek(2)))))
            SkipDigits(2);
        return PlainFrom(start);
    }

    private void SkipDigits(int after)
    {
        _position += after;
        while (IsDigit(Peek()))
            _position++;
    }

    private bool AtLetter() => Peek() == '_' || (Peek() != '^' && _position < _text.Length && char.IsLetter(_text, _position));

    private bool AtNamePart() =>
        AtLetter() || IsDigit(Peek()) || Peek() is >= '₀' and <= '₉'
        || char.GetUnicodeCategory(Peek()) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private string ReadName()
    {
        int start = _position;
        while (AtNamePart())
            _position += CharacterLength();
        string name = PlainFrom(start);
        return name is "π" or "𝜋" ? "pi" : name;
    }

    private int CharacterLength() => char.IsSurrogatePair(_text, _position) ? 2 : 1;

    private (TokenKind, string) ReadString()
    {
        char quote = Peek();
        int start = ++_position;
        while (Peek() != quote && !Typography.IsLineBreak(Peek()))
            _position++;
        string content = _text.Substring(start, _position - start);
        if (Peek() != quote)
            return (TokenKind.UnclosedString, content);
        _position++;
        return (TokenKind.String, content);
    }

    private string ReadSuperscript()
    {
        int start = _position;
        while (Typography.Lowered(Peek()) is not null)
            _position++;
        return string.Concat(PlainFrom(start).Select(Typography.Lowered));
    }

    private (TokenKind, string) ReadSign()
    {
        var (kind, text, length) = (Peek(), Peek(1), Peek(2)) switch
        {
            ('.', '.', '.') => (IsDigit(Peek(3)) ? TokenKind.Unknown : TokenKind.Sign, "..", 3),
            ('.', '.', _) => (TokenKind.Sign, "..", 2),
            ('*', '*', _) => (TokenKind.Sign, "^", 2),
            ('<' or '>', '=', _) => (TokenKind.Sign, Peek() + "=", 2),
            ('…' or '‥', _, _) => (TokenKind.Sign, "..", 1),
            ('≤' or '⩽', _, _) => (TokenKind.Sign, "<=", 1),
            ('≥' or '⩾', _, _) => (TokenKind.Sign, ">=", 1),
            ('∞', _, _) => (TokenKind.Name, "inf", 1),
            var (c, _, _) when "+-*/^()[],:=<>".Contains(c) => (TokenKind.Sign, c.ToString(), 1),
            _ => (TokenKind.Unknown, "", CharacterLength()),
        };
        _position += length;
        return (kind, kind == TokenKind.Unknown ? _text.Substring(_position - length, length) : text);
    }
}
