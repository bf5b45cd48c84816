using FracBem.Diagnostics;
using FracBem.Shared.Tables;

namespace FracBem.Studies.Measuring;

/// <summary>Turns the rows under a header into readings. No row that holds a measurement is dropped without a word.</summary>
internal sealed class MeasurementParser(Header header)
{
    private const int MostReported = 10;
    private static readonly string[] Gaps = ["", "-", "–", "?", "NA", "N/A", "#N/A", "NAN", "NULL", "NONE"];

    private readonly List<ModelDiagnostic> _errors = [], _warnings = [];

    public static MeasurementFile Parse(string text)
    {
        var header = Header.Find(text);
        return new MeasurementParser(header).Parse(MeasurementRows.Read(text[header.End..], header.Separator, header.Row.Line));
    }

    private static bool IsNumber(string cell) => CellNumber.Parse(cell) is { } value && double.IsFinite(value);

    private static string Shown(string cell) => cell.Length > 40 ? cell[..40] + "..." : cell;

    // Not a spreadsheet's error, such as #DIV/0! or #N/A.
    private static bool IsComment(Row row) => row.Text.TrimStart().StartsWith('#') && row[0] is not ([.., '!' or '?'] or "#N/A");

    private MeasurementFile Parse(IEnumerable<Row> all)
    {
        Row[] rows = [.. all.Where(row => row.Width > 0).Where((row, index) => HoldsMeasurement(row, index == 0))];
        var marks = new DecimalMarks(rows.SelectMany(row => header.Columns.Select(column => row[column])), header.Separator);
        List<Reading> readings = [];
        List<int> lines = [];
        foreach (var row in rows)
        {
            if (Read(row, 0, marks) is { } x && Read(row, 1, marks) is { } y
                && Read(row, 2, marks) is { } t && Read(row, 3, marks) is { } u)
            {
                readings.Add(new Reading(x, y, t, u));
                lines.Add(row.Line);
            }
        }

        if (readings.Count == 0 && _errors.Count == 0)
            Refuse(Codes.NoMeasurements, "There are no measurements under the header.", header.Row.Span());
        if (_errors.Count > 0)
            throw new ModelException([.. _errors.OrderBy(error => error.Span.Line).Take(MostReported)]);
        if (_warnings.Count > MostReported)
            _warnings[MostReported - 1] = _warnings[^1] with { Message = $"In all, {_warnings.Count} rows are left out." };
        return new MeasurementFile(readings, lines, [.. _warnings.Take(MostReported)]);
    }

    private bool HoldsMeasurement(Row row, bool isFirst)
    {
        if (header.Columns.All(column => row[column] == header.Row[column]))
            return false;
        int numbers = header.Columns.Count(column => IsNumber(row[column]));
        if (IsComment(row))
            return numbers > 2 && LeaveOut("This row starts with #, and is left out.", row);
        if (row.Text.Split('\n').Skip(1).Any(line => line.Split(header.Separator).Count(IsNumber) >= Header.Names.Length))
            return Refuse(Codes.MisalignedRow, "A quotation mark on this row is not closed, so it swallows the rows below.", row.Span());
        if (numbers == 0)
            return HoldsMeasurementAmongText(row, isFirst);

        // Cells beyond the named columns mean that the row has slipped, unless they are notes under blank headings.
        int width = header.Row.Cells.Length, named = header.Row.Width;
        bool isTooLong = row.Cells.Skip(named).Any(IsNumber) || row.Cells.Skip(width).Any(cell => cell != "");
        if (isTooLong || (header.Separator == ' ' && row.Cells.Length < width))
        {
            string hint = header.Separator == ',' ? " If the numbers have decimal commas, separate the columns with semicolons." : "";
            return Refuse(Codes.MisalignedRow, $"This row has {row.Cells.Length} cells, but the header names {named}.{hint}", row.Span());
        }

        return !Gaps.Contains(row[header.Columns[3]].ToUpperInvariant()) || LeaveOut("This row has no value of `u`, and is left out.", row);
    }

    // Units stand just under the header. Other text is a note, unless it has the digits of a row that is written some other way.
    private bool HoldsMeasurementAmongText(Row row, bool isFirst)
    {
        if (row.Text.Split(',', ';', '\t', ' ', '|').Count(word => IsNumber(word.Trim('"'))) >= Header.Names.Length)
            return true;
        if (Array.Exists(header.Columns, column => IsHeading(row[column])) && !isFirst && row.Cells.Length >= Header.Names.Length)
        {
            return Refuse(
                Codes.MisalignedRow, "This row names the columns again, in another order. Keep one order for the whole file.", row.Span());
        }

        return !isFirst && LeaveOut("This row holds no numbers, and is left out.", row);

        bool IsHeading(string cell) => header.Columns.Any(column => header.Row[column] == cell);
    }

    private double? Read(Row row, int quantity, DecimalMarks marks)
    {
        int column = header.Columns[quantity];
        string cell = row[column], name = Header.Names[quantity];
        double? value = IsNumber(cell) ? marks.Read(cell) : null;
        if (value is null && IsNumber(cell))
        {
            string whole = cell.Replace(",", "").Replace(".", "");
            string message = $"`{cell}` could be {cell.Replace(',', '.')} or {whole}, and the file's other numbers do not show which.";
            Refuse(Codes.AmbiguousNumber, $"{message} Save it with decimal points and no thousands separators.", row.Span(column));
        }
        else if (value is null)
        {
            string message = cell == "" ? $"This row has no value of `{name}`." : $"`{name}` must be a number, not `{Shown(cell)}`.";
            Refuse(Codes.NotANumber, message, row.Span(column));
        }

        return value;
    }

    private bool Refuse(string code, string message, SourceSpan span)
    {
        _errors.Add(new ModelDiagnostic(code, true, message, span));
        return false;
    }

    private bool LeaveOut(string message, Row row)
    {
        _warnings.Add(new ModelDiagnostic(Codes.RowWithoutValue, false, message, row.Span()));
        return false;
    }
}
