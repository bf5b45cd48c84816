namespace FracBem.Dsl.Parsing;

/// <summary>The words that give a model its structure.</summary>
internal static class Keywords
{
    public static readonly string[] Statements =
        ["model", "param", "let", "domain", "hole", "time", "equation", "initial", "boundary", "exact", "manufacture", "probe", "solve"];

    public static readonly string[] Connectives = ["in", "at", "on", "as"];

    /// <summary>The statement keyword that a token spells, in any letter case.</summary>
    public static string? StatementOf(Token token) => Statements.FirstOrDefault(token.IsWord);
}
