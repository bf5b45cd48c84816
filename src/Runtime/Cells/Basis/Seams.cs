using FracBem.Cells.Meshing;

namespace FracBem.Cells.Basis;

/// <summary>Names a corner of a cell, alike from every cell that has it.</summary>
internal readonly record struct Corner(int Owner, int Other, Int128 First, Int128 Second);

/// <summary>A whole side of a cell, along which u is one polynomial. The cells across it may be smaller.</summary>
internal sealed class Seam(Corner start, Corner end)
{
    public Corner Start => start;

    public Corner End => end;

    /// <summary>The highest of the cells along it.</summary>
    public int Degree { get; set; }
}

/// <summary>The part of a seam that a side of a cell takes up, from its start to its end. It may run backward.</summary>
internal readonly record struct SeamPart(Seam Seam, double From, double To);

/// <summary>Finds where cells meet. Sides on one line come of halving, so of any two that overlap, one holds the other.</summary>
internal sealed class Seams
{
    private readonly PatchMesh _mesh;
    private readonly SeamPart?[] _parts;

    public Seams(PatchMesh mesh, IReadOnlyList<MeshCell> cells)
    {
        (_mesh, _parts) = (mesh, new SeamPart?[4 * cells.Count]);
        Dictionary<(int, int, Int128), List<Stretch>> lines = [];
        for (int k = 0; k < _parts.Length; k++)
        {
            var (cell, side) = (cells[k / 4], k % 4);
            var (along, (from, to)) = (cell[side / 2], PatchEnds(cell.Patch, side));
            bool isOuter = cell.IsOnPatchSide(side), isReversed = isOuter && from > to;
            if (isOuter && from == to)
                continue;
            var line = isOuter ? (Math.Min(from, to), Math.Max(from, to), 0) : (cell.Patch, -1 - (side / 2), cell.Level(side));
            if (!lines.TryGetValue(line, out var stretches))
                lines[line] = stretches = [];
            stretches.Add(isReversed
                ? new(Extent.Unit - along.To, Extent.Unit - along.From, true, k)
                : new(along.From, along.To, false, k));
        }
        foreach (var stretches in lines.Values)
            Join(stretches, cells);
    }

    /// <summary>The corners that lie inside a seam, and where.</summary>
    public Dictionary<Corner, (Seam Seam, double Place)> Hanging { get; } = [];

    /// <summary>Null for the apex of a triangle.</summary>
    public SeamPart? Of(int cell, int side) => _parts[(4 * cell) + side];

    public Corner CornerOf(MeshCell cell, int corner)
    {
        Int128 xi = corner is 0 or 3 ? cell.Xi.From : cell.Xi.To, eta = corner < 2 ? cell.Eta.From : cell.Eta.To;
        int side = eta == 0 ? Patch.Bottom : eta == Extent.Unit ? Patch.Top : xi == 0 ? Patch.Left : xi == Extent.Unit ? Patch.Right : -1;
        if (side < 0)
            return new Corner(cell.Patch, -1, xi, eta);
        var (from, to) = PatchEnds(cell.Patch, side);
        Int128 along = side < Patch.Left ? xi : eta;
        return along == 0 || from == to ? new Corner(from, from, 0, 0)
            : along == Extent.Unit ? new Corner(to, to, 0, 0)
            : from < to ? new Corner(from, to, along, 0)
            : new Corner(to, from, Extent.Unit - along, 0);
    }

    private (int From, int To) PatchEnds(int patch, int side) =>
        (_mesh.Patches[patch].Vertices[Patch.Ends[side].From], _mesh.Patches[patch].Vertices[Patch.Ends[side].To]);

    private void Join(List<Stretch> stretches, IReadOnlyList<MeshCell> cells)
    {
        stretches.Sort((a, b) => (a.From, b.To, a.Side).CompareTo((b.From, a.To, b.Side)));
        (Seam? seam, Stretch whole) = (null, default);
        foreach (var stretch in stretches)
        {
            var (cell, side) = (cells[stretch.Side / 4], stretch.Side % 4);
            var (start, end) = (CornerOf(cell, Patch.Ends[side].From), CornerOf(cell, Patch.Ends[side].To));
            (start, end) = stretch.IsReversed ? (end, start) : (start, end);
            if (seam is null || stretch.From >= whole.To)
                (seam, whole) = (new Seam(start, end), stretch);
            seam.Degree = Math.Max(seam.Degree, cell[side / 2].Degree);
            double length = (double)(whole.To - whole.From);
            double from = (double)(stretch.From - whole.From) / length, to = (double)(stretch.To - whole.From) / length;
            _parts[stretch.Side] = stretch.IsReversed ? new SeamPart(seam, to, from) : new SeamPart(seam, from, to);
            if (stretch.From > whole.From)
                Hanging[start] = (seam, from);
        }
    }

    private readonly record struct Stretch(Int128 From, Int128 To, bool IsReversed, int Side);
}
