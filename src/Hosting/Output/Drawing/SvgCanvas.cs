using OxyPlot;

namespace FracBem.Hosting.Output.Drawing;

/// <summary>OxyPlot's SVG writer, with text placed by its baseline, which every viewer understands, and just where a PNG has it.</summary>
internal sealed class SvgCanvas(Stream stream, double width, double height)
    : SvgRenderContext(
        stream, width, height, true, new RasterCanvas(new Bitmap(0, 0), 1), OxyColors.White, useVerticalTextAlignmentWorkaround: true)
{
    public override void DrawText(
        ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(rotate));
        double down = fontSize * Typeface.Baseline(valign);
        var start = new ScreenPoint(p.X - (down * sine), p.Y + (down * cosine));
        base.DrawText(start, text, c, fontFamily, fontSize, fontWeight, rotate, halign, VerticalAlignment.Bottom, maxSize);
    }
}
