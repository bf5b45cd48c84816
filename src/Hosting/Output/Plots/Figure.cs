using System.Text;
using FracBem.Hosting.Files;
using FracBem.Hosting.Output.Drawing;
using OxyPlot;

namespace FracBem.Hosting.Output.Plots;

/// <summary>Panels in rows, as a PNG or an SVG picture.</summary>
internal sealed class Figure(IReadOnlyList<Panel> panels, int columns)
{
    /// <summary>A PNG's pixels to one of the SVG's units.</summary>
    public const double PngScale = 1.5;

    private readonly double _cellWidth = panels.Max(panel => panel.Width), _cellHeight = panels.Max(panel => panel.Height);

    public Figure(Panel panel)
        : this([panel], 1)
    {
    }

    public int Width => (int)Math.Ceiling(_cellWidth * Math.Min(columns, panels.Count));

    public int Height => (int)Math.Ceiling(_cellHeight * ((panels.Count + columns - 1) / columns));

    public void Write(string path)
    {
        byte[] bytes = FileFormat.Of(path) == ".png" ? ToPng() : ToSvg();
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    public byte[] ToSvg()
    {
        using var stream = new MemoryStream();
        using (var canvas = new SvgCanvas(stream, Width, Height))
        {
            Render(canvas);
            canvas.Complete();
            canvas.Flush();
        }

        // Without a view box the picture is cropped, not scaled, when a page gives it another size.
        string svg = Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF');
        int root = svg.IndexOf("<svg ", StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes($"<svg viewBox=\"0 0 {Width} {Height}\" {svg[(root + "<svg ".Length)..]}\n");
    }

    private byte[] ToPng()
    {
        var bitmap = new Bitmap((int)(PngScale * Width), (int)(PngScale * Height));
        Render(new RasterCanvas(bitmap, PngScale));
        return PngWriter.Encode(bitmap);
    }

    private void Render(IRenderContext canvas)
    {
        foreach (var (number, (plot, width, height)) in panels.Index())
        {
            ((IPlotModel)plot).Update(updateData: true);
            ((IPlotModel)plot).Render(canvas, new OxyRect(number % columns * _cellWidth, number / columns * _cellHeight, width, height));

            // OxyPlot would paint the fault into the picture and carry on.
            if (plot.GetLastPlotException() is { } fault)
                throw new InvalidOperationException("A plot could not be drawn.", fault);
        }
    }
}
