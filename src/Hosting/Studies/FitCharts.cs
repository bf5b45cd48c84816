using FracBem.Hosting.Formatting;
using FracBem.Hosting.Output.Plots;

namespace FracBem.Hosting.Studies;

/// <summary>A fit's measurements against the model, and what is left over.</summary>
internal static class FitCharts
{
    private const int MostCurves = 8, CurvePoints = 200;

    public static Chart[] Of(FitReport report)
    {
        var places = report.Measurements.Zip(report.Fit.Predicted, (reading, fitted) => new Pair(reading, fitted))
            .GroupBy(pair => new Point(pair.Measured.X, pair.Measured.Y)).ToArray();
        string title = string.Join(", ", report.Fit.Parameters.Select(found => $"{found.Name} = {Numbers.Rounded(found.Value, 4)}"));
        bool isHistories = places.Length <= MostCurves && report.Measurements.DistinctBy(reading => reading.T).Count() > 1;
        return isHistories ? Histories(title, places, report.Fit.Solution) : Parity(title, [.. places.SelectMany(place => place)]);
    }

    private static Chart[] Histories(string title, IGrouping<Point, Pair>[] places, Solution solution)
    {
        // Denser near the start, where fractional solutions change fastest.
        double end = places.Max(place => place.Max(pair => pair.Measured.T));
        double[] times = [.. Enumerable.Range(0, CurvePoints + 1).Select(i => end * Math.Pow((double)i / CurvePoints, 2))];
        double[][] fitted = solution.Evaluate(Quantity.U, [.. places.Select(place => place.Key)], times);
        List<Series> curves = [], residuals = [];
        foreach (var (i, place) in places.Index())
        {
            string name = $"({Numbers.Rounded(place.Key.X, 9)}, {Numbers.Rounded(place.Key.Y, 9)})";
            curves.Add(new Series("", times, [.. fitted.Select(values => values[i])]) { Colour = i });
            curves.Add(Marks(name, place, pair => pair.Measured.T, pair => pair.Measured.U) with { Colour = i });
            residuals.Add(Marks("", place, pair => pair.Measured.T, pair => pair.Residual) with { Colour = i });
        }

        return [new Chart(title, new("t"), new("u, measured and fitted"), curves), Residuals("t", residuals)];
    }

    private static Chart[] Parity(string title, Pair[] pairs)
    {
        double[] ends = [pairs.Min(pair => pair.Fitted), pairs.Max(pair => pair.Fitted)];
        Series[] parity = [Marks("", pairs, pair => pair.Fitted, pair => pair.Measured.U), new("", ends, ends, SeriesStyle.Dashed)];
        var residuals = Marks("", pairs, pair => pair.Fitted, pair => pair.Residual);
        return [new Chart(title, new("fitted u"), new("measured u"), parity), Residuals("fitted u", [residuals])];
    }

    private static Chart Residuals(string axis, IReadOnlyList<Series> series) =>
        new("Residuals", new(axis), new("measured - fitted"), series);

    private static Series Marks(string name, IEnumerable<Pair> pairs, Func<Pair, double> x, Func<Pair, double> y) =>
        new(name, [.. pairs.Select(x)], [.. pairs.Select(y)], SeriesStyle.Markers);

    private sealed record Pair(Reading Measured, double Fitted)
    {
        public double Residual => Measured.U - Fitted;
    }
}
