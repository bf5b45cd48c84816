using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Meshing;

/// <summary>
/// A region's rim as closed chains of chords that are laid out as the curves are: none cross, and no vertex lies between a chord
/// and its curve.
/// Vertex i is the start of side i.
/// </summary>
internal sealed class RimPolygon
{
    /// <summary>Corners sharper than this, in radians, force thin triangles that no refinement removes.</summary>
    private const double Sharp = 0.5;

    private readonly Region _region;
    private readonly List<int> _found = [];
    private int[] _next = [], _previous = [];
    private BoxTree _tree = null!;

    public RimPolygon(Region region)
    {
        _region = region;
        foreach (var (loop, edges) in region.Loops.Select(loop => loop.Edges).Index())
        {
            foreach (var (number, edge) in edges.Index())
            {
                var knots = edge.Knots;
                for (int k = 1; k < knots.Count; k++)
                {
                    Sides.Add(new RimChord(
                        loop, number, new Chord(edge, knots[k - 1], knots[k], edge.Position(knots[k - 1]), edge.Position(knots[k]))));
                }
            }
        }

        Split([]);
    }

    public List<RimChord> Sides { get; private set; } = [];

    public int Next(int side) => _next[side];

    public int Previous(int side) => _previous[side];

    /// <summary>Splits these sides, and then any that are in the way of others.</summary>
    public void Split(HashSet<int> chosen)
    {
        do
        {
            Sides = [.. Sides.SelectMany((side, i) => chosen.Contains(i) ? Halves(i) : [side])];
            Connect();
            chosen = [.. Enumerable.Range(0, Sides.Count).Where(IsInTheWay)];
        }
        while (chosen.Count > 0);
    }

    /// <summary>The side that hides a point from another, or that the point is too close to; otherwise -1.</summary>
    public int Obstacle(Complex from, Complex point)
    {
        _tree.Find(Box.Empty.With(from).With(point), _found);
        var (first, reach) = (-1, double.PositiveInfinity);
        foreach (int i in _found)
        {
            var side = Sides[i].Chord;
            double distance = Planar.Cross(side.Start - from, side.End - side.Start) / Planar.Cross(point - from, side.End - side.Start);
            if (distance < reach && Planar.SegmentsCross(from, point, side.Start, side.End))
                (first, reach) = (i, distance);
        }

        static bool Crowds(Complex z, Complex a, Complex b) => Planar.Turn(a - z, b - z) > 2.3 || Planar.DistanceToSegment(z, a, b) == 0;
        return first >= 0 ? first : _found.FirstOrDefault(
            i => Sides[i].Chord is var side && (Crowds(point, side.Start, side.End) || Crowds(point, side.Start, side.Middle)
                || Crowds(point, side.Middle, side.End)), -1);
    }

    /// <summary>Whether these vertices all lie on the two edges that meet at one sharp corner.</summary>
    public bool AreInWedge(params ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            if (vertex >= Sides.Count || Sides[vertex].Loop != Sides[vertices[0]].Loop)
                return false;
        }

        var edges = _region.Loops[Sides[vertices[0]].Loop].Edges;
        for (int shift = -1; shift <= 1; shift++)
        {
            int after = (Sides[vertices[0]].Edge + shift + edges.Count) % edges.Count, before = (after + edges.Count - 1) % edges.Count;
            bool holds = IsSharp(edges[before], edges[after]);
            foreach (int vertex in vertices)
                holds &= Sides[vertex].Edge == before || Sides[vertex].Edge == after || Sides[_previous[vertex]].Edge == after;
            if (holds)
                return true;
        }

        return false;
    }

    private static bool IsSharp(Edge before, Edge after) => Math.Abs(Planar.Turn(-before.Tangent(1), after.Tangent(0))) < Sharp;

    private bool IsSharpAt(int vertex) =>
        Sides[vertex].Chord.From == 0 && IsSharp(Sides[_previous[vertex]].Chord.Edge, Sides[vertex].Chord.Edge);

    // Sides at a sharp corner are cut at a power of two from it, so that the two come to have the same length.
    private RimChord[] Halves(int i)
    {
        var chord = Sides[i].Chord;
        if (chord.Length < 64 * chord.Edge.Noise || !chord.CanBeHalved)
            throw Triangulation.Failure(_region, chord.Middle);
        double cut = chord.Parameter(0.5);
        if (IsSharpAt(i) != IsSharpAt(_next[i]))
        {
            var corner = IsSharpAt(i) ? chord.Start : chord.End;
            double radius = Math.Pow(2, Math.Round(Math.Log2(chord.Length / 2)));
            cut = Roots.Between(s => Planar.Length(chord.Edge.Position(s) - corner) - radius, chord.From, chord.To);
        }

        var point = chord.Edge.Position(cut);
        return
        [
            Sides[i] with { Chord = new Chord(chord.Edge, chord.From, cut, chord.Start, point) },
            Sides[i] with { Chord = new Chord(chord.Edge, cut, chord.To, point, chord.End) },
        ];
    }

    private void Connect()
    {
        (_next, _previous) = (new int[Sides.Count], new int[Sides.Count]);
        for (int i = 0, first = 0; i < Sides.Count; i++)
        {
            bool closes = i + 1 == Sides.Count || Sides[i + 1].Loop != Sides[i].Loop;
            (_next[i], first) = closes ? (first, i + 1) : (i + 1, first);
            _previous[_next[i]] = i;
        }

        _tree = new BoxTree([.. Sides.Select(side => side.Chord.Box.Grown(side.Chord.Length / 4))]);
    }

    private bool IsInTheWay(int i)
    {
        var side = Sides[i].Chord;
        if (side.Edge.IsStraight)
            return false;
        if (_next[_next[i]] == i)
            return true;

        // In coordinates that put the chord on [0, 1], the curve lies between two parabolas.
        Complex Local(Complex z) => (z - side.Start) / (side.End - side.Start);
        double low = -1e-9, high = 1e-9;
        foreach (double fraction in (ReadOnlySpan<double>)[0.01, 0.15, 0.3, 0.5, 0.7, 0.85, 0.99])
        {
            var z = Local(side.Edge.Position(side.Parameter(fraction)));
            double height = 1.1 * z.Imaginary / (z.Real * (1 - z.Real));
            (low, high) = (Math.Min(low, height), Math.Max(high, height));
        }

        _tree.Find(side.Box, _found);
        foreach (int j in _found)
        {
            var other = Sides[j].Chord;
            var z = Local(other.Start);
            double width = z.Real * (1 - z.Real);
            if ((j != i && j != _next[i] && width > 0 && z.Imaginary >= low * width && z.Imaginary <= high * width)
                || (Planar.SegmentsCross(side.Start, side.End, other.Start, other.End) && side.Sag >= other.Sag / 2))
            {
                return true;
            }
        }

        return false;
    }
}
