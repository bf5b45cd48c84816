namespace FracBem.Hosting.Formatting;

/// <summary>Rows of text in aligned columns.</summary>
internal static class TextTable
{
    /// <summary>The first <paramref name="labelColumns"/> columns are set to the left, and the rest to the right.</summary>
    public static void Write(TextWriter writer, IReadOnlyList<string[]> rows, int labelColumns = 0)
    {
        int[] widths = new int[rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int j = 0; j < row.Length; j++)
                widths[j] = Math.Max(widths[j], row[j].Length);
        }

        foreach (string[] row in rows)
        {
            var cells = row.Select((cell, j) => j < labelColumns ? cell.PadRight(widths[j]) : cell.PadLeft(widths[j]));
            writer.WriteLine($"  {string.Join("   ", cells)}".TrimEnd());
        }
    }
}
