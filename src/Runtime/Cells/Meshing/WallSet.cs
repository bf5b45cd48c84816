using System.Numerics;
using FracBem.Cells.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Meshing;

/// <summary>
/// The walls of a skeleton as meshing splits them. Their chords never cross, and a vertex that is close to a long wall has a twin on
/// it, so that a film or a strip is cut straight across and its cells can be as long as it is.
/// </summary>
internal sealed class WallSet
{
    /// <summary>A vertex gets a twin if it is within this part of the way from its foot to the nearer end of the wall.</summary>
    private const double Nearness = 0.4;

    private const int MostPasses = 60, MostWalls = 300_000;

    private readonly List<int> _found = [];
    private Dictionary<(int, int), Wall> _byEnds = [];
    private ILookup<int, Wall> _byVertex = null!;
    private BoxTree _tree = null!;

    public WallSet(Skeleton skeleton)
    {
        (Vertices, Walls) = ([.. skeleton.Vertices], [.. skeleton.Walls]);
        Split([]);
    }

    public List<Complex> Vertices { get; }

    public List<Wall> Walls { get; private set; }

    public Wall? Between(int a, int b) => _byEnds.GetValueOrDefault((Math.Min(a, b), Math.Max(a, b)));

    public IEnumerable<Wall> At(int vertex) => _byVertex[vertex];

    /// <summary>Halves some walls, and then restores the order.</summary>
    /// <exception cref="ArgumentException">Rounding keeps some walls tangled.</exception>
    public void Split(HashSet<Wall> halved)
    {
        Cut(wall => halved.Contains(wall) ? [0.5] : []);
        for (int pass = 0; Cut(Twins) || Cut(Untangle); pass++)
        {
            if (pass == MostPasses || Walls.Count > MostWalls)
                throw new ArgumentException("The walls cannot be untangled.");
        }

        (_byEnds, _byVertex) = (
            Walls.ToDictionary(Key),
            Walls.SelectMany(wall => new[] { (wall.From, wall), (wall.To, wall) }).ToLookup(end => end.Item1, end => end.wall));
    }

    /// <summary>The wall that lies between two points, or else the one that the second is too close to; null if there is none.</summary>
    public Wall? Obstacle(Complex from, Complex to)
    {
        _tree.Find(Box.Empty.With(from).With(to), _found);
        var near = _found.Select(index => Walls[index]).ToList();
        double Distance(Wall wall) => Planar.DistanceToSegment(from, wall.Side.Start, wall.Side.End);
        return near.Where(wall => Planar.SegmentsCross(from, to, wall.Side.Start, wall.Side.End)).MinBy(Distance)
            ?? near.Where(wall => Crowds(to, wall.Side)).MinBy(Distance);
    }

    private static (int, int) Key(Wall wall) => (Math.Min(wall.From, wall.To), Math.Max(wall.From, wall.To));

    // Such a point would see the wall under about 130 degrees or more, or lie between it and its chord.
    private static bool Crowds(Complex z, Side side)
    {
        const double Margin = 0.9;
        var (s, offset) = side.Beside(z);
        double fromChord = Planar.Cross(side.End - side.Start, z - side.Start) / side.Length, margin = Margin * s * (1 - s) * side.Length;
        return s is > 0 and < 1 && (offset * fromChord <= 0 || Math.Min(Math.Abs(offset), Math.Abs(fromChord)) < margin);
    }

    private bool Cut(Func<Wall, List<double>> places)
    {
        _tree ??= NewTree();
        var cuts = Walls.ConvertAll(wall => places(wall));
        if (cuts.TrueForAll(list => list.Count == 0))
            return false;
        List<Wall> parts = [];
        foreach (var (wall, inner) in Walls.Zip(cuts))
        {
            var (from, begin) = (wall.From, 0.0);
            foreach (double s in inner.Order().Append(1))
            {
                int to = s == 1 ? wall.To : Vertices.Count;
                if (s < 1)
                    Vertices.Add(wall.Side.Position(s));
                parts.Add(inner.Count == 0
                    ? wall
                    : new Wall(wall.Side.Part(begin, s, Vertices[from], Vertices[to]), from, to, wall.Condition));
                (from, begin) = (to, s);
            }
        }

        Walls = parts;
        _tree = NewTree();
        return true;
    }

    private BoxTree NewTree() => new([.. Walls.Select(wall => wall.Side.Box.Grown(wall.Side.Length / 4))]);

    private List<Wall> Near(Wall wall)
    {
        _tree.Find(wall.Side.Box, _found);
        return _found.ConvertAll(index => Walls[index]);
    }

    private List<double> Twins(Wall wall)
    {
        var (side, reach) = (wall.Side, wall.Side.Box.Grown(Nearness * wall.Side.Length / 2));
        _tree.Find(reach, _found);
        List<(double Foot, double Distance)> close = [];
        foreach (int index in _found)
        {
            foreach (int vertex in (ReadOnlySpan<int>)[Walls[index].From, Walls[index].To])
            {
                var z = Vertices[vertex];
                if (vertex != wall.From && vertex != wall.To && reach.DistanceTo(z) == 0 && side.Foot(z) is > 0 and < 1 and var foot)
                    close.Add((foot, Planar.Length(z - side.Position(foot))));
            }
        }

        List<double> cuts = [];
        close.Sort((a, b) => (a.Distance, a.Foot).CompareTo((b.Distance, b.Foot)));
        foreach (var (foot, distance) in close)
        {
            int place = cuts.BinarySearch(foot);
            double room =
                place >= 0 ? 0 : Math.Min(foot - (~place == 0 ? 0 : cuts[~place - 1]), (~place == cuts.Count ? 1 : cuts[~place]) - foot);
            if (distance < Nearness * room * side.Length)
                cuts.Insert(~place, foot);
        }

        return cuts;
    }

    private List<double> Untangle(Wall wall)
    {
        var side = wall.Side;
        bool IsUnderArch(int vertex) =>
            vertex != wall.From && vertex != wall.To && side.Beside(Vertices[vertex]) is ( > 0 and < 1, var offset) &&
            offset * Planar.Side(side.Start, side.End, Vertices[vertex]) <= 0;
        bool Clashes(Wall other) => !ReferenceEquals(other, wall) && (
            Key(other) == Key(wall) || IsUnderArch(other.From) || IsUnderArch(other.To) ||
            Planar.SegmentsCross(side.Start, side.End, other.Side.Start, other.Side.End));
        return !side.IsStraight && Near(wall).Exists(Clashes) ? [0.5] : [];
    }
}
