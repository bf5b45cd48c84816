using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Meshing;

/// <summary>Three vertex numbers, anticlockwise.</summary>
internal readonly record struct Triangle(int A, int B, int C);

/// <summary>
/// The constrained Delaunay triangulation of a polygon with holes and interior points. Sides are tested exactly, and an edge is
/// flipped only when rounding cannot be the reason, so collinear and cocircular points do no harm.
/// </summary>
internal sealed class Delaunay
{
    private readonly HalfEdgeMesh _mesh;

    /// <param name="points">The vertices. A repeat of an earlier one is left out.</param>
    /// <param name="sides">The polygon's sides, each with the inside on its left.</param>
    /// <param name="inner">Further edges to keep, inside the polygon.</param>
    /// <exception cref="ArgumentException">Sides cross, or a vertex lies on one.</exception>
    public Delaunay(IReadOnlyList<Complex> points, IReadOnlyList<(int From, int To)> sides, (int From, int To)[]? inner = null)
    {
        _mesh = new HalfEdgeMesh(points);

        // Coarse to fine, and in the given order within a level: few flips, and short walks from one point to the next.
        _mesh.Insert(0, insideOnly: false);
        for (int stride = 1 << BitOperations.Log2((uint)points.Count); stride > 0; stride /= 2)
        {
            for (int i = stride; i < points.Count; i += 2 * stride)
                _mesh.Insert(i, insideOnly: false);
        }

        foreach (var (from, to) in sides.Concat(inner ?? []))
            Constrain(from, to);
        _mesh.RestoreDelaunay();
        var bothWays = (inner ?? []).SelectMany(edge => new[] { edge, (edge.To, edge.From) });
        _mesh.MarkInside([.. sides.Concat(bothWays).Select(side => _mesh.Find(side.Item1, side.Item2))]);
    }

    public Complex this[int vertex] => _mesh.Points[vertex];

    /// <summary>The triangles inside the polygon.</summary>
    public List<Triangle> Triangles()
    {
        var triangles = new List<Triangle>();
        for (int h = 0; h < _mesh.Count; h += 3)
        {
            if (_mesh.IsInside(h))
                triangles.Add(new Triangle(_mesh.Origin(h), _mesh.Origin(h + 1), _mesh.Origin(h + 2)));
        }

        return triangles;
    }

    public bool Has(Triangle triangle) =>
        _mesh.Find(triangle.A, triangle.B) is var h and >= 0 && _mesh.Origin(HalfEdgeMesh.Previous(h)) == triangle.C;

    /// <summary>Adds a vertex, if the point is new and strictly inside the polygon. The search for it starts at a nearby vertex.</summary>
    public bool TryInsert(Complex point, int? near = null)
    {
        _mesh.StartAt(near);
        return _mesh.Insert(_mesh.AddPoint(point), insideOnly: true);
    }

    // Sloan's method: flip the edges that cross the side, putting off those whose quadrilateral is not yet convex.
    private void Constrain(int from, int to)
    {
        Complex a = this[from], b = this[to];
        var crossing = _mesh.Find(from, to) >= 0 ? null : Crossing(from, to);
        while (crossing is not null && crossing.TryDequeue(out var edge))
        {
            int h = _mesh.Find(edge.From, edge.To);
            int left = _mesh.Origin(HalfEdgeMesh.Previous(h)), right = _mesh.Origin(HalfEdgeMesh.Previous(_mesh.Twin(h)));
            if (!Planar.SegmentsCross(this[edge.From], this[edge.To], this[left], this[right]))
            {
                crossing.Enqueue(edge);
                continue;
            }

            _mesh.Flip(h);
            if (Planar.SegmentsCross(a, b, this[left], this[right]))
                crossing.Enqueue((left, right));
        }

        _mesh.Fix(_mesh.Find(from, to));
    }

    private Queue<(int From, int To)> Crossing(int from, int to)
    {
        int Side(int vertex) => Planar.Side(this[from], this[to], this[vertex]);
        var crossing = new Queue<(int, int)>();
        int h = _mesh.Around(from).Select(HalfEdgeMesh.Next)
            .FirstOrDefault(edge => Side(_mesh.Origin(edge)) < 0 && Side(_mesh.Origin(HalfEdgeMesh.Next(edge))) > 0, -1);
        while (h >= 0 && !_mesh.IsFixed(h))
        {
            crossing.Enqueue((_mesh.Origin(h), _mesh.Origin(HalfEdgeMesh.Next(h))));
            int across = _mesh.Twin(h), apex = _mesh.Origin(HalfEdgeMesh.Previous(across));
            if (apex == to)
                return crossing;
            h = Side(apex) > 0 ? HalfEdgeMesh.Next(across) : Side(apex) < 0 ? HalfEdgeMesh.Previous(across) : -1;
        }

        throw new ArgumentException("The polygon's sides cross, or a vertex lies on one.");
    }
}
