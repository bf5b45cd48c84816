namespace FracBem.Dsl.Text;

/// <summary>Finds the word that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int MostEdits = 2;

    /// <summary>The closest candidate, if it is close enough to be a slip: another case, or one edit in three letters.</summary>
    public static string? Closest(string word, IEnumerable<string> candidates)
    {
        string? best = null;
        int least = Math.Min(word.Length / 3, MostEdits) + 1;
        foreach (string candidate in candidates)
        {
            if (candidate == word || Math.Abs(candidate.Length - word.Length) > MostEdits)
                continue;
            var (a, b) = (word.ToUpperInvariant(), candidate.ToUpperInvariant());
            int distance = a == b.Replace("_", "") ? 0 : Distance(a, b);
            if (distance < least)
                (best, least) = (candidate, distance);
        }

        return best;
    }

    /// <summary>A sentence to append to a message, or null.</summary>
    public static string? Suggestion(string word, IEnumerable<string> candidates) =>
        Closest(word, candidates) is { } match ? $" Did you mean `{match}`?" : null;

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int Distance(string a, string b)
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
