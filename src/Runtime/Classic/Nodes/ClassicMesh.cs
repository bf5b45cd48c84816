using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using FracBem.Solutions;

namespace FracBem.Classic.Nodes;

/// <summary>The elements and the interior nodes, in frame coordinates. Triangles number the rim's vertices first, then the nodes.</summary>
internal sealed record ClassicMesh(Region Region, ElementRim Rim, Complex[] Nodes, IReadOnlyList<Triangle> Triangles)
{
    /// <summary>The mean distance from a node to its nearest neighbour.</summary>
    public double Spacing { get; } = Nodes.Length == 1 ? Math.Sqrt(Region.Area) : Nodes.Average(node => NearestOther(Nodes, node));

    public static ClassicMesh Lay(Region region, ClassicScheme scheme, ClassicFaults faults)
    {
        var rim = ElementRim.Lay(region, scheme.N, faults);

        var nodes = NodeLayout.Of(region, rim, scheme.M);
        return nodes.Length > 0 && rim.Triangulate(nodes) is { } triangles
            ? new ClassicMesh(region, rim, nodes, triangles)
            : throw faults.RimLost();
    }

    public Complex Vertex(int index) => index < Rim.Vertices.Length ? Rim.Vertices[index] : Nodes[index - Rim.Vertices.Length];

    public Layout ToLayout(double endTime)
    {
        var frame = Region.Frame;
        Point At(int index) => frame.ToModel(Vertex(index));
        return new Layout(
            [.. Rim.Elements.Select(element => frame.ToModel(element.Node))],
            [.. Rim.Vertices.Select(frame.ToModel)],
            [.. Nodes.Select(frame.ToModel)],
            [.. Triangles.Select(triangle => new[] { At(triangle.A), At(triangle.B), At(triangle.C), At(triangle.A) })],
            [0, endTime]);
    }

    private static double NearestOther(Complex[] nodes, Complex node)
    {
        double least = double.PositiveInfinity;
        foreach (var other in nodes)
            least = other == node ? least : Math.Min(least, Planar.Dot(other - node, other - node));
        return Math.Sqrt(least);
    }
}
