using System.Numerics;
using FracBem.Cells.Curves;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Meshing;

/// <summary>
/// Tiles a skeleton with few patches: a Delaunay triangulation, refined until it is graded and bends onto the walls, with its
/// triangles paired where they make good quadrilaterals. All later refinement happens inside the patches.
/// </summary>
internal sealed class PatchMesher
{
    // In radians. A thinner triangle gets a point that sees its shortest side under the apex angle, which grades by about 2.
    private const double LeastAngle = 0.3, ApexAngle = 0.55;

    /// <summary>A corner this wide would all but flatten a patch's map.</summary>
    private const double FlatAngle = 2.5;

    /// <summary>Walls within this angle of each other form a channel, whose cells may be as thin as it is.</summary>
    private const double ChannelAngle = 0.35;

    private const int MostRounds = 200, MostPoints = 300_000;

    private readonly WallSet _walls;
    private readonly HashSet<Wall> _toHalve = new(ReferenceEqualityComparer.Instance);
    private List<Complex> _interior = [];
    private Delaunay _mesh = null!;

    private PatchMesher(Skeleton skeleton) => _walls = new WallSet(skeleton);

    /// <summary>Null if the skeleton has detail too fine for double precision, or too much of it.</summary>
    public static List<Patch>? Tile(Skeleton skeleton, CancellationToken cancellation)
    {
        try
        {
            return new PatchMesher(skeleton).Refine(cancellation);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private List<Patch>? Refine(CancellationToken cancellation)
    {
        for (int round = 0; round < MostRounds && _interior.Count < MostPoints; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int, int)[] Ends(bool onRim) => [.. _walls.Walls.Where(wall => wall.IsRim == onRim).Select(wall => (wall.From, wall.To))];
            _mesh = new Delaunay(_walls.Vertices, Ends(onRim: true), Ends(onRim: false));
            _interior = _interior.FindAll(point => _walls.Obstacle(point, point) is null && _mesh.TryInsert(point));
            Grade();
            if (_toHalve.Count == 0)
            {
                var pairing = new Pairing(_mesh, _walls);
                if (pairing.Unsound.Count == 0)
                    return pairing.Patches;
                int before = _interior.Count;
                pairing.Unsound.ForEach(Mend);
                if (_toHalve.Count == 0 && _interior.Count == before)
                    return null;
            }

            _walls.Split(_toHalve);
            _toHalve.Clear();
        }

        return null;
    }

    private void Grade()
    {
        HashSet<Triangle> seen = [];
        for (int before = -1; before != _interior.Count && _interior.Count < MostPoints;)
        {
            before = _interior.Count;
            var thin =
                _mesh.Triangles().Select(ShortestSideFirst).Where(triangle => SharpestAngle(triangle) < LeastAngle && seen.Add(triangle));
            foreach (var triangle in thin.OrderBy(ShortestSide))
            {
                if (_mesh.Has(triangle) && !LiesInChannel(triangle))
                    Widen(triangle);
            }
        }
    }

    private void Widen(Triangle triangle)
    {
        // A wall that is hardly longer than the short side is not what makes the triangle thin.
        const double WorthHalving = 2;
        Complex a = _mesh[triangle.A], b = _mesh[triangle.B];
        double height = Math.Min(1 / Math.Tan(SharpestAngle(triangle)), 1 / Math.Tan(ApexAngle / 2));
        var point = ((a + b) / 2) + (Complex.ImaginaryOne * (b - a) / 2 * height);
        if (TryInsert(point, triangle) is { } obstacle && obstacle.Side.Length > WorthHalving * ShortestSide(triangle))
            _toHalve.Add(obstacle);
    }

    /// <summary>Returns the wall that is in the way, if one is.</summary>
    private Wall? TryInsert(Complex point, Triangle triangle)
    {
        var obstacle = _walls.Obstacle((_mesh[triangle.A] + _mesh[triangle.B] + _mesh[triangle.C]) / 3, point);
        if (obstacle is null && _mesh.TryInsert(point, triangle.A))
            _interior.Add(point);
        return obstacle;
    }

    // One long side is a wall, and another wall of like length runs beside it from the far corner.
    private bool LiesInChannel(Triangle triangle)
    {
        bool Flanks(int foot, int across)
        {
            if (_walls.Between(foot, triangle.C) is not { } wall)
                return false;
            var along = _mesh[triangle.C] - _mesh[foot];
            return _walls.At(across).Any(other =>
                _mesh[other.From + other.To - across] - _mesh[across] is var beside &&
                other.Side.Length > wall.Side.Length / 3 && Math.Abs(Planar.Turn(along, beside)) < ChannelAngle);
        }

        Complex a = _mesh[triangle.A], b = _mesh[triangle.B], c = _mesh[triangle.C];
        return Math.Max(Planar.Turn(b - a, c - a), Planar.Turn(c - b, a - b)) < FlatAngle &&
            (Flanks(triangle.A, triangle.B) || Flanks(triangle.B, triangle.A));
    }

    // Two walls that meet smoothly are parted by a new point. Anything else is cured by walls that bend less.
    private void Mend(Triangle triangle)
    {
        if (!_mesh.Has(triangle))
            return;
        int[] corners = [triangle.A, triangle.B, triangle.C];
        Wall?[] walls = [.. Enumerable.Range(0, 3).Select(k => _walls.Between(corners[k], corners[(k + 1) % 3]))];
        int before = _interior.Count;
        for (int k = 0; k < 3 && _interior.Count == before; k++)
        {
            Complex Leaving(Wall wall) => wall.From == corners[k] ? wall.Side.Tangent(0) : -wall.Side.Tangent(1);
            if (walls[k] is { } next && walls[(k + 2) % 3] is { } previous
                && Math.Abs(Planar.Turn(Leaving(next), Leaving(previous))) > FlatAngle)
            {
                var opposite = _mesh[corners[(k + 1) % 3]] + _mesh[corners[(k + 2) % 3]];
                TryInsert(walls[(k + 1) % 3] is null ? opposite / 2 : (opposite + _mesh[corners[k]]) / 3, triangle);
            }
        }

        if (_interior.Count == before && walls.OfType<Wall>().MaxBy(wall => wall.Side.Sag) is { Side.IsStraight: false } bent)
            _toHalve.Add(bent);
    }

    private double ShortestSide(Triangle triangle) => Planar.Length(_mesh[triangle.B] - _mesh[triangle.A]);

    private double SharpestAngle(Triangle triangle) =>
        Planar.Turn(_mesh[triangle.A] - _mesh[triangle.C], _mesh[triangle.B] - _mesh[triangle.C]);

    private Triangle ShortestSideFirst(Triangle triangle)
    {
        var best = triangle;
        foreach (var turned in (ReadOnlySpan<Triangle>)[new(triangle.B, triangle.C, triangle.A), new(triangle.C, triangle.A, triangle.B)])
            best = (ShortestSide(turned), turned.A).CompareTo((ShortestSide(best), best.A)) < 0 ? turned : best;
        return best;
    }
}
