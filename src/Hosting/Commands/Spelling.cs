using FracBem.Dsl.Text;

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

    private static int Distance(string typed, string word) => EditDistance.Between(typed.ToUpperInvariant(), word.ToUpperInvariant());
}
