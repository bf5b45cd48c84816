using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;
using Sylvan.Data.Csv;

namespace FracBem.Dsl.Outlines;

/// <summary>Reads a table of points, with any usual separator, with or without a header, below any title.</summary>
internal static class CsvOutline
{
    // The comma comes late: beside any other separator it is a decimal mark.
    private const string Separators = "\t;|, ";

    private static readonly string[] XNames = ["x", "xcoord", "lon", "long", "lng", "longitude", "easting", "east"];
    private static readonly string[] YNames = ["y", "ycoord", "lat", "latitude", "northing", "north"];
    private static readonly string[] Prefixes = ["point", "coord", "utm"];
    private static readonly string[] Units = ["", "-", "m", "km", "cm", "mm", "µm", "μm", "um", "nm", "ft", "in", "deg", "°"];
    private static readonly string[] Totals = ["total", "totals", "sum", "mean", "average"];

    public static IReadOnlyList<IReadOnlyList<Vertex>> Read(string text)
    {
        var lines = text.Split('\n')
            .Select((line, i) => new Row(i + 1, line, []))
            .Where(line => line.Text.Trim().Length > 0)
            .Take(2 * Limits.Vertices)
            .ToList();
        if (lines.Count == 2 * Limits.Vertices)
            throw new LimitException("The outline has too many vertices", Limits.Vertices);

        var tables = Separators.Where(text.Contains).Select(separator => Rows(lines, separator)).ToList();
        var shapes =
            tables.Select(rows => rows.SelectMany(row => row.Cells).Where(IsWholeWkt).ToList()).FirstOrDefault(cells => cells.Count > 0);
        if (shapes is not null)
            return GisReader.Wkt(string.Join("\n", shapes));

        var table = tables
            .Where(rows => rows.Any(IsData))
            .OrderByDescending(rows => rows.Any(NamesBothColumns))
            .ThenByDescending(rows => rows.Count(IsData))
            .ThenBy(rows => rows.Where(IsData).Sum(row => row.Cells.Count(cell => cell.Length > 0 && !TableNumbers.IsNumber(cell))))
            .FirstOrDefault()
            ?? throw new OutlineException("no row has two numbers. The formats are GeoJSON, WKT, Gmsh, and CSV with a point in each row");
        int header = table.FindLastIndex(table.FindIndex(IsData), NamesBothColumns);
        var points = table.Skip(header >= 0 ? header + 1 : table.FindIndex(StartsData)).Where(row => !IsUnitsOrTotal(row)).ToList();
        var (x, y) = header >= 0 ? NamedColumns(table[header], points) : OnlyColumns(table.First(IsData), points);

        if (points.FirstOrDefault(row => !TableNumbers.IsNumber(row[x]) || !TableNumbers.IsNumber(row[y])) is { } bad)
            throw Fault(bad, "does not give a number for both x and y");
        double[] numbers = TableNumbers.Parse([.. points.SelectMany(row => new[] { row[x], row[y] })]);
        return [[.. points.Select((_, i) => new Vertex(numbers[2 * i], numbers[(2 * i) + 1]))]];
    }

    private static bool IsWholeWkt(string cell) => cell.EndsWith(")", StringComparison.Ordinal) && OutlineReader.IsWkt(cell);

    private static bool IsData(Row row) => row.Cells.Count(TableNumbers.IsNumber) >= 2;

    // A first point with a slip in it must be reported, not passed over as a title.
    private static bool StartsData(Row row) => IsData(row) || (row.Width is 2 or 3 && row.Cells.Any(TableNumbers.IsNumber));

    private static bool IsUnitsOrTotal(Row row) =>
        row.Cells.All(cell => Units.Contains(cell.Trim('(', ')', '[', ']')))
        || row.Cells.Any(cell => Totals.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase));

    private static bool NamesBothColumns(Row row) => Columns(row, XNames).Count > 0 && Columns(row, YNames).Count > 0 && !IsData(row);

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
        var numeric = Enumerable.Range(0, model.Width).Where(column => TableNumbers.IsNumber(model[column])).ToList();
        bool isFlat = numeric.Count == 3 && points.All(row => TableNumbers.IsZero(row[numeric[2]]));
        var wide = points.FirstOrDefault(row => row.Cells.Count(TableNumbers.IsNumber) > (isFlat ? 3 : 2));
        return wide is null
            ? (numeric[0], numeric[1])
            : throw Fault(
                wide,
                "has more than two numbers. Add a header row that names `x` and `y`; "
                    + "with decimal commas, separate the cells with semicolons");
    }

    private static OutlineException Fault(Row row, string problem) =>
        new($"line {Phrases.Count(row.Line)}, {Phrases.Quote(row.Text)}, {problem}");

    private static List<Row> Rows(List<Row> lines, char separator)
    {
        var rows = new List<Row>();
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = int.MaxValue,

            // A comment may be the header, so the library must not skip it.
            Comment = '\0',
        };
        using var reader = CsvDataReader.Create(new StringReader(string.Concat(lines.Select(line => line.Text + "\n"))), options);
        for (int next = 0; next < lines.Count && reader.Read();)
        {
            string[] cells = [.. Enumerable.Range(0, reader.RowFieldCount).Select(reader.GetString)];
            var trimmed = cells.Select(cell => cell.Trim().Trim('"', '\'').Trim());
            var row = lines[next] with { Cells = [.. trimmed.Where(cell => separator != ' ' || cell is not ("" or "#"))] };
            next += 1 + cells.Sum(cell => cell.Count(c => c == '\n'));
            bool isComment = row.Text.TrimStart()[0] == '#' && !(row.Width <= 3 && NamesBothColumns(row));
            if (row.Width > 0 && !isComment)
                rows.Add(row);
        }

        return rows;
    }

    private sealed record Row(int Line, string Text, string[] Cells)
    {
        /// <summary>The number of cells up to the last that is not empty.</summary>
        public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
