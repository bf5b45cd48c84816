using FracBem.Diagnostics;
using FracBem.Shared.Tables;

namespace FracBem.Studies.Measuring;

/// <summary>The row that names the columns, which also shows the separator.</summary>
/// <param name="Row">The row.</param>
/// <param name="Separator">What separates its cells.</param>
/// <param name="Columns">Where x, y, t and u stand.</param>
/// <param name="End">The place in the text just after it.</param>
internal sealed record Header(Row Row, char Separator, int[] Columns, int End)
{
    public static readonly string[] Names = ["x", "y", "t", "u"];

    private const int MostLinesAbove = 1000;

    public static Header Find(string text)
    {
        (Row Row, int[][] Matches)? nearest = null;
        for (int start = 0, line = 1, end; start < text.Length && line <= MostLinesAbove; start = end + 1, line++)
        {
            end = text.IndexOf('\n', start) is >= 0 and var next ? next : text.Length;
            string content = text[start..end];
            foreach (char separator in Separators.ForHeader(content))
            {
                foreach (var row in MeasurementRows.Read(separator == ' ' ? Bare(content) : content, separator, line))
                {
                    int[][] matches = [.. Names.Select(name => Matches(row, name))];
                    if (matches.All(columns => columns.Length > 0) && !IsProse(row, separator, text, end))
                        return new Header(row, separator, [.. matches.Select((columns, i) => Only(row, columns, Names[i]))], end);
                    if (Found(matches) > Math.Max(1, Found(nearest?.Matches ?? [])))
                        nearest = (row, matches);
                }
            }
        }

        throw Missing(nearest);
    }

    private static int Found(int[][] matches) => matches.Count(columns => columns.Length > 0);

    // A title such as "Readings of u at x y t" splits at its blanks as a header does, but the next line with text is not as wide.
    private static bool IsProse(Row row, char separator, string text, int end)
    {
        string? below = text.AsSpan(end).TrimStart().ToString().Split('\n', 2)[0];
        return separator == ' ' && below != "" && MeasurementRows.Read(below, ' ', 0).First().Cells.Length != row.Cells.Length;
    }

    // The model's own spelling wins, so that a column T can stand beside t.
    private static int[] Matches(Row row, string name)
    {
        int[] Where(Func<string, bool> matches) => [.. Enumerable.Range(0, row.Cells.Length).Where(j => matches(Bare(row[j])))];

        Func<string, bool>[] tests =
        [
            heading => heading == name,
            heading => name == "t" && heading.Equals("time", StringComparison.OrdinalIgnoreCase),
            heading => heading.Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        return tests.Select(Where).FirstOrDefault(columns => columns.Length > 0) ?? [];
    }

    // Without units in brackets, or the mark with which NumPy and gnuplot start a header.
    private static string Bare(string heading)
    {
        int depth = 0;
        bool IsOutside(char letter) => letter is '(' or '[' ? depth++ < 0 : letter is ')' or ']' ? depth-- < 0 : depth == 0;
        return string.Concat(heading.Where(IsOutside)).Trim().TrimStart('#', '%').Trim();
    }

    private static int Only(Row row, int[] columns, string name) => columns.Length == 1
        ? columns[0]
        : throw new ModelException(new ModelDiagnostic(
            Codes.RepeatedColumn,
            true,
            $"Columns {columns[0] + 1} and {columns[1] + 1} are both named `{name}`. Rename one.",
            row.Span(columns[1])));

    private static ModelException Missing((Row Row, int[][] Matches)? nearest)
    {
        string message = nearest is var (_, matches)
            ? $"The header has no column named `{string.Join("` or `", Names.Where((_, i) => matches[i].Length == 0))}`."
                + " It needs x, y, t and u."
            : "No header names the columns. Put a line such as `x,y,t,u` above the numbers.";
        return new ModelException(new ModelDiagnostic(Codes.NoHeader, true, message, nearest?.Row.Span() ?? new SourceSpan(1, 1, 1)));
    }
}
