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
            int distance = a == b.Replace("_", "") ? 0 : EditDistance.Between(a, b);
            if (distance < least)
                (best, least) = (candidate, distance);
        }

        return best;
    }

    /// <summary>A sentence to append to a message, or null.</summary>
    public static string? Suggestion(string word, IEnumerable<string> candidates) =>
        Closest(word, candidates) is { } match ? $" Did you mean `{match}`?" : null;
}
