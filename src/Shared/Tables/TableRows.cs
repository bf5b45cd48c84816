using Sylvan.Data.Csv;

namespace FracBem.Shared.Tables;

/// <summary>Splits text with LF line ends into rows of cells.</summary>
internal static class TableRows
{
    // The library drops rows that start with its comment mark, and # may start a header or a spreadsheet's error.
    private const char CommentMark = '\0';

    /// <summary>A space as the separator stands for any run of them. Empty lines give no rows.</summary>
    public static IEnumerable<Row> Read(string text, char separator, int firstLine = 1)
    {
        string[] lines = text.Split('\n');
        string[] records = separator == ' ' ? Array.ConvertAll(lines, WithSingleSpaces) : lines;

        // The library counts records and not lines, so it is given no line that it would skip.
        int[] given = [.. Enumerable.Range(0, lines.Length).Where(i => records[i].Length > 0 && records[i][0] != CommentMark)];
        if (given.Length == 0)
            yield break;

        using var reader = Open(string.Concat(given.Select(i => records[i] + "\n")), separator);
        for (int next = 0; next < given.Length && reader.Read();)
        {
            string[] cells = [.. Enumerable.Range(0, reader.RowFieldCount).Select(reader.GetString)];
            int first = given[next];
            next = Math.Min(next + 1 + cells.Sum(cell => cell.Count(c => c == '\n')), given.Length);
            string written = string.Join("\n", lines, first, given[next - 1] - first + 1);
            yield return new Row(firstLine + first, written, Array.ConvertAll(cells, Trimmed));
        }
    }

    private static CsvDataReader Open(string text, char separator) => CsvDataReader.Create(
        new StringReader(text),
        new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = CommentMark,
            MaxBufferSize = int.MaxValue,
        });

    private static string Trimmed(string cell) => cell.Trim().Trim('"', '\'').Trim();

    private static string WithSingleSpaces(string line) => string.Join(" ", line.Split([' '], StringSplitOptions.RemoveEmptyEntries));
}
