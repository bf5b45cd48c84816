namespace FracBem.Hosting.Commands;

/// <summary>Finds the word that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>A sentence with a space before it, or nothing if no word is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string? nearest = known.MinBy(word => Distance(typed, word));
        bool close = nearest is not null && Distance(typed, nearest) <= Math.Min(2, nearest.Length / 2);
        return close ? $" Did you mean `{nearest}`?" : "";
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
