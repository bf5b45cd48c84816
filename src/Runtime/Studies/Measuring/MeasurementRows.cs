using FracBem.Shared.Tables;

namespace FracBem.Studies.Measuring;

/// <summary>The rows of a table of measurements, and their places for diagnostics.</summary>
internal static class MeasurementRows
{
    /// <summary>Under a header that is aligned with spaces, a tab is one more blank.</summary>
    public static IEnumerable<Row> Read(string text, char separator, int firstLine) =>
        TableRows.Read(separator == ' ' ? text.Replace('\t', ' ') : text, separator, firstLine);

    /// <summary>Where a cell stands, or by default the whole row.</summary>
    public static SourceSpan Span(this Row row, int column = int.MaxValue)
    {
        var (start, length) = row.Locate(column);
        return new SourceSpan(row.Line, start + 1, length);
    }
}
