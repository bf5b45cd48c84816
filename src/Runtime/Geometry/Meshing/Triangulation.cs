using System.Numerics;
using FracBem.Diagnostics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Meshing;

/// <summary>
/// Tiles a region with few triangles, by mild Delaunay refinement. Since every Jacobian is positive and the sides on the rim follow it,
/// the triangles cover the exact domain once.
/// </summary>
internal sealed class Triangulation
{
    // In radians. A thinner triangle gets an interior point, which is placed so that its shortest side sees the apex angle; that grades
    // by a factor of about 3. Only a much thinner one is worth splitting the rim for, so channels keep stretched cells.
    private const double LeastAngle = 0.28, ApexAngle = 0.5, LeastAngleAtRim = 0.11;

    // Round a small hole the solution goes as the logarithm of the distance, so no cell should span a larger ratio of distances.
    private const double MostRatioAtHole = 4.5;
    private const int MostRounds = 200, MostSides = 500_000;

    private readonly Region _region;
    private readonly RimPolygon _rim;
    private readonly Bending _bending;
    private readonly Dictionary<CellKey, Cell> _judged = [];
    private readonly HashSet<int> _toSplit = [];
    private List<Complex> _interior = [];
    private Delaunay _mesh = null!;

    // What may still be spent on shape alone. Past it, as in a channel a million times longer than wide, the triangles stay thin.
    private int _interiorBudget, _rimBudget;

    private Triangulation(Region region)
    {
        _region = region;
        _rim = new RimPolygon(region);
        _bending = new Bending(5e-13 * region.Area / _rim.Sides.Sum(side => side.Chord.Length), 2e-15 * region.Area);
        (_interiorBudget, _rimBudget) = (500 + (20 * _rim.Sides.Count), 250 + (4 * _rim.Sides.Count));
    }

    /// <summary>Every end of an edge is a vertex.</summary>
    /// <exception cref="ModelException">The rim has detail too fine for double precision.</exception>
    public static IReadOnlyList<CurvedTriangle> Of(Region region) => new Triangulation(region).Refine();

    public static ModelException Failure(Region region, Complex z) => new(new ModelDiagnostic(
        Codes.CannotTile, true,
        $"The domain cannot be divided into cells near {region.Frame.Describe(z)}, where its rim is too fine or too sharp.",
        region.Span));

    private List<CurvedTriangle> Refine()
    {
        for (int round = 0; ; round++)
        {
            var sides = _rim.Sides;
            _mesh = new Delaunay(
                sides.ConvertAll(side => side.Chord.Start), [.. Enumerable.Range(0, sides.Count).Select(i => (i, _rim.Next(i)))]);
            _interior = _interior.FindAll(point => _mesh.TryInsert(point));
            var seen = new HashSet<Triangle>();
            for (int before = -1; before != _interior.Count;)
            {
                before = _interior.Count;
                foreach (var triangle in _mesh.Triangles().Select(ShortestSideFirst).Where(seen.Add).OrderBy(ShortestSide))
                {
                    if (_mesh.Has(triangle))
                        Improve(triangle);
                }
            }

            if (_toSplit.Count == 0)
                return Finish();
            if (round == MostRounds || sides.Count > MostSides)
                throw Failure(_region, sides[_toSplit.First()].Chord.Middle);
            _rim.Split(_toSplit);
            _toSplit.Clear();
        }
    }

    private List<CurvedTriangle> Finish()
    {
        var cells = _mesh.Triangles().ConvertAll(triangle => Judge(ShortestSideFirst(triangle)));
        double slack = Math.Max(1e-12 * _region.Area, cells.Sum(cell => cell.Slack))
            + _rim.Sides.Sum(side => side.Chord.Edge.Noise * side.Chord.Length);
        if (!cells.TrueForAll(cell => cell.WindowError == Bend.Sound) || !(Math.Abs(cells.Sum(cell => cell.Area) - _region.Area) <= slack))
            throw Failure(_region, cells.MaxBy(cell => cell.Slack)!.Shape.A);
        return cells.ConvertAll(cell => cell.Shape);
    }

    private void Improve(Triangle triangle)
    {
        Complex a = _mesh[triangle.A], b = _mesh[triangle.B], c = _mesh[triangle.C];
        double angle = Planar.Turn(a - c, b - c);
        bool isForced = (IsRim(triangle.B, triangle.C) && IsRim(triangle.C, triangle.A))
            || _rim.AreInWedge(triangle.A, triangle.B, triangle.C);
        if ((angle < LeastAngle || (angle < 0.9 * ApexAngle && ReachesFarFromHole(a, b, c))) && !isForced && _interiorBudget > 0)
        {
            var point = OffCentre(a, b, c);
            int obstacle = _rim.Obstacle((a + b + c) / 3, point);
            if (obstacle >= 0 && angle >= LeastAngleAtRim && ReachesFarFromHole(a, b, c))
            {
                point = (0.2 * (a + b)) + (0.6 * point);
                obstacle = _rim.Obstacle((a + b + c) / 3, point);
            }

            if (obstacle < 0 && TryInsert(point, triangle))
            {
                _interiorBudget--;
                return;
            }

            if (obstacle >= 0 && angle < LeastAngleAtRim && _rimBudget > 0
                && _rim.Sides[obstacle].Chord.Length > 3 * ShortestSide(triangle))
            {
                _rimBudget -= _toSplit.Add(obstacle) ? 1 : 0;
                return;
            }
        }

        var error = Judge(triangle).WindowError;
        if (error != Bend.Sound && !(error == Bend.FlatCorner && TryOpenCorner(triangle)))
            SplitSides(triangle, error);
    }

