using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.Hosting.Output.Drawing;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace FracBem.Hosting.Output.Plots;

/// <summary>Axes round a domain, at the same scale in x and y, with room for a colour bar.</summary>
internal sealed class DomainView
{
    private const double Padding = 8, TitleHeight = 46, AxisHeight = 44, LeastWidth = 200, LeastHeight = 130;

    private readonly Frame _frame;
    private readonly Box _window;
    private readonly List<Point[]> _outlines;

    /// <param name="region">The domain.</param>
    /// <param name="outlines">Its rim, as polygons.</param>
    /// <param name="size">The side of the plot of a square domain. A long one may be half as wide again.</param>
    public DomainView(Region region, List<Point[]> outlines, double size)
    {
        (_frame, _outlines) = (region.Frame, outlines);
        var box = region.Bounds.Grown(0.02);
        Scale = Math.Min(1.5 * size / box.Width, size / box.Height);
        (Width, Height) = (Math.Ceiling(Math.Max(Scale * box.Width, LeastWidth)), Math.Ceiling(Math.Max(Scale * box.Height, LeastHeight)));
        var half = new Complex(Width, Height) / (2 * Scale);
        _window = Box.Empty.With(box.Centre - half).With(box.Centre + half);
    }

    /// <summary>Units on the page to one of the frame.</summary>
    public double Scale { get; }

    /// <summary>Of the area within the axes.</summary>
    public double Width { get; }

    /// <summary>Of the area within the axes.</summary>
    public double Height { get; }

    /// <summary>Where a point in frame coordinates falls, from the top left corner of the axes.</summary>
    public Complex Place(Complex z) => Scale * new Complex(z.Real - _window.Left, _window.Top - z.Imaginary);

    /// <summary>A plot with the rim drawn over whatever <paramref name="under"/> paints, and all outside the domain blanked.</summary>
    public Panel NewPanel(string title, string? subtitle, double rightMargin, Action<DomainCanvas> under, Action<DomainCanvas>? over = null)
    {
        Point low = _frame.ToModel(new Complex(_window.Left, _window.Bottom));
        Point high = _frame.ToModel(new Complex(_window.Right, _window.Top));
        LinearAxis x = new() { Position = AxisPosition.Bottom }, y = new() { Position = AxisPosition.Left };
        Ticks.Apply(x, "x", low.X, high.X, Width);
        double leftMargin = Math.Ceiling(Ticks.Apply(y, "y", low.Y, high.Y, Height)) + 34;
        double width = (2 * Padding) + leftMargin + Width + rightMargin;
        var plot = Panel.NewPlot(title, subtitle, width);
        plot.Axes.Add(x);
        plot.Axes.Add(y);

        // OxyPlot adds the title's measured height to the top margin, so that is taken off again to keep the scale exact.
        plot.Padding = new OxyThickness(Padding);
        double measured = (Typeface.Height * (plot.TitleFontSize + (subtitle is null ? 0 : plot.SubtitleFontSize))) + plot.TitlePadding;
        plot.PlotMargins = new OxyThickness(leftMargin, TitleHeight - measured, rightMargin, AxisHeight);
        plot.Annotations.Add(new Painter(this, canvas =>
        {
            under(canvas);
            DrawRim(canvas);
            over?.Invoke(canvas);
        }));
        return new Panel(plot, width, (2 * Padding) + TitleHeight + Height + AxisHeight);
    }

    private void DrawRim(DomainCanvas canvas)
    {
        // One polygon covers all the outside: round the axes one way, and round the rim the other.
        var outer = canvas.Path(_outlines[0]);
        var area = canvas.Area.Inflate(2, 2);
        ScreenPoint[] border = [area.TopLeft, area.TopRight, area.BottomRight, area.BottomLeft, area.TopLeft];
        canvas.Polygon([.. border, .. outer, outer[0]], OxyColors.White, OxyColors.Undefined, 0);
        canvas.Polygon(outer, OxyColors.Undefined, Panel.Ink, 1);
        foreach (var hole in _outlines.Skip(1))
            canvas.Polygon(canvas.Path(hole), OxyColors.White, Panel.Ink, 1);
    }

    private sealed class Painter(DomainView view, Action<DomainCanvas> paint) : Annotation
    {
        public override void Render(IRenderContext rc)
        {
            var area = PlotModel.PlotArea;
            using var clip = rc.AutoResetClip(area);
            paint(new DomainCanvas(rc, area, point => view.Place(view._frame.ToFrame(point))));
        }
    }
}
