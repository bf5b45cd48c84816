using System.Globalization;

namespace FracBem.Dsl.Outlines;

/// <summary>A side between two nodes, in either direction.</summary>
internal readonly record struct Side(long Low, long High)
{
    public static Side Between(long a, long b) => new(Math.Min(a, b), Math.Max(a, b));
}

/// <summary>What an outline needs of a plane mesh: its nodes, the sides that only one cell has, and the names on its lines.</summary>
internal sealed class Mesh
{
    private readonly Dictionary<long, Vertex> _nodes = [];
    private readonly Dictionary<Side, List<string>> _lines = [];
    private readonly HashSet<Side> _unshared = [];
    private readonly HashSet<(long, long, long)> _cells = [];
    private double _lowest = double.PositiveInfinity;
    private double _highest = double.NegativeInfinity;

    /// <summary>A mesh that has no cells is taken to be its own boundary.</summary>
    public IEnumerable<Side> Boundary => _cells.Count > 0 ? _unshared : _lines.Keys;

    /// <summary>How far apart the nodes are in z.</summary>
    public double Thickness => _highest - _lowest;

    public Vertex this[long tag] => _nodes.TryGetValue(tag, out var vertex)
        ? vertex
        : throw new OutlineException($"an element refers to node {tag.ToString(CultureInfo.InvariantCulture)}, which is not listed");

    public IReadOnlyList<string> NamesOf(Side side) => _lines.TryGetValue(side, out var names) ? names : [];

    public void AddNode(long tag, Vertex vertex, double z) =>
        (_nodes[tag], _lowest, _highest) = (vertex, Math.Min(_lowest, z), Math.Max(_highest, z));

    /// <summary>Gmsh lists an element's corners, then the inner nodes of each edge in turn.</summary>
    public void AddElement(long[] nodes, int corners, int order, IReadOnlyList<string> names)
    {
        IEnumerable<Side> Edge(int k)
        {
            long[] chain = [nodes[k], .. nodes.Skip(corners + (k * (order - 1))).Take(order - 1), nodes[(k + 1) % corners]];
            return chain.Zip(chain.Skip(1), Side.Between).Where(side => side.Low != side.High);
        }

        if (corners == 2)
        {
            foreach (var side in Edge(0))
                _lines[side] = [.. NamesOf(side).Union(names)];
            return;
        }

        long[] sorted = [.. nodes.Take(corners).OrderBy(tag => tag)];
        if (_cells.Add((sorted[0], sorted[1], sorted[2])))
            _unshared.SymmetricExceptWith(Enumerable.Range(0, corners).SelectMany(Edge));
    }
}
