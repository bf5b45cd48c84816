using System.Numerics;
using OxyPlot;
using static StbTrueTypeSharp.StbTrueType;

namespace FracBem.Hosting.Output.Drawing;

/// <summary>
/// The font that is built in, so that pictures look the same on a machine that has none. Lengths are in ems, with y downward.
/// </summary>
internal static class Typeface
{
    /// <summary>For SVG: the same font if it is installed, or one of like width.</summary>
    public const string Families = "DejaVu Sans, Verdana, sans-serif";

    public const double Height = 1.16;
    private const double Ascent = 0.93;
    private const int StepsPerCurve = 6;

    private static readonly stbtt_fontinfo Font = Load();

    public static double Width(string text) => text.EnumerateRunes().Sum(rune => Advance(rune.Value));

    /// <summary>How far the baseline lies below the point that text is aligned to.</summary>
    public static double Baseline(VerticalAlignment alignment) => Ascent - (Height * ((int)alignment + 1) / 2);

    /// <summary>The text's closed outlines, from the left end of its baseline.</summary>
    public static unsafe List<List<Complex>> Outlines(string text)
    {
        var outlines = new List<List<Complex>>();
        double pen = 0, scale = stbtt_ScaleForMappingEmToPixels(Font, 1);
        foreach (var rune in text.EnumerateRunes())
        {
            stbtt_vertex* vertices;
            int count = stbtt_GetCodepointShape(Font, rune.Value, &vertices);
            foreach (var vertex in new ReadOnlySpan<stbtt_vertex>(vertices, count))
            {
                Complex end = pen + (scale * new Complex(vertex.x, -vertex.y));
                Complex control = pen + (scale * new Complex(vertex.cx, -vertex.cy));
                if (vertex.type == STBTT_vmove)
                    outlines.Add([]);
                var start = outlines[^1].LastOrDefault();
                for (int step = 1; step < StepsPerCurve && vertex.type == STBTT_vcurve; step++)
                {
                    double s = (double)step / StepsPerCurve;
                    outlines[^1].Add(((1 - s) * (1 - s) * start) + (2 * s * (1 - s) * control) + (s * s * end));
                }

                outlines[^1].Add(end);
            }

            stbtt_FreeShape(Font, vertices);
            pen += Advance(rune.Value);
        }

        return outlines;
    }

    private static unsafe double Advance(int codePoint)
    {
        int advance, bearing;
        stbtt_GetCodepointHMetrics(Font, codePoint, &advance, &bearing);
        return advance * stbtt_ScaleForMappingEmToPixels(Font, 1);
    }

    private static stbtt_fontinfo Load()
    {
        using var stream = typeof(Typeface).Assembly.GetManifestResourceStream("PlotSans.ttf")!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return CreateFont(bytes, 0);
    }
}
