using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using static FracBem.Tests.Geometry.Shapes;

namespace FracBem.Tests.Geometry;

public class TriangulationTests
{
    [Theory]
    [MemberData(nameof(Gallery.Names), MemberType = typeof(Gallery))]
    public void Few_triangles_tile_the_exact_domain(string name)
    {
        var specimen = Gallery.All[name];
        var region = specimen.Build();
        var triangles = Triangulation.Of(region);
        Assert.InRange(triangles.Count, 1, specimen.MostTriangles);
        Assert.Equal(1, Integrate(triangles, _ => 1) * region.Frame.Determinant / specimen.Area, 2 * specimen.Accuracy);
        AssertTiles(region, triangles, new Random(1));
    }

    [Fact]
    public void Random_domains_are_tiled()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var region = RandomDomains.Make(seed);
            var triangles = Triangulation.Of(region);
            Assert.True(Math.Abs((Integrate(triangles, _ => 1) / region.Area) - 1) < 2e-12, $"The area is wrong for seed {seed}.");
            AssertTiles(region, triangles, new Random(seed));
        }
    }

    [Fact]
    public void Quadrature_on_bent_triangles_integrates_a_smooth_function_to_rounding()
    {
        double integral = Integrate(Triangulation.Of(Build(Disk(0, 0, 1))), z => Math.Exp(-Planar.Dot(z, z)));
        Assert.Equal(Math.PI * (1 - Math.Exp(-1)), integral, 1e-13);
    }

    [Fact]
    public void Cells_round_a_pinhole_grow_geometrically()
    {
        foreach (var triangle in Triangulation.Of(Build(Disk(0, 0, 1), Disk(0, 0, 1e-3))))
        {
            double[] radii = [triangle.A.Magnitude, triangle.B.Magnitude, triangle.C.Magnitude];
            Assert.InRange(radii.Max() / radii.Min(), 1, 5);
        }
    }

    [Fact]
    public void The_map_is_accurate_right_up_to_the_vertices()
    {
        foreach (var triangle in Triangulation.Of(Build(Sector(4))))
        {
            Assert.Equal((triangle.A, triangle.B, triangle.C),
                (triangle.Map(0, 0).Position, triangle.Map(1, 0).Position, triangle.Map(0, 1).Position));
            foreach (var (r, s) in new[] { (0.0, 0.0), (1, 0), (0, 1) })
            {
                for (double step = 1e-2; step > 1e-15; step /= 10)
                {
                    Assert.Equal(triangle.Map(r, s).Jacobian,
                        triangle.Map(r + (step * (0.3 - r)), s + (step * (0.4 - s))).Jacobian, (3 * step) + 1e-14);
                }
            }
        }
    }

    [Fact]
    public void Delaunay_triangles_of_a_lattice_have_empty_circles()
    {
        Complex[] points =
            [0, 8, new(8, 8), new(0, 8), .. Enumerable.Range(0, 49).Select(i => new Complex(1 + (i % 7), 1 + (i / 7))), new(3, 3)];
        var triangles = new Delaunay(points, [(0, 1), (1, 2), (2, 3), (3, 0)]).Triangles();
        Assert.Equal((2 * 49) + 2, triangles.Count);
        foreach (var (a, b, c) in triangles.Select(t => (points[t.A], points[t.B], points[t.C])))
        {
            var centre = ((a + b) / 2) + (Complex.ImaginaryOne * (b - a) / (2 * Math.Tan(Planar.Turn(a - c, b - c))));
            Assert.True(Planar.Side(a, b, c) > 0);
            Assert.All(points, z => Assert.True((z - centre).Magnitude > (a - centre).Magnitude - 1e-12));
        }
    }

    private static void AssertTiles(Region region, IReadOnlyList<CurvedTriangle> triangles, Random random)
    {
        var vertices = triangles.SelectMany(t => new[] { t.A, t.B, t.C }).ToHashSet();
        Assert.All(region.Loops.SelectMany(loop => loop.Edges), edge => Assert.Contains(edge.Start, vertices));
        for (int trial = 0; trial < 30; trial++)
        {
            var triangle = triangles[random.Next(triangles.Count)];
            double r = 0.01 + (0.98 * random.NextDouble()), s = (1 - r) * (0.01 + (0.98 * random.NextDouble()));
            var z = triangle.Map(r, s).Position;
            Assert.True(region.IsInside(z));
            Assert.True(triangle.TryInvert(z, out double foundR, out double foundS));
            Assert.Equal(0, (triangle.Map(foundR, foundS).Position - z).Magnitude, 1e-11);

            var edges = region.Loops[random.Next(region.Loops.Count)].Edges;
            var onRim = edges[random.Next(edges.Count)].Position(random.NextDouble());
            Assert.Contains(triangles, t => t.TryInvert(onRim, out _, out _));

            var anywhere = region.Bounds.Centre
                + new Complex(region.Bounds.Width * (random.NextDouble() - 0.5), region.Bounds.Height * (random.NextDouble() - 0.5));
            Assert.Equal(region.IsInside(anywhere) ? 1 : 0, triangles.Count(t => t.TryInvert(anywhere, out _, out _)));
        }
    }

    private static double Integrate(IReadOnlyList<CurvedTriangle> triangles, Func<Complex, double> function) => triangles.Sum(triangle =>
    {
        var rule = GaussRule.Legendre(triangle.IsStraight ? 2 : 15);
        double sum = 0;
        foreach (var (x, outer) in rule.Nodes.Zip(rule.Weights))
        {
            foreach (var (y, inner) in rule.Nodes.Zip(rule.Weights))
            {
                var (z, jacobian) = triangle.Map((1 - x) * (1 + y) / 4, (1 + x) / 2);
                Assert.True(jacobian > 0);
                sum += outer * inner * (1 - x) / 8 * jacobian * function(z);
            }
        }

        return sum;
    });
}
