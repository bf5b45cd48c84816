using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Outlines;

/// <summary>Chains the boundary sides of a mesh into loops: the rim, then the holes.</summary>
internal static class MeshBoundary
{
    public static IReadOnlyList<IReadOnlyList<NamedPolyline>> Of(Mesh mesh)
    {
        var sides = mesh.Boundary.OrderBy(side => side.Low).ThenBy(side => side.High).ToList();
        if (sides.Count > CompilerLimits.Vertices)
            throw new LimitException("The outline has too many vertices", CompilerLimits.Vertices);
        if (sides.Count == 0)
        {
            throw new OutlineException(
                "it has no elements with a boundary. Mesh it in two dimensions, and put the surface in a physical group");
        }

        var loops = Chain(mesh, sides)
            .Select(tags => (Tags: tags, Ring: tags.ConvertAll(tag => mesh[tag])))
            .OrderByDescending(loop => Area(loop.Ring))
            .ToList();
        var rim = loops[0].Ring;
        if (loops.Count > CompilerLimits.Pieces)
            throw new LimitException("The boundary has too many pieces", CompilerLimits.Pieces);
        if (mesh.Thickness > 1e-9 * Math.Sqrt(Area(rim)))
            throw new OutlineException("its nodes do not lie in one plane of constant z");
        if (loops.Skip(1).Any(loop => !Encloses(rim, loop.Ring[0])))
            throw new OutlineException("it has separate regions, and a domain is one");
        return [.. loops.Select(loop => Polylines(mesh, loop.Tags))];
    }

    private static IEnumerable<List<long>> Chain(Mesh mesh, List<Side> sides)
    {
        var neighbours = sides.SelectMany(side => new[] { (From: side.Low, To: side.High), (From: side.High, To: side.Low) })
            .ToLookup(link => link.From, link => link.To);
        if (neighbours.FirstOrDefault(node => node.Count() != 2) is { } fault)
        {
            var place = mesh[fault.Key];
            throw new OutlineException(
                $"its boundary {(fault.Count() < 2 ? "is open" : "branches")} at ({Phrases.Number(place.X)}, {Phrases.Number(place.Y)})");
        }

        var seen = new HashSet<long>();
        foreach (var start in neighbours.Where(node => !seen.Contains(node.Key)))
        {
            var loop = new List<long>();
            for (long previous = start.Last(), node = start.Key; seen.Add(node);)
            {
                loop.Add(node);
                (previous, node) = (node, neighbours[node].First() == previous ? neighbours[node].Last() : neighbours[node].First());
            }

            yield return loop;
        }
    }

    private static List<NamedPolyline> Polylines(Mesh mesh, List<long> loop)
    {
        long Node(int i) => loop[i % loop.Count];
        IReadOnlyList<string> NamesAfter(int i) => mesh.NamesOf(Side.Between(Node(i), Node(i + 1)));

        var cuts =
            Enumerable.Range(loop.Count, loop.Count).Where(i => !NamesAfter(i).SequenceEqual(NamesAfter(i - 1))).DefaultIfEmpty(0).ToList();
        var ends = cuts.Skip(1).Append(cuts[0] + loop.Count);
        return
        [
            .. cuts.Zip(
                ends,
                (first, last) =>
                    new NamedPolyline([.. Enumerable.Range(first, last - first + 1).Select(i => mesh[Node(i)])], NamesAfter(first))),
        ];
    }

    private static IEnumerable<(Vertex A, Vertex B)> SidesOf(List<Vertex> ring) =>
        ring.Select((vertex, i) => (vertex, ring[(i + 1) % ring.Count]));

    // Measured from a vertex, so that map coordinates do not cancel.
    private static double Area(List<Vertex> ring) =>
        Math.Abs(SidesOf(ring).Sum(side => (side.B.X - side.A.X) * (side.A.Y - ring[0].Y + (side.B.Y - ring[0].Y)))) / 2;

    private static bool Encloses(List<Vertex> ring, Vertex point) => SidesOf(ring).Count(side =>
        (side.A.Y > point.Y) != (side.B.Y > point.Y)
        && point.X < side.A.X + ((point.Y - side.A.Y) / (side.B.Y - side.A.Y) * (side.B.X - side.A.X))) % 2 == 1;
}
