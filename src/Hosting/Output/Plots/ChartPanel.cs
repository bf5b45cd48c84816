using FracBem.Hosting.Output.Drawing;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FracBem.Hosting.Output.Plots;

/// <summary>Lays out a line chart, with its legend to the right.</summary>
internal static class ChartPanel
{
    private const double PlotWidth = 500, Height = 400, LongestName = 22;
    private const int MostLegendRows = 18;

    // Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness, without their yellow.
    private static readonly uint[] Colours = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x333333];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    public static int ColourCount => Colours.Length;

    public static Panel Of(Chart chart)
    {
        List<LineSeries> lines = [.. chart.Series.Select((series, i) => Line(series, series.Colour ?? i, chart))];
        var named = lines.FindAll(line => line.Title is not null);
        named.Skip(MostLegendRows).ToList().ForEach(line => line.RenderInLegend = false);
        double width = 90 + PlotWidth + (named.Count == 0 ? 0 : 50 + (Panel.FontSize * named.Max(line => Typeface.Width(line.Title))));

        var plot = Panel.NewPlot(
            chart.Title, named.Count > MostLegendRows ? $"The legend names {MostLegendRows} of {named.Count} series." : null, width);
        var points = lines.SelectMany(line => line.Points).Where(point => point.IsDefined()).ToList();
        plot.Axes.Add(Axis(chart.X, AxisPosition.Bottom, points.ConvertAll(point => point.X), PlotWidth));
        plot.Axes.Add(Axis(chart.Y, AxisPosition.Left, points.ConvertAll(point => point.Y), Height - 100));
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendSymbolLength = 22,
            LegendLineSpacing = 3,
        });
        plot.Padding = new OxyThickness(8, 8, 20, 8);
        lines.ForEach(plot.Series.Add);
        return new Panel(plot, width, Height);
    }

    private static LineSeries Line(Series series, int number, Chart chart)
    {
        static bool Fits(double value, ChartAxis axis) => Math.Abs(value) < 1e300 && (value > 1e-300 || !axis.IsLog);
        var colour = OxyColor.FromUInt32(0xFF000000 | Colours[number % Colours.Length]);
        var line = new LineSeries
        {
            Title = series.Name.Length == 0 ? null : Panel.Plain(series.Name, LongestName),
            Color = colour,
            StrokeThickness = 1.6,
            LineStyle = series.Style == SeriesStyle.Markers ? LineStyle.None : LineStyle.Solid,
            Dashes = series.Style == SeriesStyle.Dashed ? [4, 3] : null,
            MarkerType = series.Style is SeriesStyle.Markers or SeriesStyle.LineAndMarkers
                ? Markers[number % Markers.Length]
                : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = series.X.Count > 60 ? 2 : 3.5,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(
            series.X.Zip(series.Y, (x, y) => Fits(x, chart.X) && Fits(y, chart.Y) ? new DataPoint(x, y) : DataPoint.Undefined));
        return line;
    }

    private static Axis Axis(ChartAxis wanted, AxisPosition position, List<double> values, double length)
    {
        double least = values.DefaultIfEmpty(1).Min(), greatest = values.DefaultIfEmpty(1).Max();
        string title = Panel.Plain(wanted.Label, length / Panel.FontSize);
        var axis = wanted.IsLog ? Ticks.Logarithmic(position, title, least, greatest) : new LinearAxis { Position = position };
        if (!wanted.IsLog)
        {
            var (low, high) = Ticks.Showable(least, greatest);
            Ticks.Apply(axis, title, low - (0.03 * (high - low)), high + (0.03 * (high - low)), length);
        }

        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(0xE6, 0xE8, 0xEB));
        return axis;
    }
}
