using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Hosting.Output.Sampling;

/// <summary>Small straight triangles for showing a field. The first nodes lie on the exact rim, in order round each loop.</summary>
internal sealed class DisplayMesh
{
    private const int RaysPerHole = 16;

    // Chord.Sag is twice the true sag, so this cuts a circle into 32 sides or more.
    private const double MostSagPerLength = 0.06;

    private readonly Region _region;
    private readonly RimPolygon _rim;

    private DisplayMesh(Region region, RimPolygon rim, List<Complex> nodes)
    {
        (_region, _rim, Nodes) = (region, rim, nodes);
        Points = nodes.ConvertAll(region.Frame.ToModel);
        Triangles = new Delaunay(nodes, [.. Enumerable.Range(0, rim.Sides.Count).Select(i => (i, rim.Next(i)))]).Triangles();
    }

    /// <summary>In frame coordinates.</summary>
    public List<Complex> Nodes { get; }

    /// <summary>The nodes in the model's coordinates.</summary>
    public List<Point> Points { get; }

    public List<Triangle> Triangles { get; }

    public List<Point> InteriorPoints => Points[_rim.Sides.Count..];

    /// <summary>The outer rim, anticlockwise, and then the holes.</summary>
    public List<Point[]> Outlines =>
        [.. Enumerable.Range(0, _rim.Sides.Count).GroupBy(i => _rim.Sides[i].Loop, i => Points[i]).Select(loop => loop.ToArray())];

    /// <summary>About this many evenly spread nodes, with more along the rim and round small holes.</summary>
    public static DisplayMesh Of(Region region, int count)
    {
        double spacing = Math.Max(Math.Sqrt(region.Area / count), region.Loops.Sum(loop => RimWalk.Length(loop.Edges)) / (2 * count));
        var rim = new RimPolygon(region);
        bool IsCoarse(Chord side) => side.Length > spacing || (side.Sag > MostSagPerLength * side.Length && side.To - side.From > 1e-4);
        while (Enumerable.Range(0, rim.Sides.Count).Where(i => IsCoarse(rim.Sides[i].Chord)).ToHashSet() is { Count: > 0 } coarse)
            rim.Split(coarse);

        var inner = region.Cover(count).Select(region.Frame.ToFrame).Concat(RoundSmallHoles(region, spacing));
        return new DisplayMesh(
            region, rim, [.. rim.Sides.Select(side => side.Chord.Start), .. inner.Distinct().Where(z => rim.Obstacle(z, z) < 0)]);
    }

    /// <summary>The mesh with a node added in each of these triangles. The earlier nodes keep their numbers.</summary>
    public DisplayMesh Refined(IEnumerable<Triangle> triangles)
    {
        Complex NewNode(Triangle triangle)
        {
            var (from, to) = new[] { (triangle.A, triangle.B), (triangle.B, triangle.C), (triangle.C, triangle.A) }
                .MaxBy(side => Planar.Length(Nodes[side.Item1] - Nodes[side.Item2]));
            bool isRim = from < _rim.Sides.Count && _rim.Next(from) == to;
            return isRim ? (Nodes[triangle.A] + Nodes[triangle.B] + Nodes[triangle.C]) / 3 : (Nodes[from] + Nodes[to]) / 2;
        }

        return new DisplayMesh(_region, _rim, [.. Nodes, .. triangles.Select(NewNode).Distinct().Where(_region.IsInside)]);
    }

    private static IEnumerable<Complex> RoundSmallHoles(Region region, double spacing)
    {
        for (int hole = 1; hole < region.Loops.Count; hole++)
        {
            var (edges, core) = region.Loops[hole];
            double reach = edges.SelectMany(edge => edge.Chords).Max(chord => Planar.Length(chord.Start - core));
            for (double radius = 1.4 * reach, turn = 0; radius < 2 * spacing; radius *= 1.4, turn += 0.5)
            {
                for (int ray = 0; ray < RaysPerHole; ray++)
                {
                    var z = core + Complex.FromPolarCoordinates(radius, Math.Tau * (ray + turn) / RaysPerHole);
                    if (region.IsInside(z) && region.Nearest(z).Loop == hole)
                        yield return z;
                }
            }
        }
    }
}
