using System.Numerics;
using FracBem.Cells.Curves;
using FracBem.Geometry;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Meshing;

/// <summary>A point as a patch and its coordinates there.</summary>
internal readonly record struct PatchPoint(int Patch, double Xi, double Eta);

/// <summary>The patches that tile a region. Safe to share between threads.</summary>
internal sealed class PatchMesh(Region region, List<Patch> patches, double clearance, HashSet<Complex> jumps)
{
    private readonly BoxTree _tree = new([.. patches.Select(patch => patch.Box)]);

    private readonly HashSet<int> _corners = Corners(patches, jumps);

    public Region Region => region;

    public IReadOnlyList<Patch> Patches => patches;

    /// <summary>A point this far from a wall is surely on its own side of the curve that the wall stands for.</summary>
    public double Clearance => clearance;

    /// <summary>The point must lie in the closed domain, to within the rounding of typed coordinates.</summary>
    public PatchPoint Locate(Point point)
    {
        var search = new Search(patches, region.Frame.ToFrame(region.Clamp(point)));
        _tree.Search(search.Place, ref search);
        return search.Best;
    }

    /// <summary>Whether walls branch, turn or change their condition or data at a vertex, so that u may be singular there.</summary>
    public bool IsCorner(int vertex) => _corners.Contains(vertex);

    private static HashSet<int> Corners(List<Patch> patches, HashSet<Complex> jumps)
    {
        const double Straight = 1e-6;
        var walls = patches.SelectMany(patch => patch.Walls).OfType<Wall>().Distinct<Wall>(ReferenceEqualityComparer.Instance);
        var ends = walls.SelectMany(wall => new (int Vertex, Complex Place, Complex Leaving, int Condition)[]
        {
            (wall.From, wall.Side.Start, wall.Side.Tangent(0), wall.Condition),
            (wall.To, wall.Side.End, -wall.Side.Tangent(1), wall.Condition),
        });
        return
        [
            .. ends.GroupBy(end => end.Vertex).Where(meeting => meeting.ToList() is not [var a, var b] || jumps.Contains(a.Place)
                || a.Condition != b.Condition || Math.Abs(Planar.Turn(a.Leaving, -b.Leaving)) > Straight).Select(meeting => meeting.Key),
        ];
    }

    private struct Search(List<Patch> patches, Complex place) : INearestSearch
    {
        public readonly Complex Place => place;

        public PatchPoint Best { get; private set; }

        public double Distance { get; private set; } = double.PositiveInfinity;

        public void Try(int item)
        {
            var (xi, eta, miss) = patches[item].Invert(place);
            if (miss < Distance)
                (Best, Distance) = (new PatchPoint(item, xi, eta), miss <= 8 * Planar.Epsilon ? 0 : miss);
        }
    }
}
