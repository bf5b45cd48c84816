using FracBem.Cells.Basis;
using FracBem.Cells.Curves;
using FracBem.Cells.Meshing;
using FracBem.CompilerServices;
using FracBem.Features;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Tests.Geometry;

namespace FracBem.Tests.Cells;

public class MeshTests
{
    [Theory]
    [MemberData(nameof(Gallery.Names), MemberType = typeof(Gallery))]
    public void Patches_tile_the_exact_domain(string name)
    {
        var specimen = Gallery.All[name];
        var mesh = Tile(specimen.Build());

        Assert.Equal(1, Area(mesh.Patches) * mesh.Region.Frame.Determinant / specimen.Area, Math.Max(1e-10, 2 * specimen.Accuracy));
    }

    [Fact]
    public void Random_domains_are_tiled()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var region = RandomDomains.Make(seed);
            Assert.True(Math.Abs((Area(Tile(region).Patches) / region.Area) - 1) < 1e-10, $"The area is wrong for seed {seed}.");
        }
    }

    [Fact]
    public void Patches_fit_two_random_circles()
    {
        var region = Shapes.Build(Shapes.Rectangle(-3, -3, 3, 3));
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            double a = 0.1 + random.NextDouble(), b = 0.1 + random.NextDouble(), turn = Math.Tau * random.NextDouble();
            double apart = seed % 4 == 0 ? a + b : double.Lerp(Math.Abs(a - b), a + b, random.NextDouble());
            double x = apart / 2 * Math.Cos(turn), y = apart / 2 * Math.Sin(turn);
            static Term Within(double x, double y, double r) =>
                Term.IfPositive((r * r) - Term.Pow(Term.X - x, 2) - Term.Pow(Term.Y - y, 2), 1, 0);
            double Segment(double r, double other) =>
                Math.Acos(Math.Min(1, ((apart * apart) + (r * r) - (other * other)) / (2 * apart * r))) is var angle
                    ? r * r * (angle - (Math.Sin(2 * angle) / 2))
                    : 0;
            bool IsInBoth(Patch patch) => region.Frame.ToModel(patch.At(0.5, 0.5).Place) is var at
                && double.Hypot(at.X - x, at.Y - y) < a && double.Hypot(at.X + x, at.Y + y) < b;

            var mesh = Tile(region, Within(x, y, a) + (2 * Within(-x, -y, b)));

            Assert.Equal(36, Area(mesh.Patches) * region.Frame.Determinant, 1e-9);
            Assert.Equal(Segment(a, b) + Segment(b, a), Area(mesh.Patches.Where(IsInBoth)) * region.Frame.Determinant, 1e-9);
        }
    }

    [Fact]
    public void Any_halvings_and_degrees_leave_the_functions_continuous()
    {
        var mesh = Tile(Shapes.Build(Shapes.Sector(4)));
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            List<MeshCell> cells = [.. Enumerable.Range(0, mesh.Patches.Count).Select(patch => MeshCell.Whole(patch, 2))];
            for (int k = 0; k < 60; k++)
            {
                var (index, axis) = (random.Next(cells.Count), random.Next(2));
                MeshCell Half(bool high) => cells[index].With(axis, cells[index][axis].Half(high) with { Degree = random.Next(2, 8) });
                cells.Add(Half(high: true));
                cells[index] = Half(high: false);
            }

            var basis = new CellBasis(mesh, cells, _ => seed % 2 == 0);
            var (reader, unknowns) = (new PointReader(basis), Matrix.OfColumn([.. new int[basis.Count].Select(_ => random.NextDouble())]));
            foreach (var (index, cell) in cells.Index())
            {
                // A point of one of its sides, read from this cell and from the one just across.
                var (along, end) = (0.1 + (0.8 * random.NextDouble()), random.Next(2));
                CellPoint own = random.Next(2) == 0 ? new(index, along, end) : new(index, end, along);
                var place = cell.At(mesh, own.S, own.T).Place;
                var across = mesh.Region.Frame.ToModel(place + (1e-9 * (place - cell.At(mesh, 0.5, 0.5).Place)));
                var values = reader.Read(Quantity.U, [own, reader.Locate(mesh.Locate(across))], unknowns);
                Assert.Equal(values[0, 0], values[1, 0], 1e-4);
            }
        }
    }

    private static PatchMesh Tile(Region region, params Term[] formulas)
    {
        var materials = new Materials(formulas, region, new DataFeatures(), CancellationToken.None);
        var patches = PatchMesher.Tile(materials.Skeleton, CancellationToken.None);
        Assert.NotNull(patches);
        return new PatchMesh(region, patches, materials.Clearance, materials.Jumps);
    }

    private static double Area(IEnumerable<Patch> patches)
    {
        var rule = GaussRule.Legendre(24);
        var points = rule.Nodes.Zip(rule.Weights, (x, weight) => (At: (1 + x) / 2, Weight: weight / 2)).ToList();
        return patches.Sum(patch => patch.IsStraight
            ? Math.Abs(patch.At(0.5, 0.5).Jacobian)
            : points.Sum(s => points.Sum(t => s.Weight * t.Weight * Math.Abs(patch.At(s.At, t.At).Jacobian))));
    }
}
