using System.Globalization;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Parsing;

/// <summary>Names the likely mistake from the tokens around the place where a statement stopped making sense.</summary>
internal static class SyntaxErrors
{
    public const string EndOfStatement = "the end of the statement";

    public static ModelErrorException Explain(TokenInput input, string expected, bool followsValue)
    {
        var found = input.Token;
        var previous = input.Tokens[input.Position - 1];
        return ForeignNotation.Explain(input)
            ?? Unreadable(found)
            ?? DecimalComma(input)
            ?? (followsValue ? Unbalanced(input) ?? MissingOperator(input) : null)
            ?? new(
                Codes.UnexpectedToken,
                input.AtEnd
                    ? $"Expected {expected} after {Quote(previous.Text)}, but the statement ends there."
                    : $"Expected {expected} but found {Quote(found.Text)}.{Advice(input)}",
                input.AtEnd ? previous.Span : found.Span);
    }

    public static ModelErrorException? Unreadable(Token token) => token.Kind switch
    {
        TokenKind.UnclosedString => new(Codes.UnclosedString, "This quotation mark is not closed on its line.", token.Span),
        TokenKind.Unknown when token.Text == "..." =>
            new(Codes.UnexpectedToken, "Three dots before a digit could mean `.. 5` or `.. 0.5`. Write a range with two.", token.Span),
        TokenKind.Unknown =>
            new(Codes.UnexpectedCharacter, $"{Character(token.Text)} has no meaning in a model.{Instead(token.Text)}", token.Span),
        _ => null,
    };

    private static string Character(string text) =>
        IsInvisible(text[0]) || (text.Length == 1 && char.IsSurrogate(text[0]))
            ? $"The character U+{((int)text[0]).ToString("X4", CultureInfo.InvariantCulture)}"
            : Quote(text);

    private static string Instead(string character) => character switch
    {
        ";" => " A statement ends with its line, and commas part the items of a list.",
        "{" or "}" => " Group with round brackets.",
        "|" => " Write `abs(...)` for a magnitude.",
        "√" => " Write `sqrt(...)`.",
        "%" => " A comment starts with `#`.",
        "\\" => " A line that ends in an operator or a comma continues by itself.",
        "∂" or "∇" or "∆" => " Write derivatives as `u_x`, `dx(...)` or `laplace(...)`.",
        "&" => " Join two conditions with `and`.",
        "\uFFFD" or "\0" => " Save the file as UTF-8 text.",
        _ => "",
    };

    private static ModelErrorException? DecimalComma(TokenInput input)
    {
        if (!input.Token.IsSign(","))
            return null;
        var (whole, fraction) = (input.Tokens[input.Position - 1], input.Tokens[input.Position + 1]);
        if (whole.Kind != TokenKind.Number || fraction.Kind != TokenKind.Number || whole.Span.End + 1 != fraction.Span.Start)
            return null;

        bool mayBeThousands = fraction.Text.Length == 3 && whole.Text != "0";
        string fix = Quote($"{whole.Text}.{fraction.Text}") + (mayBeThousands ? $" or {Quote(whole.Text + fraction.Text)}" : "");
        return new(Codes.DecimalComma, $"A number has a decimal point and no commas: write {fix}.", whole.Span.To(fraction.Span));
    }

    private static ModelErrorException? Unbalanced(TokenInput input)
    {
        var open = new Stack<Token>();
        foreach (var token in input.Tokens.Take(input.Position))
        {
            if (token.Opens)
                open.Push(token);
            else if (token.Closes)
                open.Pop();
        }

        var found = input.Token;
        if (open.Count == 0)
            return found.Closes ? new(Codes.UnbalancedBracket, $"This `{found.Text}` closes no bracket.", found.Span) : null;

        bool neverCloses = input.Tokens.Count(token => token.Opens) > input.Tokens.Count(token => token.Closes);
        if (!neverCloses || !(input.AtEnd || found.Closes || found.IsSign("=") || found.IsConnective))
            return null;
        var opener = open.Peek();
        return new(
            Codes.UnbalancedBracket,
            $"This `{opener.Text}` is never closed: a `{(opener.Text == "(" ? ")" : "]")}` is missing.",
            opener.Span);
    }

    private static ModelErrorException? MissingOperator(TokenInput input)
    {
        var (previous, found) = (input.Tokens[input.Position - 1], input.Token);
        if (found.IsConnective || !(found.Kind is TokenKind.Name or TokenKind.Number || found.IsSign("(")))
            return null;
        if (found.Kind == TokenKind.Number && previous.Kind == TokenKind.Number)
        {
            string message = $"{Quote(previous.Text)} and {Quote(found.Text)} stand side by side. "
                + "Join them, or put an operator or a comma between them.";
            return new(Codes.MissingOperator, message, previous.Span.To(found.Span));
        }

        if (Keywords.Statements.Contains(found.Text))
            return new(Codes.UnexpectedToken, $"Start the `{found.Text}` statement on a line of its own.", found.Span);
        if (previous.Closes && input.Tokens[0].IsWord("hole") && input.Position + 2 == input.Tokens.Count)
            return new(Codes.UnexpectedToken, $"To name the hole, write {Quote($"as {found.Text}")}.", found.Span);

        string? raised = input.Position > 3 && input.Tokens[input.Position - 2].IsSign("^") ? input.Tokens[input.Position - 3].Text : null;
        string fix =
            found.Opens && raised is not null && BuiltIns.Exists(raised)
                ? $"The power follows the argument: `{raised}(...)^{previous.Text}`."
            : previous.Kind == TokenKind.Name && BuiltIns.Exists(previous.Text)
                ? $"Write {Quote($"{previous.Text}({found.Text})")} to call a function, or put `*` between two factors."
            : previous.Closes && found.Opens ? "Write `*` to multiply, or a comma between two points."
            : !(previous.Kind is TokenKind.Name or TokenKind.Number) || found.Opens ? "Write `*` to multiply."
            : $"To multiply, write {Quote($"{previous.Text} * {found.Text}")}.";
        return new(Codes.MissingOperator, $"An operator is missing before {Quote(found.Text)}. {fix}", found.Span);
    }

    private static string Advice(TokenInput input) => input.Token switch
    {
        { Text: ":" or "=" } when input.Position == 1 => " Nothing stands between a keyword and the rest of its statement.",
        { Text: "," } when input.Tokens[0].IsWord("param") || input.Tokens[0].IsWord("let") => " Define each name on a line of its own.",
        { Text: "=" } when input.Tokens[0].IsWord("probe") => " List just the values, as in `probe (0, 0) at 0.5, 1`.",
        { Text: ":" } when input.Tokens[0].IsWord("boundary") => " Name the parts with `on`, as in `boundary on left: u = 0`.",
        { Text: "[" } => " Square brackets follow `D` alone; group with round ones.",
        { Text: "/" } when input.Tokens[input.Position - 1].IsSign("/") => " A comment starts with `#`.",
        { Text: "(" } when input.Position == 2 && input.Tokens[0].IsWord("let") =>
            " A `let` takes no arguments: it can use `x`, `y` and `t` as it is.",
        { Text: "=" } when input.Tokens[input.Position - 1].IsSign("=") =>
            " An equation has one `=`, and `if` compares with `<`, `<=`, `>` or `>=`.",
        _ => "",
    };
}
