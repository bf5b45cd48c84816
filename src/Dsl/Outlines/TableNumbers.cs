using System.Globalization;
using System.Text.RegularExpressions;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Outlines;

/// <summary>Reads the numbers of a table, which share one decimal mark and may group their thousands.</summary>
internal static class TableNumbers
{
    private static readonly Regex WithPoint = Pattern(@"\.", ",");
    private static readonly Regex WithComma = Pattern(",", ".");

    public static bool IsNumber(string cell) => Read(cell, '.') is not null || Read(cell, ',') is not null;

    public static bool IsZero(string cell) => (Read(cell, '.') ?? Read(cell, ',')) == 0;

    public static double[] Parse(IReadOnlyList<string> cells)
    {
        string? needsComma = cells.FirstOrDefault(cell => Read(cell, '.') is null);
        string? needsPoint = cells.FirstOrDefault(cell => Read(cell, ',') is null);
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

        return [.. cells.Select(cell => Read(cell, needsComma is null ? '.' : ',')!.Value)];
    }

    private static Regex Pattern(string mark, string group) => new(
        $@"^[+-]?(?=[0-9]|{mark}[0-9])([1-9][0-9]{{0,2}}([{group} '’\u00A0\u202F\u2009][0-9]{{3}})+|[0-9]*)"
            + $"({mark}[0-9]*)?([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture);

    private static double? Read(string cell, char mark)
    {
        const int Longest = 400;
        if (cell.Length is 0 or > Longest)
            return null;
        string plain = new([.. cell.Select(Typography.Plain)]);
        if (!(mark == '.' ? WithPoint : WithComma).IsMatch(plain))
            return null;

        string digits = new([.. plain.Where(c => c == mark || char.IsLetterOrDigit(c) || c is '+' or '-')]);
        return double.TryParse(digits.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
    }
}
