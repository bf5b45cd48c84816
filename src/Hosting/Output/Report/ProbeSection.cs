using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Output.Report;

/// <summary>u over time at the probes, and the values reported there.</summary>
internal static class ProbeSection
{
    private const int LeastSteps = 240, MostSteps = 2000, MostRows = 60;

    /// <summary>The points whose histories are drawn: the first probes, or a few spread over the domain if the model has none.</summary>
    public static List<Point> Probes(SolvedModel result) => result.Solution.Problem.Problem.Probes.Count == 0
        ? [.. result.Region.Cover(4).Take(ChartPanel.ColourCount)]
        : [.. result.Solution.Values.Select(value => new Point(value.X, value.Y)).Distinct().Take(ChartPanel.ColourCount)];

    public static string Of(SolvedModel result)
    {
        var solution = result.Solution;
        bool hasProbes = solution.Problem.Problem.Probes.Count > 0;
        var points = Probes(result);
        double end = solution.ReachedTime, first = solution.Values.Select(value => value.T).Where(t => t > 0).DefaultIfEmpty(end).Min();
        bool isLog = first < 1e-3 * end;

        // Waves need many windows, and as many more points to be drawn smoothly.
        int steps = Math.Clamp(solution.Resolution.Windows * solution.Resolution.K, LeastSteps, MostSteps);
        double[] times = [.. Enumerable.Range(0, steps + 1).Select(i => (double)i / steps)
            .Select(s => end * (isLog ? Math.Pow(first / end, 1 - s) : Math.Pow(s, 1.5)))];
        double[][] values = result.Evaluate(Quantity.U, points, times);
        var series = new List<Series>();
        foreach (var (i, point) in points.Index())
        {
            string name = hasProbes ? $"({Numbers.Rounded(point.X, 9)}, {Numbers.Rounded(point.Y, 9)})"
                : result.Region.Frame.Describe(result.Region.Frame.ToFrame(point));
            var reported = solution.Values.Where(value => new Point(value.X, value.Y) == point).ToList();
            series.Add(new Series(name, times, [.. values.Select(row => row[i])]) { Colour = i });
            series.Add(new Series(
                "", reported.ConvertAll(value => value.T), reported.ConvertAll(value => value.U), SeriesStyle.Markers)
            { Colour = i });
        }

        var chart = new Chart("u at the points marked in red above", new ChartAxis("t", isLog), new ChartAxis("u"), series);
        string html = $"<h2>Histories</h2>\n{Html.Image(new Figure(ChartPanel.Of(chart)), chart.Title)}\n";
        if (!hasProbes)
            return html + "<p class=\"note\">Add a <code>probe</code> to the model to choose the points.</p>";
        var rows = solution.Values.Take(MostRows).Select(value => new[]
        {
            Numbers.Rounded(value.X, 12), Numbers.Rounded(value.Y, 12), Numbers.Rounded(value.T, 12),
            Value(value.U, solution.ErrorEstimate),
        });
        return html + Html.Table(["x", "y", "t", "u"], rows)
            + (solution.Values.Count > MostRows ? $"\n<p class=\"note\">The first {MostRows} of {solution.Values.Count} values.</p>" : "");
    }

    // The digits that the estimate vouches for, and one more.
    private static string Value(double u, double? estimate) => !double.IsFinite(u) ? "-"
        : Numbers.Rounded(u, estimate > 0 && u != 0 ? (int)Math.Clamp(Math.Log10(Math.Abs(u) / estimate.Value) + 2, 3, 15) : 8);
}
