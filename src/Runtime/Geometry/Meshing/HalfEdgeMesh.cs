using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Meshing;

/// <summary>
/// Triangles that fill a large one, kept Delaunay as points are added. Half-edges 3t, 3t + 1 and 3t + 2 run anticlockwise round triangle t.
/// </summary>
internal sealed class HalfEdgeMesh
{
    private readonly List<int> _origins = [], _twins = [], _leaving = [];
    private readonly List<bool> _fixed = [], _inside = [];
    private readonly Stack<int> _suspect = new();
    private int _start;
    private uint _random = 1;

    /// <summary>Numbers the points but inserts none. The large triangle's corners take the next three numbers.</summary>
    public HalfEdgeMesh(IReadOnlyList<Complex> points)
    {
        var box = Box.Empty;
        foreach (var point in points)
            box = box.With(Points[AddPoint(point)]);
        int Corner(double x, double y) => AddPoint(box.Centre + (box.LongerSide * new Complex(x, y)));
        Set(AddTriangle(false), Corner(-9, -5), Corner(9, -5), Corner(0, 10));
    }

    public List<Complex> Points { get; } = [];

    /// <summary>The number of half-edges.</summary>
    public int Count => _origins.Count;

    public static int Next(int h) => h % 3 == 2 ? h - 2 : h + 1;

    public static int Previous(int h) => h % 3 == 0 ? h + 2 : h - 1;

    public int Origin(int h) => _origins[h];

    public int Twin(int h) => _twins[h];

    public bool IsFixed(int h) => _fixed[h];

    public bool IsInside(int h) => _inside[h / 3];

    public void Fix(int h) => _fixed[h] = _fixed[_twins[h]] = true;

    public void StartAt(int? vertex) => _start = vertex is { } v && _leaving[v] >= 0 ? _leaving[v] : _start;

    public int AddPoint(Complex point)
    {
        Points.Add(point);
        _leaving.Add(-1);
        return Points.Count - 1;
    }

    /// <summary>The half-edges that leave a vertex.</summary>
    public IEnumerable<int> Around(int vertex)
    {
        int first = _leaving[vertex], h = first;
        while (h >= 0)
        {
            yield return h;
            h = _twins[Previous(h)];
            if (h == first)
                yield break;
        }

        // A corner of the large triangle cannot be circled, so the rest lie the other way.
        for (h = first; h >= 0 && _twins[h] >= 0; h = Next(_twins[h]))
            yield return Next(_twins[h]);
    }

    /// <summary>The half-edge from one vertex to another, or -1.</summary>
    public int Find(int from, int to)
    {
        foreach (int h in Around(from))
        {
            if (_origins[Next(h)] == to)
                return h;
        }

        return -1;
    }

    /// <summary>Returns false, and changes nothing, if the vertex repeats another or lies on a fixed edge.</summary>
    public bool Insert(int vertex, bool insideOnly)
    {
        var z = Points[vertex];
        int first = Locate(z);
        if (first < 0 || (insideOnly && !IsInside(first)))
            return false;
        for (int turn = 0; turn < 2 && SideOf(first, z) != 0; turn++)
            first = Next(first);
        bool isOnEdge = SideOf(first, z) == 0;
        if (isOnEdge && (_fixed[first] || _twins[first] < 0 || SideOf(Next(first), z) == 0 || SideOf(Previous(first), z) == 0))
            return false;

        ReadOnlySpan<Border> borders = [BorderAt(first), BorderAt(Next(first)), BorderAt(Previous(first))];
        ReadOnlySpan<int> parts = [first - (first % 3), AddTriangle(IsInside(first)), AddTriangle(IsInside(first))];
        for (int i = 0; i < 3; i++)
        {
            Set(parts[i], borders[i].Origin, borders[(i + 1) % 3].Origin, vertex);
            Link(parts[i], borders[i].Twin, borders[i].IsFixed);
            Link(parts[i] + 1, parts[(i + 1) % 3] + 2, false);
            _suspect.Push(parts[i]);
        }

        if (isOnEdge)
            Flip(parts[0]);
        FlipSuspects();
        _start = _leaving[vertex];
        return true;
    }

