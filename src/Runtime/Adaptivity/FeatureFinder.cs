using System.Numerics;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Space;

namespace FracBem.Adaptivity;

/// <summary>
/// Finds narrow features of a formula that no fixed set of samples would see. A trigger is gentle even where its formula is not,
/// so its extrema and zeros are found from a coarse grid, and the formula itself is then probed there at ever smaller scales.
/// </summary>
internal sealed class FeatureFinder(Region region, double tolerance, CancellationToken cancellation)
{
    private const int Grid = 24;
    private const int MostPerSearch = 48;
    private const double Widest = 0.15;
    private static readonly Complex[] Compass = [.. Enumerable.Range(0, 8).Select(k => Complex.FromPolarCoordinates(1, k * Math.PI / 4))];

    public List<Centre> Features { get; } = [];

    /// <summary>Whether a jump that was differentiated lies inside the domain.</summary>
    public bool FoundImpulse { get; private set; }

    public void SearchDomain(Field field, IReadOnlyList<double> times)
    {
        foreach (var (kind, argument) in field.Triggers.Where(trigger => trigger.Argument.VariesInSpace))
        {
            foreach (double t in argument.VariesInTime ? times : [times[0]])
            {
                cancellation.ThrowIfCancellationRequested();
                var inner = InFrame(argument, t);
                List<Complex> places = [.. Minima(inner), .. Minima(z => -inner(z))];
                if (kind == TriggerKind.Impulse)
                    FoundImpulse |= ChangesSign(inner, places);
                if (kind == TriggerKind.Steep)
                    places.AddRange(Minima(z => Math.Abs(inner(z))));
                foreach (var z in places)
                {
                    var rays = (argument.VariesInTime || !field.VariesInTime ? [t] : times).Select(s => InFrame(field, s));
                    Add(z, rays.Min(outer => Width([.. Compass.Select(e => (Func<double, double>)(r => outer(z + (r * e))))])));
                }
            }
        }
    }

    /// <summary>Looks along an edge, where formulas take the parameter s.</summary>
    public void SearchEdge(Edge edge, Func<double, double> formula, IEnumerable<double> places)
    {
        foreach (double s in places)
        {
            double speed = edge.Tangent(s).Magnitude;
            double Ray(double r) => s + (r / speed) is >= 0 and <= 1 and var other ? formula(other) : double.NaN;
            Add(edge.Position(s), Width([Ray, r => Ray(-r)]));
        }
    }

    public Func<Complex, double> InFrame(Field field, double t) => z =>
    {
        var (x, y) = region.Frame.ToModel(z);
        return field.At(x, y, t);
    };

    private bool ChangesSign(Func<Complex, double> function, List<Complex> extrema)
    {
        double[] values = [.. region.Cover(600).Select(region.Frame.ToFrame).Concat(extrema.Where(region.IsInside)).Select(function)];
        return values.Any(v => v > 0) && values.Any(v => v < 0);
    }

    private void Add(Complex z, double width)
    {
        if (width > Widest || (!region.IsInside(z) && region.Nearest(z).Distance > 3 * width))
            return;
        if (!Features.Exists(f => f.Spacing <= width && (f.Position - z).Magnitude < width))
            Features.Add(new Centre(z, width / 2));
    }

    // Second differences over r^2 level off once r is below a feature's width. Scales too small to move u are left out,
    // which bounds the search at a true singularity.
    private double Width(Func<double, double>[] rays)
    {
        List<(double Radius, double Curvature)> scales = [];
        double strongest = 0;
        for (double r = 0.25; r > 1e-8; r /= 2)
        {
            double bend = 0, size = 0;
            foreach (var ray in rays)
            {
                double near = ray(1e-3 * r), middle = ray(r), second = Math.Abs(near - (2 * middle) + ray(1.999 * r));
                if (double.IsFinite(second))
                    (bend, size) = (Math.Max(bend, second), Math.Max(size, Math.Abs(middle)));
            }

            strongest = Math.Max(strongest, Math.Max(bend, size) * r * r);
            if (bend > 1e-9 * size && bend * r * r > 1e-2 * tolerance * strongest)
                scales.Add((r, bend / (r * r)));
        }

        double sharpest = scales.Count == 0 ? 0 : scales.Max(scale => scale.Curvature);
        return sharpest == 0 ? double.PositiveInfinity : scales.First(scale => scale.Curvature >= 0.3 * sharpest).Radius;
    }

    private List<Complex> Minima(Func<Complex, double> function)
    {
        double halfHeight = WorkingFrame.HalfHeight(region);
        Complex Node(int i, int j) => new((2 * (i + 0.5) / Grid) - 1, halfHeight * ((2 * (j + 0.5) / Grid) - 1));
        double[] values = [.. Enumerable.Range(0, Grid * Grid).Select(k => function(Node(k % Grid, k / Grid)))];
        List<Complex> starts = [];
        for (int k = 0; k < values.Length; k++)
        {
            int i = k % Grid, j = k / Grid;
            bool isLowest = double.IsFinite(values[k]), isFlat = true;
            for (int n = 0; n < 9 && isLowest; n++)
            {
                double other = values[Math.Clamp(i + (n % 3) - 1, 0, Grid - 1) + (Grid * Math.Clamp(j + (n / 3) - 1, 0, Grid - 1))];
                (isLowest, isFlat) = (!(other < values[k]), isFlat && other == values[k]);
            }

            if (isLowest && !isFlat)
                starts.Add(Node(i, j));
        }

        int stride = 1 + (starts.Count / (4 * MostPerSearch));
        return [.. starts.Where((_, k) => k % stride == 0).Select(z => Descend(function, z, halfHeight))];
    }

    private static Complex Descend(Func<Complex, double> function, Complex z, double halfHeight)
    {
        double least = function(z), step = 1.0 / Grid;
        for (int trial = 0; trial < 200 && step > 1e-12; trial++)
        {
            var from = z;
            foreach (var next in Compass.Select(e => from + (step * e)))
            {
                if (Math.Abs(next.Real) <= 1 && Math.Abs(next.Imaginary) <= halfHeight && function(next) is var value && value < least)
                    (z, least) = (next, value);
            }

            step = z == from ? step / 3 : step;
        }

        return z;
    }
}
