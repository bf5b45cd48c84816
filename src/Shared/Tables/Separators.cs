namespace FracBem.Shared.Tables;

/// <summary>Finds what separates a table's cells: from its header if it must have one, or else from its numbers.</summary>
internal static class Separators
{
    // The comma comes late: beside any other separator it is a decimal mark.
    private const string BetweenNumbers = "\t;|, ";

    // Headings hold no decimal commas, and known names can vouch for a rare mark.
    private const string BetweenHeadings = "\t;,|: ", RareMarks = "~!^&/\\¦\u001F\u0001";

    /// <summary>Those worth trying on a line that may be a header, the likeliest first.</summary>
    public static IEnumerable<char> ForHeader(string line) => BetweenHeadings.Concat(line.Where(RareMarks.Contains).Distinct());

    /// <summary>Those worth trying on a table that may have no header, the likeliest first.</summary>
    public static IEnumerable<char> ForNumbers(string text) => BetweenNumbers.Where(text.Contains);

    /// <summary>Of one text's rows under each separator: those with a header, then the most data, then the least text among it.</summary>
    public static List<Row>? BestSplit(IEnumerable<List<Row>> splits, Func<Row, bool> isHeader) => splits
        .Where(rows => rows.Any(row => row.IsData))
        .OrderByDescending(rows => rows.Any(isHeader))
        .ThenByDescending(rows => rows.Count(row => row.IsData))
        .ThenBy(rows => rows.Where(row => row.IsData).Sum(row => row.Cells.Count(cell => cell.Length > 0 && !CellNumber.IsNumber(cell))))
        .FirstOrDefault();
}
