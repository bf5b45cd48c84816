namespace FracBem.Hosting.Commands;

/// <summary>Finds the word that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>A sentence with a space before it, or nothing if no word is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> words)
    {
        string[] known = [.. words];
        string? nearest = known.MinBy(word => Distance(typed, word));
        bool close = nearest is not null && Distance(typed, nearest) <= Math.Min(2, nearest.Length / 2);
        string? meant = close ? nearest : known.FirstOrDefault(word => typed.TrimStart('-').Length > 2 && Begins(word, typed));
        return meant is null ? "" : $" Did you mean `{meant}`?";
    }

    private static bool Begins(string word, string start) => word.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    // Two neighbours swapped count as one slip.
    private static int Distance(string typed, string word)
    {
        string a = typed.ToUpperInvariant(), b = word.ToUpperInvariant();
        int[] older = [], above = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int[] row = new int[b.Length + 1];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), Math.Min(above[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }

            (older, above) = (above, row);
        }

        return above[^1];
    }
}
