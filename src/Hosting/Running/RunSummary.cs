using System.Globalization;
using FracBem.Hosting.Formatting;
using FracBem.Studies;

namespace FracBem.Hosting.Running;

/// <summary>The result of a run, for a person to read.</summary>
internal static class RunSummary
{
    private const int RowsWithoutProbes = 12, DigitsWithoutEstimate = 8;

    public static void Write(TextWriter writer, Model model, Solution solution, Verification? verification)
    {
        writer.WriteLine(ModelTitle.Of(model));
        writer.WriteLine();
        WriteValues(writer, solution);
        writer.WriteLine();
        if (solution.Errors is { } errors)
        {
            writer.WriteLine($"Error against the exact solution, over the domain at t = {Numbers.Rounded(solution.ReachedTime, 12)}");
            writer.WriteLine();
            TextTable.Write(writer, [["", "largest", "rms", "relative"], .. errors.Select(entry => NormRow(entry.Key, entry.Value))], 1);
            writer.WriteLine();
        }

        var size = solution.Resolution;
        writer.WriteLine(Verdict(solution));
        string space = solution.Method == SolveMethod.Cells ? $"N = {size.N} cells, M = {size.M} unknowns" : $"N = {size.N}, M = {size.M}";
        writer.WriteLine($"Solved in {Numbers.Duration(solution.SolveSeconds)} by {solution.Method.Phrase()}, with {space}, K = {size.K}"
            + $" and {size.Windows} time window{(size.Windows == 1 ? "" : "s")}.");
        if (verification is not null)
            writer.WriteLine(verification.Verdict());
    }

    private static string[] NormRow(Quantity quantity, ErrorNorms norms) =>
        [quantity.Name(), Numbers.Error(norms.LInfinity), Numbers.Error(norms.Rms), Numbers.Error(norms.MaxRelative)];

    private static string Verdict(Solution solution)
    {
        string estimate = solution.ErrorEstimate is { } error && double.IsFinite(error)
            ? $"the error is estimated at {Numbers.Error(error)}"
            : "the error is not known";
        string tolerance = (solution.Tolerance ?? 0).ToString("0.##e0", CultureInfo.InvariantCulture);
        string allowed = Numbers.Error((solution.Tolerance ?? 0) * solution.Outcome.Peak);
        return solution.Status switch
        {
            SolveStatus.ToleranceMet => $"Tolerance {tolerance} met: {estimate}, where {allowed} is allowed.",
            SolveStatus.FixedResolution => $"Fixed resolution, with no promise of tolerance: {estimate}.",
            _ => $"Tolerance {tolerance} NOT met: these are the best values found, and {estimate}.",
        };
    }

    private static void WriteValues(TextWriter writer, Solution solution)
    {
        var problem = solution.Problem.Problem;
        var values = solution.Values;
        int shown = problem.Probes.Count == 0 ? Math.Min(values.Count, RowsWithoutProbes) : values.Count;
        int placeDigits = problem.Probes.Count == 0 ? PlaceDigits(values) : 12;
        string format = ValueFormat(solution);
        List<string[]> rows = [problem.Exact is null ? ["x", "y", "t", "u"] : ["x", "y", "t", "u", "error"]];
        for (int i = 0; i < shown; i++)
        {
            var (x, y, t, u) = values[(int)((long)i * values.Count / shown)];
            string text = double.IsFinite(u) ? u.ToString(format, CultureInfo.InvariantCulture) : "-";
            string[] row = [Numbers.Rounded(x, placeDigits), Numbers.Rounded(y, placeDigits), Numbers.Rounded(t, 12), text];
            rows.Add(problem.Exact is { } exact ? [.. row, Numbers.Error(Math.Abs(u - exact.U.At(x, y, t)))] : row);
        }

        TextTable.Write(writer, rows);
        if (shown < values.Count)
            writer.WriteLine($"  ({shown} of {values.Count} points that cover the domain; --json lists all, and `probe` chooses your own)");
    }

    // Enough digits to place a point within a domain that lies far from the origin.
    private static int PlaceDigits(IReadOnlyList<Reading> values)
    {
        double reach = values.Max(value => Math.Max(Math.Abs(value.X), Math.Abs(value.Y)));
        double extent = values.Max(value => Math.Abs(value.X - values[0].X) + Math.Abs(value.Y - values[0].Y));
        return extent > 0 ? 7 + (int)Math.Max(0, Math.Log10(reach / extent)) : 12;
    }

    // Shows the digits that the estimate vouches for, and one more.
    private static string ValueFormat(Solution solution)
    {
        double largest = solution.Values.Select(value => Math.Abs(value.U)).Where(double.IsFinite).DefaultIfEmpty(0).Max();
        if (largest == 0)
            return "0";
        int leading = (int)Math.Floor(Math.Log10(largest));
        int digits = solution.ErrorEstimate is > 0 and < double.PositiveInfinity and var error
            ? Math.Clamp(leading - (int)Math.Floor(Math.Log10(error)) + 1, 4, 15)
            : DigitsWithoutEstimate;
        return leading is >= -3 and <= 5 ? $"F{Math.Max(0, digits - 1 - leading)}" : $"0.{new string('0', digits - 1)}e0";
    }
}
