namespace FracBem.Shared.Tables;

/// <summary>A row's trimmed cells, its text, and the line on which it starts.</summary>
internal sealed record Row(int Line, string Text, string[] Cells)
{
    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>Whether it has two numbers, as a row of any table of points does.</summary>
    public bool IsData => Cells.Count(CellNumber.IsNumber) >= 2;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Where a cell stands in the text, as nearly as that shows; the whole row for a column that it lacks.</summary>
    public (int Start, int Length) Locate(int column)
    {
        int start = 0;
        for (int j = 0; j <= column && j < Cells.Length && start >= 0; j++)
            start = Text.IndexOf(Cells[j], start + (j > 0 ? Cells[j - 1].Length : 0), StringComparison.Ordinal);
        return this[column] == "" || start < 0 ? (0, Text.Length) : (start, Cells[column].Length);
    }
}
