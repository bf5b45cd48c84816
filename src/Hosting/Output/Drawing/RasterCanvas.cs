using System.Numerics;
using FracBem.Geometry.Plane;
using OxyPlot;

namespace FracBem.Hosting.Output.Drawing;

/// <summary>
/// Lets OxyPlot draw on a bitmap. Its own raster back ends need a native library, which a single-file executable cannot carry.
/// </summary>
/// <param name="bitmap">Where to draw.</param>
/// <param name="scale">Pixels to one of OxyPlot's units.</param>
internal sealed class RasterCanvas(Bitmap bitmap, double scale) : ClippingRenderContext
{
    private OxyRect? _clip;

    private OxyRect Clip => _clip ?? Whole;

    private OxyRect Whole => new(0, 0, bitmap.Width, bitmap.Height);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        if (stroke.IsInvisible() || thickness <= 0)
            return;
        List<Complex> path = [.. points.Select(ToPixels)];
        double width = thickness * scale;
        if (!ShouldUseAntiAliasingForLine(edgeRenderingMode, points))
        {
            width = Math.Max(1, Math.Floor(width));
            double offset = width % 2 / 2;
            path = path.ConvertAll(z => new Complex(Math.Round(z.Real - offset) + offset, Math.Round(z.Imaginary - offset) + offset));
        }

        var segments = path.Zip(path.Skip(1)).Where(segment => segment.First != segment.Second);
        segments = dashArray is { Length: > 0 } ? Dashes(segments, Array.ConvertAll(dashArray, length => length * width)) : segments;
        bitmap.Fill(segments.Select(segment => Stroke(segment.First, segment.Second, width)), stroke, Clip);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        bitmap.Fill([[.. points.Select(ToPixels)]], fill, Clip);
        DrawLine([.. points, .. points.Take(1)], stroke, thickness, edgeRenderingMode, dashArray, lineJoin);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var start = new Complex(-Typeface.Width(text) * ((int)halign + 1) / 2, Typeface.Baseline(valign));
        var turn = Complex.FromPolarCoordinates(fontSize * scale, double.DegreesToRadians(rotate));
        bitmap.Fill(Typeface.Outlines(text).Select(outline => outline.ConvertAll(z => ToPixels(p) + (turn * (start + z)))), fill, Clip);
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(fontSize * Typeface.Width(text), fontSize * Typeface.Height);

    /// <summary>Draws the whole of an image, which is all that the plots here ask for.</summary>
    public override void DrawImage(
        OxyImage source, double srcX, double srcY, double srcWidth, double srcHeight,
        double destX, double destY, double destWidth, double destHeight, double opacity, bool interpolate)
    {
        var image = Bitmap.Of(source);
        var target = new OxyRect(scale * destX, scale * destY, scale * destWidth, scale * destHeight);
        var visible = target.Intersect(Clip);
        for (int y = (int)Math.Round(visible.Top); y < Math.Round(visible.Bottom); y++)
        {
            int row = Math.Clamp((int)((y + 0.5 - target.Top) / target.Height * image.Height), 0, image.Height - 1);
            for (int x = (int)Math.Round(visible.Left); x < Math.Round(visible.Right); x++)
                bitmap[x, y] = image[Math.Clamp((int)((x + 0.5 - target.Left) / target.Width * image.Width), 0, image.Width - 1), row];
        }
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        var area = clippingRectangle;
        _clip = new OxyRect(scale * area.Left, scale * area.Top, scale * area.Width, scale * area.Height).Intersect(Whole);
    }

    protected override void ResetClip() => _clip = null;

    // Pointed ends fill the joints between segments.
    private static Complex[] Stroke(Complex from, Complex to, double width)
    {
        Complex across = width / 2 * Planar.LeftNormal(to - from), along = -Complex.ImaginaryOne * across;
        return [from + across, to + across, to + along, to - across, from - across, from - along];
    }

    private static IEnumerable<(Complex First, Complex Second)> Dashes(
        IEnumerable<(Complex First, Complex Second)> segments, double[] pattern)
    {
        var (phase, left) = (0, pattern[0]);
        foreach (var (from, to) in segments)
        {
            double length = Planar.Length(to - from);
            for (double done = 0; done < length;)
            {
                double step = Math.Min(left, length - done);
                if (phase % 2 == 0)
                    yield return (from + (done / length * (to - from)), from + ((done + step) / length * (to - from)));
                (done, left) = (step < left ? length : done + step, left - step);
                if (left <= 0)
                    left = pattern[++phase % pattern.Length];
            }
        }
    }

    private Complex ToPixels(ScreenPoint point) => new(scale * point.X, scale * point.Y);
}
