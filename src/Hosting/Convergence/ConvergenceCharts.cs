using FracBem.Convergence;
using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;

namespace FracBem.Hosting.Convergence;

/// <summary>A study on logarithmic axes, where an order is a slope.</summary>
internal static class ConvergenceCharts
{
    public static Chart[] Of(ConvergenceReport report)
    {
        var (rows, over) = (report.Rows, report.Plan.Over);
        double[] sizes = [.. rows.Select(row => (double)(over == Refined.N ? row.Resolution.N : row.Resolution.K))];
        Series Line(string name, Func<ConvergenceRow, double?> read) =>
            new(name, sizes, [.. rows.Select(row => read(row) ?? double.NaN)], SeriesStyle.LineAndMarkers);
        var across = new ChartAxis(over == Refined.N ? "Boundary nodes, N" : "Degree in time, K", IsLog: true);
        Chart Panel(string title, string label, params Series[] lines) => new(title, across, new ChartAxis(label, IsLog: true), lines);

        List<Chart> charts = [];
        if (report.HasErrors)
        {
            Series[] errors = [.. report.Quantities.Select(quantity => Line(quantity.Name(), row => row.Errors?[quantity].Rms))];
            charts.Add(Panel($"{report.Model.Info.Name}, {report.Scheme} scheme", "RMS error at the end time", errors));
        }

        var change = ConvergenceColumn.Changes(over).First();
        charts.Add(Panel("From level to level", $"RMS {change.Title}", Line(change.Title, change.Read)));
        if (rows.Any(row => row.Condition is not null))
            charts.Add(Panel("Conditioning", "Cond(A)", Line("Cond(A)", row => row.Condition)));
        return [.. charts];
    }
}
