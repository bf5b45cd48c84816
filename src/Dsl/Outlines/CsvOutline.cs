using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;
using FracBem.Shared.Tables;

namespace FracBem.Dsl.Outlines;

/// <summary>Reads a table of points, with any usual separator, with or without a header, below any title.</summary>
internal static class CsvOutline
{
    private static readonly string[] XNames = ["x", "xcoord", "lon", "long", "lng", "longitude", "easting", "east"];
    private static readonly string[] YNames = ["y", "ycoord", "lat", "latitude", "northing", "north"];
    private static readonly string[] Prefixes = ["point", "coord", "utm"];
    private static readonly string[] Units = ["", "-", "m", "km", "cm", "mm", "µm", "μm", "um", "nm", "ft", "in", "deg", "°"];
    private static readonly string[] Totals = ["total", "totals", "sum", "mean", "average"];

    public static IReadOnlyList<IReadOnlyList<Vertex>> Read(string text)
    {
        if (text.Split('\n').Count(line => line.Trim().Length > 0) >= 2 * CompilerLimits.Vertices)
            throw new LimitException("The outline has too many vertices", CompilerLimits.Vertices);

        var tables = Separators.ForNumbers(text).Select(separator => Rows(text, separator)).ToList();
        var shapes =
            tables.Select(rows => rows.SelectMany(row => row.Cells).Where(IsWholeWkt).ToList()).FirstOrDefault(cells => cells.Count > 0);
        if (shapes is not null)
            return GisReader.Wkt(string.Join("\n", shapes));

        var table = Separators.BestSplit(tables, NamesBothColumns)
            ?? throw new OutlineException("no row has two numbers. The formats are GeoJSON, WKT, Gmsh, and CSV with a point in each row");
        int header = table.FindLastIndex(table.FindIndex(row => row.IsData), NamesBothColumns);
        var points = table.Skip(header >= 0 ? header + 1 : table.FindIndex(StartsData)).Where(row => !IsUnitsOrTotal(row)).ToList();
        var (x, y) = header >= 0 ? NamedColumns(table[header], points) : OnlyColumns(table.First(row => row.IsData), points);

        if (points.FirstOrDefault(row => !CellNumber.IsNumber(row[x]) || !CellNumber.IsNumber(row[y])) is { } bad)
            throw Fault(bad, "does not give a number for both x and y");
        double[] numbers = Coordinates([.. points.SelectMany(row => new[] { row[x], row[y] })]);
        return [[.. points.Select((_, i) => new Vertex(numbers[2 * i], numbers[(2 * i) + 1]))]];
    }

    private static bool IsWholeWkt(string cell) => cell.EndsWith(")", StringComparison.Ordinal) && OutlineReader.IsWkt(cell);

    // A first point with a slip in it must be reported, not passed over as a title.
    private static bool StartsData(Row row) => row.IsData || (row.Width is 2 or 3 && row.Cells.Any(CellNumber.IsNumber));

    private static bool IsUnitsOrTotal(Row row) =>
        row.Cells.All(cell => Units.Contains(cell.Trim('(', ')', '[', ']')))
        || row.Cells.Any(cell => Totals.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase));

    private static bool NamesBothColumns(Row row) => Columns(row, XNames).Count > 0 && Columns(row, YNames).Count > 0 && !row.IsData;

    private static List<int> Columns(Row row, string[] names) =>
        [.. Enumerable.Range(0, row.Cells.Length).Where(column => names.Contains(Axis(row[column]), StringComparer.OrdinalIgnoreCase))];

    // A heading may carry a unit, as in "x (m)", "X [km]" or "x_m", and a GIS program's prefix, as in "POINT_X".
    private static string Axis(string heading)
    {
        string[] words = heading.TrimStart('#', ' ').Split('(', '[', '_', '/', ' ', '\u00A0');
        return words.Length > 1 && Prefixes.Contains(words[0], StringComparer.OrdinalIgnoreCase) ? words[1] : words[0];
    }

    private static (int X, int Y) NamedColumns(Row header, List<Row> points)
    {
        if (points.FirstOrDefault(row => row.Width > header.Cells.Length) is { } wide)
            throw Fault(wide, "has more cells than the header. If its numbers have decimal commas, separate the cells with semicolons");
        return (Only(XNames), Only(YNames));

        int Only(string[] names) => Columns(header, names) is [var column] ? column
            : Array.FindAll(header.Cells, cell => cell.Equals(names[0], StringComparison.OrdinalIgnoreCase)) is [var plain]
                ? Array.IndexOf(header.Cells, plain)
            : throw Fault(header, $"has more than one column that could be {names[0]}");
    }

    // With no header only two columns can be told apart, though a third that is all zeros is taken for z.
    private static (int X, int Y) OnlyColumns(Row model, List<Row> points)
    {
        var numeric = Enumerable.Range(0, model.Width).Where(column => CellNumber.IsNumber(model[column])).ToList();
        bool isFlat = numeric.Count == 3 && points.All(row => CellNumber.Parse(row[numeric[2]]) == 0);
        var wide = points.FirstOrDefault(row => row.Cells.Count(CellNumber.IsNumber) > (isFlat ? 3 : 2));
        return wide is null
            ? (numeric[0], numeric[1])
            : throw Fault(
                wide,
                "has more than two numbers. Add a header row that names `x` and `y`; "
                    + "with decimal commas, separate the cells with semicolons");
    }

    // Among coordinates, two decimal marks are more likely a slip than a convention.
    private static double[] Coordinates(IReadOnlyList<string> cells)
    {
        string? needsComma = DecimalMarks.FirstAgainst('.', cells), needsPoint = DecimalMarks.FirstAgainst(',', cells);
        if (needsComma is not null && needsPoint is not null)
        {
            throw new OutlineException(
                $"it mixes decimal commas and points, as in {Phrases.Quote(needsComma)} and {Phrases.Quote(needsPoint)}");
        }

        if (needsComma is null && needsPoint is null && cells.FirstOrDefault(cell => cell.Contains(',')) is { } unclear)
        {
            throw new OutlineException(
                $"the comma in {Phrases.Quote(unclear)} could mark decimals or thousands. Save it with decimal points and no grouping");
        }

        return [.. cells.Select(cell => CellNumber.Parse(cell, needsComma is null ? '.' : ',')!.Value)];
    }

    private static OutlineException Fault(Row row, string problem) =>
        new($"line {Phrases.Count(row.Line)}, {Phrases.Quote(row.Text.Split('\n')[0])}, {problem}");

    private static List<Row> Rows(string text, char separator) =>
    [
        .. TableRows.Read(text, separator)
            .Select(row => separator == ' ' ? row with { Cells = Array.FindAll(row.Cells, cell => cell is not ("" or "#")) } : row)
            .Where(row => row.Width > 0 && !IsComment(row)),
    ];

    // NumPy and gnuplot write the header as a comment.
    private static bool IsComment(Row row) => row.Text.TrimStart()[0] == '#' && !(row.Width <= 3 && NamesBothColumns(row));
}
