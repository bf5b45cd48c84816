namespace FracBem.Dsl.Text;

/// <summary>Counts the slips between two words. The hosting compiles this file too, as it must not depend on the compiler.</summary>
internal static class EditDistance
{
    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    public static int Between(string a, string b)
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
