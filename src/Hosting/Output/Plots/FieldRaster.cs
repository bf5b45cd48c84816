using System.Numerics;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using FracBem.Hosting.Output.Drawing;
using FracBem.Hosting.Output.Sampling;
using OxyPlot;

namespace FracBem.Hosting.Output.Plots;

/// <summary>Knows which triangle each pixel of a view takes its value from, so that many fields on one mesh are cheap to colour.</summary>
internal sealed class FieldRaster
{
    // Pixels just outside the mesh take the nearest value, so that the smooth rim drawn over them shows no steps.
    private const double Bleed = 1.5;

    private readonly int _width, _height;
    private readonly Source[] _sources;
    private readonly List<Triangle> _triangles;

    public FieldRaster(DomainView view, DisplayMesh mesh, double pixelsPerUnit)
    {
        (_width, _height, _triangles) =
            ((int)Math.Ceiling(pixelsPerUnit * view.Width), (int)Math.Ceiling(pixelsPerUnit * view.Height), mesh.Triangles);
        _sources = new Source[_width * _height];
        Array.Fill(_sources, new Source(-1, 0, 0, (float)Bleed));
        var pixels = mesh.Nodes.Select(view.Place)
            .Select(z => new Complex(z.Real * _width / view.Width, z.Imaginary * _height / view.Height)).ToList();
        foreach (var (number, triangle) in _triangles.Index())
            Claim(number, pixels[triangle.A], pixels[triangle.B], pixels[triangle.C]);
    }

    /// <summary>Grey shows where the values are not finite.</summary>
    public Bitmap Paint(double[] values, double low, double high, OxyPalette palette)
    {
        var bitmap = new Bitmap(_width, _height);
        int count = palette.Colors.Count;
        for (int i = 0; i < _sources.Length; i++)
        {
            var (number, r, s, _) = _sources[i];
            if (number < 0)
                continue;
            double sum = 0, weights = 0;
            void Add(int node, double weight) =>
                (sum, weights) = double.IsFinite(values[node]) ? (sum + (weight * values[node]), weights + weight) : (sum, weights);
            Add(_triangles[number].A, 1.0 - r - s);
            Add(_triangles[number].B, r);
            Add(_triangles[number].C, s);
            double level = ((sum / weights) - low) / (high - low) * count;
            bitmap[i % _width, i / _width] = double.IsNaN(level) ? OxyColors.Silver : palette.Colors[(int)Math.Clamp(level, 0, count - 1)];
        }

        return bitmap;
    }

    private void Claim(int number, Complex a, Complex b, Complex c)
    {
        var box = Box.Empty.With(a).With(b).With(c).Grown(Bleed);
        double area = Planar.Cross(b - a, c - a);
        for (int y = Math.Max(0, (int)box.Bottom); y < Math.Min(_height, box.Top); y++)
        {
            for (int x = Math.Max(0, (int)box.Left); x < Math.Min(_width, box.Right); x++)
            {
                ref var source = ref _sources[(y * _width) + x];
                if (source.Distance == 0)
                    continue;
                var z = new Complex(x + 0.5, y + 0.5);
                double r = Planar.Cross(z - a, c - a) / area, s = Planar.Cross(b - a, z - a) / area;
                if (r >= 0 && s >= 0 && r + s <= 1)
                {
                    source = new Source(number, (float)r, (float)s, 0);
                    continue;
                }

                double onAB = Planar.Project(z, a, b), onAC = Planar.Project(z, a, c), onBC = Planar.Project(z, b, c);
                foreach (var (nearR, nearS) in (ReadOnlySpan<(double, double)>)[(onAB, 0), (0, onAC), (1 - onBC, onBC)])
                {
                    double distance = Planar.Length(a + (nearR * (b - a)) + (nearS * (c - a)) - z);
                    source = distance < source.Distance ? new Source(number, (float)nearR, (float)nearS, (float)distance) : source;
                }
            }
        }
    }

    private readonly record struct Source(int Triangle, float R, float S, float Distance);
}
