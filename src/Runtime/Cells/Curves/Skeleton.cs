using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Curves;

/// <summary>A side between two numbered vertices.</summary>
/// <param name="Side">Its curve. The domain lies to the left of one on the rim.</param>
/// <param name="From">The vertex at its start.</param>
/// <param name="To">The vertex at its end.</param>
/// <param name="Condition">That of the rim; <see cref="Interface"/> inside the domain.</param>
internal sealed record Wall(Side Side, int From, int To, int Condition)
{
    public const int Interface = -1;

    public bool IsRim => Condition != Interface;
}

/// <summary>The curves that cells must follow, cut wherever they meet, so that they share only their ends.</summary>
internal sealed class Skeleton
{
    /// <summary>Curves touch if their angle is what so much curvature makes within the blur of a contact.</summary>
    private const double Grazing = 100;

    private readonly double _closeness;
    private readonly Dictionary<(long, long), List<int>> _grid = [];
    private readonly List<Complex> _points = [];

    /// <param name="curves">The rim, and then what may be interfaces. They may cross, touch and overlap.</param>
    /// <param name="matters">Whether a piece of a possible interface is one.</param>
    /// <param name="closeness">Points this close count as one.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Skeleton(List<(Side Side, int Condition)> curves, Func<Side, bool> matters, double closeness, CancellationToken cancellation)
    {
        _closeness = closeness;
        var cuts = Cuts(curves, cancellation);
        var kept = curves.ConvertAll(_ => new List<(Cut From, Cut To)>());
        Dictionary<(int, int), List<Side>> between = [];
        int[] degrees = new int[_points.Count];
        for (int i = 0; i < curves.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var ordered = cuts[i].DistinctBy(cut => cut.Vertex).OrderBy(cut => cut.Parameter).ToList();
            foreach (var (from, to) in ordered.Zip(ordered.Skip(1)))
            {
                var part = Part(curves[i].Side, from, to);
                var key = (Math.Min(from.Vertex, to.Vertex), Math.Max(from.Vertex, to.Vertex));
                var twins = between.TryGetValue(key, out var known) ? known : between[key] = [];
                bool repeats = twins.Exists(twin => Math.Abs(twin.Beside(part.Position(0.5)).Offset) <= 4 * closeness);
                twins.Add(part);
                if (curves[i].Condition == Wall.Interface && (repeats || !matters(part)))
                    continue;
                kept[i].Add((from, to));
                degrees[from.Vertex]++;
                degrees[to.Vertex]++;
            }
        }

        int[] numbers = [.. _points.Select(_ => -1)];
        int Number(int vertex)
        {
            if (numbers[vertex] < 0)
            {
                numbers[vertex] = Vertices.Count;
                Vertices.Add(_points[vertex]);
            }

            return numbers[vertex];
        }

        // A cut by a curve that proved not to matter is healed.
        for (int i = 0; i < curves.Count; i++)
        {
            for (int k = 0; k < kept[i].Count; k++)
            {
                var (from, to) = kept[i][k];
                while (k + 1 < kept[i].Count && kept[i][k + 1].From == to && degrees[to.Vertex] == 2)
                    to = kept[i][++k].To;
                Walls.Add(new Wall(Part(curves[i].Side, from, to), Number(from.Vertex), Number(to.Vertex), curves[i].Condition));
            }
        }
    }

    public List<Complex> Vertices { get; } = [];

    public List<Wall> Walls { get; } = [];

    private Side Part(Side side, Cut from, Cut to) => side.Part(from.Parameter, to.Parameter, _points[from.Vertex], _points[to.Vertex]);

    private List<List<Cut>> Cuts(List<(Side Side, int Condition)> curves, CancellationToken cancellation)
    {
        var cuts = curves.ConvertAll(curve => new List<Cut> { new(0, VertexAt(curve.Side.Start)), new(1, VertexAt(curve.Side.End)) });
        var tree = new BoxTree([.. curves.Select(curve => curve.Side.Box)]);
        List<int> near = [];
        foreach (int i in Enumerable.Range(0, curves.Count).Where(i => curves[i].Condition == Wall.Interface))
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Find(curves[i].Side.Box.Grown(_closeness), near);
            foreach (int j in near.Where(j => j < i).Order())
            {
                foreach (var found in Crossings.Of(curves[j].Side, curves[i].Side, _closeness))
                {
                    var contact = Known(found, curves[j].Side, curves[i].Side, cuts[j].Concat(cuts[i]));
                    int vertex = VertexAt(contact.Place);
                    cuts[j].Add(new Cut(contact.First, vertex));
                    cuts[i].Add(new Cut(contact.Second, vertex));
                }
            }
        }

        return cuts;
    }

    // Where curves touch, rounding blurs the place by its square root, and a third curve must not find a place of its own.
    private Contact Known(Contact contact, Side first, Side second, IEnumerable<Cut> cuts)
    {
        double blur = Math.Sqrt(_closeness);
        if (Math.Abs(Math.Sin(Planar.Turn(first.Tangent(contact.First), second.Tangent(contact.Second)))) > Grazing * blur
            || (first.IsStraight && second.IsStraight))
        {
            return contact;
        }

        foreach (var z in cuts.Select(cut => _points[cut.Vertex]).Where(z => Planar.Length(z - contact.Place) < blur))
        {
            if (Crossings.On(first, z, _closeness) is { } onFirst && Crossings.On(second, z, _closeness) is { } onSecond)
                return new Contact(onFirst, onSecond, z);
        }

        return contact;
    }

    // Curves that meet at a shallow angle do so at a place that is many times less certain than they are.
    private int VertexAt(Complex z)
    {
        double reach = 16 * _closeness;
        var (column, row) = ((long)Math.Floor(z.Real / reach), (long)Math.Floor(z.Imaginary / reach));
        for (int k = 0; k < 9; k++)
        {
            if (_grid.TryGetValue((column + (k % 3) - 1, row + (k / 3) - 1), out var nearby) &&
                nearby.FindIndex(vertex => Planar.Length(_points[vertex] - z) <= reach) is >= 0 and var found)
            {
                return nearby[found];
            }
        }

        (_grid.TryGetValue((column, row), out var own) ? own : _grid[(column, row)] = []).Add(_points.Count);
        _points.Add(z);
        return _points.Count - 1;
    }

    private readonly record struct Cut(double Parameter, int Vertex);
}
