using System.Numerics;
using FracBem.Hosting.Output.Drawing;
using OxyPlot;

namespace FracBem.Hosting.Output.Plots;

/// <summary>Draws within a domain's axes.</summary>
/// <param name="canvas">What to draw on.</param>
/// <param name="area">The area within the axes.</param>
/// <param name="place">Where a point of the model falls, from that area's top left corner.</param>
internal sealed class DomainCanvas(IRenderContext canvas, OxyRect area, Func<Point, Complex> place)
{
    // Detail finer than this, in units on the page, cannot be seen and only makes an SVG larger.
    private const double Visible = 0.4;

    public OxyRect Area => area;

    public List<ScreenPoint> Path(IEnumerable<Point> points)
    {
        var path = new List<ScreenPoint>();
        foreach (var point in points.Select(OnPage))
        {
            if (path.Count < 3 || point.DistanceTo(path[^1]) > Visible)
                path.Add(point);
        }

        return path;
    }

    public void Polygon(IList<ScreenPoint> path, OxyColor fill, OxyColor stroke, double thickness) =>
        canvas.DrawPolygon(path, fill, stroke, thickness, EdgeRenderingMode.PreferGeometricAccuracy, null, LineJoin.Round);

    public void Dots(IEnumerable<Point> points, double radius, OxyColor fill, OxyColor rim = default)
    {
        foreach (var centre in points.Select(OnPage).DistinctBy(point => (Math.Round(point.X / Visible), Math.Round(point.Y / Visible))))
        {
            canvas.DrawEllipse(
                new OxyRect(centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius), fill, rim, 1, EdgeRenderingMode.Automatic);
        }
    }

    public void Cover(Bitmap bitmap)
    {
        var image = new BitmapImage(bitmap);
        canvas.DrawImage(image, 0, 0, bitmap.Width, bitmap.Height, area.Left, area.Top, area.Width, area.Height, 1, true);
    }

    private ScreenPoint OnPage(Point point)
    {
        var z = place(point);
        return new ScreenPoint(Math.Round(area.Left + z.Real, 2), Math.Round(area.Top + z.Imaginary, 2));
    }
}