    /// <summary>Swaps the diagonal of the quadrilateral round a half-edge.</summary>
    public void Flip(int h)
    {
        int twin = _twins[h], left = h - (h % 3), right = twin - (twin % 3);
        ReadOnlySpan<Border> round = [BorderAt(Previous(h)), BorderAt(Next(twin)), BorderAt(Previous(twin)), BorderAt(Next(h))];
        Set(left, round[0].Origin, round[1].Origin, round[2].Origin);
        Set(right, round[2].Origin, round[3].Origin, round[0].Origin);
        Link(left + 2, right + 2, false);
        for (int i = 0; i < 4; i++)
        {
            int border = (i < 2 ? left : right) + (i % 2);
            Link(border, round[i].Twin, round[i].IsFixed);
            _suspect.Push(border);
        }
    }

    /// <summary>Flips until every edge that is not fixed is Delaunay again.</summary>
    public void RestoreDelaunay()
    {
        for (int h = 0; h < Count; h++)
            _suspect.Push(h);
        FlipSuspects();
    }

    /// <summary>Marks every triangle that can be reached from these half-edges without crossing a fixed edge.</summary>
    public void MarkInside(int[] seeds)
    {
        var pending = new Stack<int>(seeds);
        while (pending.TryPop(out int h))
        {
            if (h < 0 || IsInside(h))
                continue;
            _inside[h / 3] = true;
            foreach (int side in (ReadOnlySpan<int>)[h, Next(h), Previous(h)])
                pending.Push(_fixed[side] ? -1 : _twins[side]);
        }
    }

    // Whether d is inside the circle through a, b and c by more than the determinant's rounding error.
    private static bool IsSurelyInCircle(Complex a, Complex b, Complex c, Complex d)
    {
        (a, b, c) = (a - d, b - d, c - d);
        static double Bound(Complex p, Complex q) => Math.Abs(p.Real * q.Imaginary) + Math.Abs(p.Imaginary * q.Real);
        double aa = Planar.Dot(a, a), bb = Planar.Dot(b, b), cc = Planar.Dot(c, c);
        return (aa * Planar.Cross(b, c)) + (bb * Planar.Cross(c, a)) + (cc * Planar.Cross(a, b))
            > 64 * Planar.Epsilon * ((aa * Bound(b, c)) + (bb * Bound(c, a)) + (cc * Bound(a, b)));
    }

    private void FlipSuspects()
    {
        while (_suspect.TryPop(out int h))
        {
            if (!_fixed[h] && _twins[h] >= 0 && IsSurelyInCircle(At(h), At(Next(h)), At(Previous(h)), At(Previous(_twins[h]))))
                Flip(h);
        }
    }

    // A walk toward the point. Trying the edges in varying order keeps it from circling where fixed edges break the Delaunay property.
    private int Locate(Complex z)
    {
        int h = _start;
        for (int passed = 0; h >= 0 && passed < 3;)
        {
            if (SideOf(h, z) >= 0)
            {
                (h, passed) = (Next(h), passed + 1);
                continue;
            }

            _random = (_random * 1664525) + 1013904223;
            (h, passed) = (_twins[h] < 0 ? -1 : _random >> 31 == 0 ? Next(_twins[h]) : Previous(_twins[h]), 0);
        }

        return h;
    }

    private Complex At(int h) => Points[_origins[h]];

    private int SideOf(int h, Complex z) => Planar.Side(At(h), At(Next(h)), z);

    private Border BorderAt(int h) => new(_origins[h], _twins[h], _fixed[h]);

    private int AddTriangle(bool isInside)
    {
        _origins.AddRange(-1, -1, -1);
        _twins.AddRange(-1, -1, -1);
        _fixed.AddRange(false, false, false);
        _inside.Add(isInside);
        return Count - 3;
    }

    private void Set(int first, int a, int b, int c)
    {
        (_origins[first], _origins[first + 1], _origins[first + 2]) = (a, b, c);
        (_leaving[a], _leaving[b], _leaving[c]) = (first, first + 1, first + 2);
    }

    private void Link(int h, int twin, bool isFixed)
    {
        (_twins[h], _fixed[h]) = (twin, isFixed);
        if (twin >= 0)
            (_twins[twin], _fixed[twin]) = (h, isFixed);
    }

    private readonly record struct Border(int Origin, int Twin, bool IsFixed);
}
