using System.Numerics;
using OxyPlot;

namespace FracBem.Hosting.Output.Drawing;

/// <summary>Opaque pixels, white to begin with, on which polygons are painted with smooth edges.</summary>
internal sealed class Bitmap
{
    // Coverage is exact along a row, and sampled on this many lines down it.
    private const int LinesPerRow = 8;

    private readonly OxyColor[] _pixels;
    private readonly double[] _coverage;

    public Bitmap(int width, int height)
    {
        (Width, Height, _pixels, _coverage) = (width, height, new OxyColor[width * height], new double[width + 2]);
        Array.Fill(_pixels, OxyColors.White);
    }

    public int Width { get; }

    public int Height { get; }

    public ref OxyColor this[int x, int y] => ref _pixels[(y * Width) + x];

    public static Bitmap Of(OxyImage image)
    {
        if (image is BitmapImage own)
            return own.Bitmap;
        var pixels = image.GetPixels();
        var bitmap = new Bitmap(image.Width, image.Height);
        for (int i = 0; i < bitmap._pixels.Length; i++)
            bitmap._pixels[i] = pixels[i % image.Width, i / image.Width];
        return bitmap;
    }

    /// <summary>Paints, within a rectangle, wherever the outlines' winding number is not zero.</summary>
    public void Fill(IEnumerable<IReadOnlyList<Complex>> outlines, OxyColor colour, OxyRect clip)
    {
        double left = Math.Max(0, clip.Left), right = Math.Min(Width, clip.Right);
        if (colour.IsInvisible() || left >= right)
            return;
        var crossings = Crossings(outlines, Math.Max(0, clip.Top), Math.Min(Height, clip.Bottom));
        int winding = 0, first = Width, last = 0;
        for (int i = 0; i < crossings.Count; i++)
        {
            // Each change between outside and inside leaves a step, which is summed along the row.
            var (line, x, direction) = crossings[i];
            double step = (winding == 0 ? 1.0 : winding + direction == 0 ? -1.0 : 0) / LinesPerRow;
            winding += direction;
            x = Math.Clamp(x, left, right);
            int column = (int)x;
            _coverage[column] += step * (column + 1 - x);
            _coverage[column + 1] += step * (x - column);
            (first, last) = (Math.Min(first, column), Math.Max(last, column + 1));
            if (i + 1 == crossings.Count || crossings[i + 1].Line / LinesPerRow != line / LinesPerRow)
            {
                PaintRow(line / LinesPerRow, first, last, colour);
                (first, last) = (Width, 0);
            }
        }
    }

    private static List<Crossing> Crossings(IEnumerable<IReadOnlyList<Complex>> outlines, double top, double bottom)
    {
        int LineBelow(double y) => (int)Math.Ceiling((Math.Clamp(y, top, Math.Max(top, bottom)) * LinesPerRow) - 0.5);
        var crossings = new List<Crossing>();
        foreach (var outline in outlines.Where(outline => outline.All(Complex.IsFinite)))
        {
            for (int i = 0; i < outline.Count; i++)
            {
                Complex a = outline[i], b = outline[(i + 1) % outline.Count];
                for (int line = LineBelow(Math.Min(a.Imaginary, b.Imaginary)); line < LineBelow(Math.Max(a.Imaginary, b.Imaginary)); line++)
                {
                    double fraction = (((line + 0.5) / LinesPerRow) - a.Imaginary) / (b.Imaginary - a.Imaginary);
                    crossings.Add(new Crossing(line, a.Real + (fraction * (b.Real - a.Real)), b.Imaginary > a.Imaginary ? 1 : -1));
                }
            }
        }

        crossings.Sort((p, q) => p.Line != q.Line ? p.Line - q.Line : p.X.CompareTo(q.X));
        return crossings;
    }

    private void PaintRow(int y, int first, int last, OxyColor colour)
    {
        double covered = 0;
        for (int x = first; x <= last; x++)
        {
            covered += _coverage[x];
            _coverage[x] = 0;
            if (covered < 1e-3 || x >= Width)
                continue;
            double share = Math.Min(1, covered) * colour.A / 255;
            byte Mix(byte under, byte over) => (byte)(under + (share * (over - under)) + 0.5);
            ref var pixel = ref this[x, y];
            pixel = OxyColor.FromRgb(Mix(pixel.R, colour.R), Mix(pixel.G, colour.G), Mix(pixel.B, colour.B));
        }
    }

    private readonly record struct Crossing(int Line, double X, int Direction);
}
