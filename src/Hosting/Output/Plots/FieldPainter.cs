using FracBem.Hosting.Output.Sampling;
using OxyPlot;
using OxyPlot.Axes;

namespace FracBem.Hosting.Output.Plots;

/// <summary>Draws values on a mesh as panels with a colour bar.</summary>
internal sealed class FieldPainter(DomainView view, DisplayMesh mesh, double pixelsPerUnit)
{
    // With white and grey, these still fit a PNG's palette of 256.
    private const int Shades = 250;

    private readonly FieldRaster _raster = new(view, mesh, pixelsPerUnit);

    public static OxyPalette FieldColours => OxyPalettes.Viridis(Shades);

    public static OxyPalette ErrorColours => OxyPalettes.Magma(Shades);

    /// <summary>Points to mark, such as probes.</summary>
    public IReadOnlyList<Point> Marks { get; init; } = [];

    public Panel Paint(string title, string? subtitle, string name, double[] values, ColourRange range, OxyPalette palette)
    {
        var (low, high) = Ticks.Showable(range.Low, range.High);
        var bar = new LinearColorAxis { Position = AxisPosition.Right, Palette = palette, RenderAsImage = true, AxisDistance = 12 };
        double labels = Ticks.Apply(bar, range.IsCut ? $"{name}, extremes cut off" : name, low, high, view.Height);
        (bar.MajorTickSize, bar.TicklineColor) = (18, OxyColors.Transparent);

        // The margin is the same for most ranges, so that the frames of a series do not jump about.
        var panel = view.NewPanel(
            title, subtitle, 62 + Math.Max(48, Math.Ceiling(labels)),
            canvas => canvas.Cover(_raster.Paint(values, low, high, palette)),
            canvas => canvas.Dots(Marks, 3.5, OxyColors.OrangeRed, OxyColors.White));
        panel.Plot.Axes.Add(bar);
        return panel;
    }
}
