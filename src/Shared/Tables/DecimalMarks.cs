using static FracBem.Shared.Tables.CellNumber;

namespace FracBem.Shared.Tables;

/// <summary>What a table's numbers show of its decimal and grouping marks, which settles a number like 1,234 or 1.234.</summary>
internal sealed class DecimalMarks
{
    private readonly HashSet<char> _decimal = [], _grouping = [];

    public DecimalMarks(IEnumerable<string> cells, char separator)
    {
        foreach (string cell in cells.Where(cell => !IsAmbiguous(cell)))
        {
            char mark = LikelyMark(cell);
            if (Parse(cell, mark) is null)
                continue;
            if (cell.Contains(mark))
                _decimal.Add(mark);
            if (cell.Contains(Other(mark)))
                _grouping.Add(Other(mark));
        }

        // A spreadsheet that separates by commas and writes decimal points groups by commas.
        if (separator == ',' && _decimal.Contains('.'))
            _grouping.Add(',');
    }

    /// <summary>The first number that cannot be read under a decimal mark, for a table whose numbers must all share one.</summary>
    public static string? FirstAgainst(char mark, IEnumerable<string> numbers) => numbers.FirstOrDefault(cell => Parse(cell, mark) is null);

    /// <summary>Lets each cell have its own mark. Null if it is no number, or could be either of two.</summary>
    public double? Read(string cell)
    {
        char mark = LikelyMark(cell);
        if (!IsAmbiguous(cell))
            return Parse(cell, mark);
        bool isDecimal = _decimal.Contains(mark) || (mark == '.' && _decimal.Count == 0 && !_grouping.Contains('.'));
        return isDecimal == _grouping.Contains(mark) ? null : Parse(cell, isDecimal ? mark : Other(mark));
    }
}
