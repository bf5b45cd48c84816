using System.Numerics;
using FracBem.Geometry;
using FracBem.Modeling;
using static FracBem.Tests.Geometry.Shapes;

namespace FracBem.Tests.Geometry;

/// <summary>Seeded domains with holes, some of them seen through a skewed frame.</summary>
internal static class RandomDomains
{
    public static Region Make(int seed)
    {
        var random = new Random(seed);
        Shape outer;
        do
        {
            outer = (seed % 5) switch
            {
                0 => Star(random),
                1 => Wiggly(random),
                2 => Bulging(random),
                3 => OnGrid(random),
                _ =>
                Ellipse(0, 0, 1, Spread(random, 0.03, 1))
            };
        }
        while (RegionBuilder.Build(outer, []).Region is null);

        var holes = new List<Shape>();
        for (int attempt = random.Next(8); attempt > 0; attempt--)
        {
            double x = (2 * random.NextDouble()) - 1, y = (2 * random.NextDouble()) - 1, size = Spread(random, 1e-4, 0.4);
            var hole = random.Next(3) switch
            {
                0 => Disk(x, y, size),
                1 => Ellipse(x, y, size, size * Spread(random, 0.1, 2)),
                _ => Polygon(x, y, x + size, y, x + (size * random.NextDouble()), y + (size * Spread(random, 0.02, 1))),
            };
            if (RegionBuilder.Build(outer, [.. holes, hole]).Region is not null)
                holes.Add(hole);
        }

        var region = Build(outer, [.. holes]);
        var axis = region.Frame.AxisX * Complex.FromPolarCoordinates(1, random.NextDouble() * Math.Tau);
        return random.Next(3) > 0 ? region
            : region.InFrame(region.Frame with { AxisX = axis, AxisY = axis * new Complex(random.NextDouble(), Spread(random, 1, 5)) });
    }

    private static double Spread(Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private static Complex[] StarVertices(Random random, int most, double innermost) =>
        [.. Enumerable.Range(0, random.Next(3, most)).Select(_ => random.NextDouble()).Order()
            .Select(turn => Complex.FromPolarCoordinates(Spread(random, innermost, 1), Math.Tau * turn))];

    private static Shape Star(Random random) => Polygon(StarVertices(random, 40, 0.1));

    // Whole-number vertices make many points exactly collinear and cocircular.
    private static Shape OnGrid(Random random) =>
        Polygon(StarVertices(random, 16, 0.3).Select(z => new Complex(Math.Round(4 * z.Real), Math.Round(4 * z.Imaginary)) / 4));

    private static Shape Wiggly(Random random)
    {
        var waves = Enumerable.Range(0, 3)
            .Select(_ => (K: random.Next(1, 12), Height: Spread(random, 0.01, 0.3), Phase: random.NextDouble() * 6)).ToArray();
        return Polar(s => 1 + waves.Sum(w => w.Height * Math.Cos((w.K * s) + w.Phase)), s =>
            -waves.Sum(w => w.K * w.Height * Math.Sin((w.K * s) + w.Phase)));
    }

    private static Shape Bulging(Random random)
    {
        var vertices = StarVertices(random, 8, 0.4);
        return Path([.. vertices.Select(Piece (a, i) =>
        {
            var b = vertices[(i + 1) % vertices.Length];
            double sweep = (random.Next(2) == 0 ? -1 : 1) * Spread(random, 0.05, 3);
            var centre = ((a + b) / 2) + (Complex.ImaginaryOne * (b - a) / (2 * Math.Tan(sweep / 2)));
            return random.Next(4) == 0
                ? Line(a.Real, a.Imaginary, b.Real, b.Imaginary)
                : Arc(centre.Real, centre.Imaginary, (a - centre).Magnitude, (a - centre).Phase, (a - centre).Phase + sweep);
        })]);
    }
}
