using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;
using OxyPlot;

namespace FracBem.Hosting.Output.Report;

/// <summary>Where the solver put its effort, in space and in time.</summary>
internal static class LayoutSection
{
    private static readonly OxyColor Nodes = OxyColor.FromRgb(0x00, 0x72, 0xB2), Centres = OxyColor.FromRgb(0xD5, 0x5E, 0x00);

    public static string Of(Solution solution, DomainView view)
    {
        var (size, layout) = (solution.Resolution, solution.Outcome.Best.Layout);
        bool isCells = solution.Method == SolveMethod.Cells;
        var panel = view.NewPanel(
            isCells ? "Cells" : "Boundary elements and interior cells",
            null,
            24,
            canvas =>
            {
                foreach (var cell in layout.Cells)
                    canvas.Polygon(canvas.Path(cell), OxyColors.Undefined, isCells ? OxyColors.Gray : OxyColors.Silver, 0.7);
            },
            canvas =>
            {
                canvas.Dots(layout.Centres, 1.8, Centres);
                canvas.Dots(layout.BoundaryNodes, 1.6, Nodes);
                canvas.Dots(layout.ElementEnds, layout.ElementEnds.Count > 100 ? 1 : 2.8, OxyColors.White, Panel.Ink);
            });
        string[] keys =
        [
            .. layout.BoundaryNodes.Count > 0 ? ["blue dots are boundary nodes"] : Array.Empty<string>(),
            .. layout.ElementEnds.Count > 0 ? ["rings are the ends of elements"] : Array.Empty<string>(),
            .. layout.Centres.Count > 0 ? ["orange dots are the centres of multiquadrics"] : Array.Empty<string>(),
            .. layout.Cells.Count > 0 ? ["grey lines bound the cells"] : Array.Empty<string>(),
        ];
        string space = isCells
            ? $"{size.N} cells (N), {size.M} unknowns (M)"
            : $"{size.N} boundary nodes (N), {size.M} source functions (M)";
        return $"""
            <h2>Discretisation</h2>
            <p>Solved by {solution.Method.Phrase()} in {Numbers.Duration(solution.SolveSeconds)}: {space},
            and degree {size.K} (K) on {size.Windows} time window{(size.Windows == 1 ? "" : "s")}.</p>
            {Html.Image(new Figure(panel), "The discretisation in space")}
            <p class="note">In the picture, {string.Join("; ", keys)}.</p>
            {Windows([.. layout.WindowEnds])}
            """;
    }

    private static string Windows(double[] ends)
    {
        if (ends.Length <= 2)
            return "";
        double[] lengths = [.. ends.Zip(ends.Skip(1), (from, to) => to - from)];
        var chart = new Chart(
            "Time windows",
            new ChartAxis("end of the window", ends[ends.Length / 2] < 0.02 * ends[^1]),
            new ChartAxis("length", IsLog: true),
            [new Series("", ends[1..], lengths, SeriesStyle.LineAndMarkers)]);
        return Html.Image(new Figure(ChartPanel.Of(chart)), chart.Title);
    }
}
