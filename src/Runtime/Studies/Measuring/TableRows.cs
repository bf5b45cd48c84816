using Sylvan.Data.Csv;

namespace FracBem.Studies.Measuring;

/// <summary>A row's trimmed cells, its text, and the line on which it starts.</summary>
internal sealed record Row(int Line, string Text, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Where a cell stands, as nearly as its text shows; the whole row for a column that it lacks.</summary>
    public SourceSpan Span(int column = int.MaxValue)
    {
        int start = 0;
        for (int j = 0; j <= column && j < Cells.Length && start >= 0; j++)
            start = Text.IndexOf(Cells[j], start + (j > 0 ? Cells[j - 1].Length : 0), StringComparison.Ordinal);
        return this[column] == "" || start < 0 ? new(Line, 1, Text.Length) : new(Line, start + 1, Cells[column].Length);
    }
}

/// <summary>Splits text into rows of cells.</summary>
internal static class TableRows
{
    /// <summary>A space stands for any run of blanks.</summary>
    public static IEnumerable<Row> Read(string text, char separator, int firstLine)
    {
        if (separator == ' ')
            text = string.Join('\n', text.Split('\n').Select(WithSingleBlanks));
        if (text.AsSpan().Trim('\n').IsEmpty)
            yield break;
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = '\0', // Otherwise rows that start with # vanish, a header or a spreadsheet's error among them.
            MaxBufferSize = int.MaxValue,
        };
        using var reader = CsvDataReader.Create(new StringReader(text), options);
        for (int position = 0, line = firstLine; reader.Read();)
        {
            // The reader skips empty lines and counts records, so lines are counted from where each record lies in the text.
            string raw = reader.GetRawRecordSpan().TrimEnd('\n').ToString();
            int start = text.IndexOf(raw, position, StringComparison.Ordinal);
            line += text.AsSpan(position, start - position).Count('\n');
            var cells = Enumerable.Range(0, reader.RowFieldCount).Select(j => reader.GetString(j).Trim().Trim('"', '\'').Trim());
            yield return new Row(line, raw, [.. cells]);
            (position, line) = (start + raw.Length, line + raw.Count('\n'));
        }
    }

    private static string WithSingleBlanks(string line) => string.Join(' ', line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
}