    private bool ReachesFarFromHole(Complex a, Complex b, Complex c)
    {
        if (_region.Loops.Count == 1 || _region.Nearest((a + b) / 2).Loop is not (> 0 and var hole))
            return false;
        var core = _region.Loops[hole].Core;
        return Planar.Length(c - core) > MostRatioAtHole * Math.Min(Planar.Length(a - core), Planar.Length(b - core));
    }

    private bool TryOpenCorner(Triangle triangle)
    {
        Complex a = _mesh[triangle.A], b = _mesh[triangle.B], c = _mesh[triangle.C];
        var middle = !IsRim(triangle.A, triangle.B) ? (a + b) / 2 : !IsRim(triangle.B, triangle.C) ? (b + c) / 2
            : !IsRim(triangle.C, triangle.A) ? (c + a) / 2 : (a + b + c) / 3;
        bool TryClear(Complex point) => _rim.Obstacle((a + b + c) / 3, point) < 0 && TryInsert(point, triangle);
        bool isFat = Math.Max(Planar.Turn(b - a, c - a), Planar.Turn(c - b, a - b)) < 2.1;
        return (isFat && TryClear(middle)) || TryClear(OffCentre(a, b, c)) || TryInsert(middle, triangle);
    }

    private void SplitSides(Triangle triangle, Bend error)
    {
        int[] vertices = [triangle.A, triangle.B, triangle.C];
        var onRim = vertices.Where((vertex, i) => IsRim(vertex, vertices[(i + 1) % 3])).ToList();
        var curved = onRim.FindAll(side => !_rim.Sides[side].Chord.Edge.IsStraight);
        if (error == Bend.Unresolved)
            _toSplit.UnionWith(curved);
        else if (onRim.Count == 2 && _rim.AreInWedge(vertices))
            _toSplit.Add(onRim.MaxBy(side => _rim.Sides[side].Chord.Length));
        else
            _toSplit.Add(curved.MaxBy(side => _rim.Sides[side].Chord.Sag));
    }

    private bool TryInsert(Complex point, Triangle triangle)
    {
        if (_interior.Count > MostSides || !_region.IsInside(point) || !_mesh.TryInsert(point, triangle.A))
            return false;
        _interior.Add(point);
        return !_mesh.Has(triangle);
    }

    // The circumcentre, or a point nearer the shortest side, AB, if that is far enough (Ungor's off-centre).
    private static Complex OffCentre(Complex a, Complex b, Complex c)
    {
        double toCircumcentre = 1 / Math.Tan(Planar.Turn(a - c, b - c));
        return ((a + b) / 2) + (Complex.ImaginaryOne * (b - a) / 2 * Math.Min(toCircumcentre, 1 / Math.Tan(ApexAngle / 2)));
    }

    private Cell Judge(Triangle triangle)
    {
        Chord? Side(int from, int to) => IsRim(from, to) ? _rim.Sides[from].Chord : null;
        Chord?[] sides = [Side(triangle.A, triangle.B), Side(triangle.B, triangle.C), Side(triangle.C, triangle.A)];
        var key =
            new CellKey(_mesh[triangle.A], _mesh[triangle.B], _mesh[triangle.C], sides[0].HasValue, sides[1].HasValue, sides[2].HasValue);
        if (!_judged.TryGetValue(key, out var cell))
        {
            var shape = new CurvedTriangle(key.A, key.B, key.C, sides);
            var (error, area, slack) = _bending.Judge(shape);
            _judged[key] = cell = new Cell(shape, error, area, slack);
        }

        return cell;
    }

    private bool IsRim(int from, int to) => from < _rim.Sides.Count && _rim.Next(from) == to;

    private double ShortestSide(Triangle triangle) => Planar.Length(_mesh[triangle.B] - _mesh[triangle.A]);

    private Triangle ShortestSideFirst(Triangle triangle)
    {
        var best = triangle;
        foreach (var turned in (ReadOnlySpan<Triangle>)[new(triangle.B, triangle.C, triangle.A), new(triangle.C, triangle.A, triangle.B)])
        {
            if ((ShortestSide(turned), turned.A).CompareTo((ShortestSide(best), best.A)) < 0)
                best = turned;
        }

        return best;
    }

    // Splitting a side can leave its old chord as an interior edge, so the vertices alone do not identify a cell.
    private sealed record CellKey(Complex A, Complex B, Complex C, bool RimAB, bool RimBC, bool RimCA);

    private sealed record Cell(CurvedTriangle Shape, Bend WindowError, double Area, double Slack);
}
