using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Parsing;

/// <summary>Recognises notation brought from papers and other languages, for which the general advice would mislead.</summary>
internal static class ForeignNotation
{
    private static readonly string[] Labels = ["condition", "conditions", "value", "values", "dirichlet", "neumann", "robin"];

    /// <summary>The mistake at the place where a statement stopped making sense, if it is one of these.</summary>
    public static ModelErrorException? Explain(TokenInput input)
    {
        var (previous, found) = (input.Tokens[input.Position - 1], input.Token);
        if (input.AtEnd)
            return null;
        if (found.Kind == TokenKind.Unknown)
        {
            return Character(previous, found, input.Tokens[input.Position + 1], input.Tokens) is { } instead
                ? new(Codes.UnexpectedCharacter, $"{Phrases.Quote(found.Text)} has no meaning here. {instead}", found.Span)
                : null;
        }

        if (input.Position == 2 && found.Kind == TokenKind.Name && Labels.Any(previous.IsWord)
            && Keywords.StatementOf(input.Tokens[0]) is "initial" or "boundary")
        {
            return new(Codes.UnexpectedToken, $"Leave out {Phrases.Quote(previous.Text)}: the formula follows the keyword.", previous.Span);
        }

        if (FollowsOrder(input))
            return new(Codes.MissingOperator, "A fractional derivative is written `D[order](u)`.", found.Span);
        return Form(input) is { } form
            ? new(Codes.UnexpectedToken, $"{Phrases.Quote(found.Text)} cannot stand here. {form}", found.Span)
            : null;
    }

    private static string? Character(Token previous, Token found, Token next, IReadOnlyList<Token> tokens) => found.Text switch
    {
        "." when tokens.Any(token => token.IsWord("outline")) => "Put the file's name in quotation marks: `outline(\"lake.csv\")`.",
        "." when next.Text is "^" or "*" or "/" => $"Write `{next.Text}` alone: every operation is pointwise.",
        "." when previous.Kind == TokenKind.Name && next.Kind == TokenKind.Name => $"Write {Phrases.Quote(next.Text)} with no prefix.",
        "\\" when next.Kind == TokenKind.Name && next.Span.Start == found.Span.End =>
            "A model is not LaTeX: write names with no backslash.",
        "|" when next.Text == "|" => "Join two conditions with `or`.",
        "?" => "Write `if(a < b, yes, no)`.",
        _ => null,
    };

    // As in `D^alpha u`, `D_t^(0.5)(u)` and `D(alpha)(u)`.
    private static bool FollowsOrder(TokenInput input)
    {
        var tokens = input.Tokens;
        int at = input.Position, start = tokens[at - 1].Closes ? at - 3 : at - 1;
        if (start > 0 && tokens[start - 1].IsSign("^"))
            start--;
        return tokens[input.Token.Opens ? at + 1 : at].Text == "u"
            && start > 1 && tokens[start - 1].Text is "D" or "D_t" && tokens[start].Text is "^" or "(";
    }

    private static string? Form(TokenInput input) => (Keywords.StatementOf(input.Tokens[0]), input.Token.Text) switch
    {
        ("model", _) when input.Position == 2 && Keywords.StatementOf(input.Token) is null =>
            "A model's name is one word, such as `HeatFlow`.",
        ("param", "in") when input.Position == 2 => "A param needs a default, as in `param alpha = 0.5 in (0, 1]`.",
        ("time", "[") when input.Position == 1 => "Write the interval as `time 0 .. 1`.",
        ("domain" or "hole", "[") when input.Position == 1 => "Name a shape, such as `rectangle((0, 0), (2, 1))`.",
        ("probe", "..") => "List the times, as in `at 0.5, 1`.",
        ("probe", "at") when input.Tokens.Take(input.Position).Any(token => token.IsWord("at")) =>
            "Points with other times take a `probe` statement of their own.",
        ("boundary", "on" or "at") => "The parts come first, as in `boundary on left: u = 0`.",
        ("boundary", "and") when input.Tokens.Skip(input.Position).Any(token => token.IsSign(":")) =>
            "Put commas between the names, as in `boundary on left, right: u = 0`.",
        _ => null,
    };
}
