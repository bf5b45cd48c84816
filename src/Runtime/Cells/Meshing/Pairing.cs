using FracBem.Cells.Curves;
using FracBem.Geometry.Meshing;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Cells.Meshing;

/// <summary>Makes patches of triangles: of two where they are nearly a rectangle, and otherwise of one.</summary>
internal sealed class Pairing
{
    /// <summary>The sine of about 40 degrees. A worse quadrilateral needs more degrees than its two triangles together.</summary>
    private const double GoodSquareness = 0.65;

    /// <summary>What curved sides must leave. A straight triangle is always sound.</summary>
    private const double SoundSquareness = 0.25;

    private readonly Delaunay _mesh;
    private readonly WallSet _walls;

    public Pairing(Delaunay mesh, WallSet walls)
    {
        (_mesh, _walls) = (mesh, walls);
        var triangles = mesh.Triangles();
        var singles = new Patch?[triangles.Count];
        Parallelism.For(singles.Length, k => singles[k] = Single(triangles[k]));
        Dictionary<(int From, int To), (int Triangle, int Apex)> sides = [];
        List<(Patch Patch, double Rank, int First, int Second)> pairs = [];
        foreach (var (index, (a, b, c)) in triangles.Index())
        {
            foreach (var (from, to, apex) in (ReadOnlySpan<(int, int, int)>)[(a, b, c), (b, c, a), (c, a, b)])
            {
                sides[(from, to)] = (index, apex);
                if (!sides.TryGetValue((to, from), out var other) || walls.Between(from, to) is not null)
                    continue;
                var patch = Of([from, other.Apex, to, apex]);
                bool isNeeded = singles[index] is null || singles[other.Triangle] is null;
                if (patch.Squareness() is var squareness && squareness >= (isNeeded ? SoundSquareness : GoodSquareness))
                    pairs.Add((patch, squareness + (isNeeded ? 1 : 0), index, other.Triangle));
            }
        }

        bool[] paired = new bool[triangles.Count];
        foreach (var pair in pairs.OrderByDescending(pair => pair.Rank).Where(pair => !paired[pair.First] && !paired[pair.Second]))
        {
            paired[pair.First] = paired[pair.Second] = true;
            Patches.Add(pair.Patch);
        }

        Patches.AddRange(singles.Where((_, index) => !paired[index]).OfType<Patch>());
        Unsound = [.. triangles.Where((_, index) => !paired[index] && singles[index] is null)];
    }

    public List<Patch> Patches { get; } = [];

    /// <summary>The triangles that their curved sides fold, and that found no partner.</summary>
    public List<Triangle> Unsound { get; }

    private Patch? Single(Triangle triangle)
    {
        var (a, b, c) = triangle;
        Patch[] turned = [Of([a, a, b, c]), Of([b, b, c, a]), Of([c, c, a, b])];

        // The coordinates in a cusp are skew at every scale, so halving its walls would never end.
        if (Array.Find(turned, patch => patch is { IsStraight: false, IsCusp: true } && patch.Squareness() > 0) is { } cusp)
            return cusp;
        var (patch, squareness) = turned.Select(patch => (patch, patch.Squareness())).MaxBy(entry => entry.Item2);
        return squareness >= SoundSquareness || patch.IsStraight ? patch : null;
    }

    private Patch Of(int[] vertices)
    {
        var (sides, walls) = (new Side[4], new Wall?[4]);
        for (int k = 0; k < 4; k++)
        {
            int from = vertices[Patch.Ends[k].From], to = vertices[Patch.Ends[k].To];
            walls[k] = _walls.Between(from, to);
            sides[k] = walls[k] is not { } wall ? new Side(_mesh[from], _mesh[to]) : wall.From == from ? wall.Side : wall.Side.Reversed();
        }

        return new Patch(vertices, sides, walls);
    }
}
