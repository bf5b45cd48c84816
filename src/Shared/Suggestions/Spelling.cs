namespace FracBem.Shared.Suggestions;

/// <summary>Finds the word that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int MostEdits = 2;

    /// <summary>For a model's names, which are many and short: another case, left-out underscores, or one edit in three letters.</summary>
    public static string? ClosestName(string typed, IEnumerable<string> names)
    {
        var comparable = names.Where(name => name != typed && Math.Abs(name.Length - typed.Length) <= MostEdits);
        var (nearest, edits) = Nearest(comparable, name => LacksOnlyUnderscores(typed, name) ? 0 : Edits(typed, name));
        return edits <= Math.Min(MostEdits, typed.Length / 3) ? nearest : null;
    }

    /// <summary>For a command line's words, which are few and often cut short: one edit in two letters, or a word's start.</summary>
    public static string? ClosestArgument(string typed, IEnumerable<string> words)
    {
        string[] known = [.. words];
        var (nearest, edits) = Nearest(known, word => Edits(typed, word));
        return nearest is not null && edits <= Math.Min(MostEdits, nearest.Length / 2)
            ? nearest
            : known.FirstOrDefault(word => typed.TrimStart('-').Length > 2 && word.StartsWith(typed, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>A sentence to append to a message, or null if nothing was meant.</summary>
    public static string? Suggestion(string? meant) => meant is null ? null : $" Did you mean `{meant}`?";

    private static (string? Word, int Edits) Nearest(IEnumerable<string> words, Func<string, int> editsTo) =>
        words.Select(word => (Word: word, Edits: editsTo(word))).OrderBy(match => match.Edits).FirstOrDefault();

    private static bool LacksOnlyUnderscores(string typed, string name) =>
        typed.Equals(name.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

    private static int Edits(string typed, string word) => EditDistance(typed.ToUpperInvariant(), word.ToUpperInvariant());

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1][];
        for (int i = 0; i <= a.Length; i++)
        {
            cost[i] = new int[b.Length + 1];
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i][j] = i + j;
                    continue;
                }

                int least = Math.Min(Math.Min(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                cost[i][j] = swapped ? Math.Min(least, cost[i - 2][j - 2] + 1) : least;
            }
        }

        return cost[a.Length][b.Length];
    }
}
