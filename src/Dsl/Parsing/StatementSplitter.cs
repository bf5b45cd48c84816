using FracBem.Dsl.Diagnostics;

namespace FracBem.Dsl.Parsing;

/// <summary>Decides which lines start a statement and which continue one.</summary>
internal static class StatementSplitter
{
    public static IEnumerable<List<Token>> Split(List<Token> tokens)
    {
        var statement = new List<Token>();
        int depth = 0;
        for (int i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            var next = i + 1 < tokens.Count && !tokens[i + 1].StartsLine ? tokens[i + 1] : null;
            if (statement.Count > 0 && token.StartsLine && StartsStatement(token, next, statement, depth))
            {
                yield return statement;
                (statement, depth) = ([], 0);
            }

            statement.Add(token);
            depth = Math.Max(0, depth + (token.Opens ? 1 : token.Closes ? -1 : 0));
            if (depth > CompilerLimits.Brackets)
                throw new LimitException("Brackets are nested too deeply", CompilerLimits.Brackets) { Span = token.Span };
        }

        if (statement.Count > 0)
            yield return statement;
    }

    // Beyond the language's rule, a line is split off where it could not possibly continue the statement
    // before it, so that the mistake is reported on the line that has it.
    private static bool StartsStatement(Token first, Token? next, List<Token> before, int depth)
    {
        var last = before[before.Count - 1];
        if (Keywords.StatementOf(first) is not { } keyword)
        {
            bool lookedComplete = depth == 0 && before.Count > 1 && last.EndsValue && !last.IsConnective;
            bool continuesCondition = first.JoinsConditions || last.JoinsConditions || last.IsWord("not");
            return lookedComplete && first.Kind is TokenKind.Name or TokenKind.Unknown && !first.IsConnective && !continuesCondition;
        }

        bool wantsMore = last.Kind == TokenKind.Sign && !last.Closes;
        return !wantsMore || next is { Kind: TokenKind.Name or TokenKind.Number } || (keyword == "probe" && next is { Opens: true });
    }
}
