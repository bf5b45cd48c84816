using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Classic.Nodes;

/// <summary>
/// The Delaunay-graph RBF mapping (DG-RBF), which carries a mesh to a changed shape. The graph is the Delaunay triangulation of the rim's
/// vertices. A node moves by the radial basis interpolant of the displacements of its graph triangle's three corners.
/// </summary>
internal sealed class NodeMapping
{
    /// <summary>A mesh with sides stretched or shrunk more than this, beyond the change of size, is worse than a fresh one.</summary>
    private const double MaxDistortion = 2.5;

    private readonly ClassicMesh _origin;
    private readonly Triangle[] _homes;

    public NodeMapping(ClassicMesh origin)
    {
        _origin = origin;
        var graph = origin.Rim.Triangulate([])!;
        _homes = [.. origin.Nodes.Select(node => graph.MaxBy(triangle => Depth(triangle, node)))];
    }

    /// <summary>The mesh on another shape. Null if that has other edges, or if a triangle would invert or be badly distorted.</summary>
    public ClassicMesh? MoveTo(Region region)
    {
        if (!region.Loops.Select(loop => loop.Edges.Count).SequenceEqual(_origin.Region.Loops.Select(loop => loop.Edges.Count)))
            return null;
        var rim = new ElementRim(region, _origin.Rim.Counts);

        // Radial functions do not reproduce a stretch, so the change of the bounding box is applied exactly and they carry the rest.
        Box from = _origin.Region.Bounds, to = region.Bounds;
        Complex Stretch(Complex z) =>
            to.Centre + new Complex((z - from.Centre).Real * to.Width / from.Width, (z - from.Centre).Imaginary * to.Height / from.Height);
        Complex[] shifts = [.. rim.Vertices.Select((vertex, i) => vertex - Stretch(_origin.Vertex(i)))];
        Complex[] nodes = [.. _origin.Nodes.Select((node, i) => Stretch(node) + Interpolate(_homes[i], shifts, node))];

        var moved = new ClassicMesh(region, rim, nodes, _origin.Triangles);
        return _origin.Triangles.All(triangle => IsSound(triangle, moved)) && rim.Triangulate([]) is not null ? moved : null;
    }

    private double Depth(Triangle triangle, Complex z)
    {
        Complex a = _origin.Vertex(triangle.A) - z, b = _origin.Vertex(triangle.B) - z, c = _origin.Vertex(triangle.C) - z;
        return Math.Min(Planar.Cross(a, b), Math.Min(Planar.Cross(b, c), Planar.Cross(c, a)));
    }

    /// <summary>
    /// A constant plus multiples of the distances to the corners that sum to zero: the multiquadric with no shape parameter.
    /// </summary>
    private Complex Interpolate(Triangle triangle, Complex[] values, Complex z)
    {
        Complex a = _origin.Vertex(triangle.A), b = _origin.Vertex(triangle.B), c = _origin.Vertex(triangle.C);
        (double First, double Second) Basis(Complex p) => (
            Planar.Length(p - b) - Planar.Length(p - a) - Planar.Length(a - b),
            Planar.Length(p - c) - Planar.Length(p - a) - Planar.Length(a - c));
        var (atB, atC, here) = (Basis(b), Basis(c), Basis(z));
        double determinant = (atB.First * atC.Second) - (atB.Second * atC.First);
        double shareB = ((here.First * atC.Second) - (here.Second * atC.First)) / determinant;
        double shareC = ((atB.First * here.Second) - (atB.Second * here.First)) / determinant;
        return ((1 - shareB - shareC) * values[triangle.A]) + (shareB * values[triangle.B]) + (shareC * values[triangle.C]);
    }

    private bool IsSound(Triangle triangle, ClassicMesh moved)
    {
        double scale = Math.Sqrt(moved.Region.Area / _origin.Region.Area);
        bool KeepsLength(int i, int j) =>
            Planar.Length(moved.Vertex(i) - moved.Vertex(j)) / Planar.Length(_origin.Vertex(i) - _origin.Vertex(j)) / scale
            is > 1 / MaxDistortion and < MaxDistortion;
        var (a, b, c) = triangle;
        return Planar.Cross(moved.Vertex(b) - moved.Vertex(a), moved.Vertex(c) - moved.Vertex(a)) > 0
            && KeepsLength(a, b) && KeepsLength(b, c) && KeepsLength(c, a);
    }
}
