using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Features.Triggers;

/// <summary>
/// Finds narrow features of a formula that no fixed set of samples would see. A trigger is gentle even where its formula is not,
/// so its extrema and zeros are found from a coarse grid, and the formula itself is then probed there at ever smaller scales.
/// </summary>
internal sealed class FeatureFinder(Region region, double tolerance, CancellationToken cancellation)
{
    private const int Grid = 24;
    private const int MostPerSearch = 192;
    private const double Widest = 0.15, ThinnestFront = 0.006;
    private static readonly Complex[] Compass = [.. Enumerable.Range(0, 8).Select(k => Complex.FromPolarCoordinates(1, k * Math.PI / 4))];

    public List<Centre> Features { get; } = [];

    /// <summary>Whether a jump that was differentiated lies inside the domain.</summary>
    public bool FoundImpulse { get; private set; }

    /// <summary>A point of a ridge or front that is too long and thin for the quadrature to follow, if there is one.</summary>
    public Complex? ThinFront { get; private set; }

    public void SearchDomain(Field field, IReadOnlyList<double> times)
    {
        var triggers = field.Triggers.Where(trigger => trigger.Argument.VariesInSpace).ToList();
        foreach (var (kind, argument) in triggers)
        {
            foreach (double t in argument.VariesInTime ? times : [times[0]])
            {
                var inner = InFrame(argument, t);
                List<Complex> places = [.. Minima(inner), .. Minima(z => -inner(z))];
                if (kind == TriggerKind.Impulse)
                    FoundImpulse |= ChangesSign(inner, places);
                if (kind == TriggerKind.Steep)
                    places.AddRange(Minima(z => Math.Abs(inner(z))));
                var found = Probe(field, places, argument.VariesInTime || !field.VariesInTime ? [t] : times);
                ThinFront ??= kind == TriggerKind.Steep ? OnThinFront(found, inner) : null;
            }
        }

        // A product of two ridges is a spot where they cross. Factors of one product come close together in the list.
        var pairs = Enumerable.Range(1, triggers.Count <= 8 ? 7 : 2).SelectMany(gap => triggers.Zip(triggers.Skip(gap)));
        foreach (var (first, second) in pairs)
        {
            bool moves = first.Argument.VariesInTime || second.Argument.VariesInTime;
            foreach (double t in first.Kind != TriggerKind.Steep && second.Kind != TriggerKind.Steep ? [] : moves ? times : [times[0]])
            {
                var crossings = Crossings(InFrame(first.Argument, t), InFrame(second.Argument, t));
                Probe(field, crossings, moves || !field.VariesInTime ? [t] : times);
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

    /// <summary>The width of a pulse at 0 in a function of one variable, on a scale of 1; infinite if there is none.</summary>
    public double WidthAlong(Func<double, double> function) => Width([function, r => function(-r)], dimensions: 1);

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

    private List<Centre> Probe(Field field, List<Complex> places, IReadOnlyList<double> times)
    {
        cancellation.ThrowIfCancellationRequested();
        double WidthAt(Complex z, Func<Complex, double> outer) =>
            Width([.. Compass.Select(e => (Func<double, double>)(r => outer(z + (r * e))))]);
        List<Centre> found = [.. places.Select(z => new Centre(z, times.Min(t => WidthAt(z, InFrame(field, t))) / 2))];
        foreach (var (z, spacing) in found)
            Add(z, 2 * spacing);
        return found;
    }

    private List<Complex> Crossings(Func<Complex, double> first, Func<Complex, double> second)
    {
        double Size(Func<Complex, double> function) =>
            Compass.Select(e => Math.Abs(function(0.7 * e))).Where(double.IsFinite).Sum() + 1e-300;
        double firstSize = Size(first), secondSize = Size(second);
        return Minima(z => Math.Pow(first(z) / firstSize, 2) + Math.Pow(second(z) / secondSize, 2));
    }

    // The search finds a ridge about once in each cell of its grid. The quadrature can bridge those gaps only if it is not too thin.
    private Complex? OnThinFront(List<Centre> found, Func<Complex, double> argument)
    {
        bool IsRidge(Centre at)
        {
            double middle = argument(at.Position), radius = 20 * at.Spacing;
            double[] changes = [.. Enumerable.Range(0, 64)
                .Select(k => Math.Abs(argument(at.Position + Complex.FromPolarCoordinates(radius, k * Math.PI / 32)) - middle))];
            return changes.Min() < 0.1 * changes.Max();
        }

        var thin = found.FindAll(at => at.Spacing < ThinnestFront / 2 && region.IsInside(at.Position)
            && region.Nearest(at.Position).Distance > 10 * at.Spacing && IsRidge(at));
        return thin.Exists(at => (at.Position - thin[0].Position).Magnitude > 40 * at.Spacing) ? thin[0].Position : null;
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
    private double Width(Func<double, double>[] rays, int dimensions = 2)
    {
        List<(double Radius, double Curvature)> scales = [];
        double strongest = 0;
        for (double r = 0.25; r > Math.Pow(1e-16, 1.0 / dimensions); r /= 2)
        {
            double bend = 0, size = 0;
            foreach (var ray in rays)
            {
                double near = ray(1e-3 * r), middle = ray(r), second = Math.Abs(near - (2 * middle) + ray(1.999 * r));
                if (double.IsFinite(second))
                    (bend, size) = (Math.Max(bend, second), Math.Max(size, Math.Abs(middle)));
            }

            strongest = Math.Max(strongest, Math.Max(bend, size) * Math.Pow(r, dimensions));
            if (bend > 1e-9 * size && bend * Math.Pow(r, dimensions) > 1e-2 * tolerance * strongest)
                scales.Add((r, bend / (r * r)));
        }

        double sharpest = scales.Count == 0 ? 0 : scales.Max(scale => scale.Curvature);
        return sharpest == 0 ? double.PositiveInfinity : scales.First(scale => scale.Curvature >= 0.3 * sharpest).Radius;
    }

    private List<Complex> Minima(Func<Complex, double> function)
    {
        double halfHeight = region.Bounds.Height / 2;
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

        int stride = 1 + (starts.Count / MostPerSearch);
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
