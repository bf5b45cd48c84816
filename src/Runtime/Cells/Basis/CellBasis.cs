using FracBem.Cells.Curves;
using FracBem.Cells.Meshing;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Basis;

/// <summary>A side of a cell on which u is given, and the unknowns that stand for it: two ends, then the higher modes.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Side">Its side.</param>
/// <param name="Unknowns">In the direction in which the cell's coordinate rises.</param>
/// <param name="IsReversed">Whether the higher modes run the other way, so that the odd ones change sign.</param>
internal sealed record GivenSide(int Cell, int Side, int[] Unknowns, bool IsReversed);

/// <summary>
/// The continuous functions that are polynomials on each cell. Their unknowns belong to corners, seams and interiors; those that
/// Dirichlet conditions give come last.
/// </summary>
internal sealed class CellBasis
{
    /// <summary>A mode restricted to a tiny part of its seam has nothing left of its higher terms.</summary>
    private const double Negligible = 1e-20;

    private readonly Dictionary<Corner, List<(int Unknown, double Weight)>> _corners = [];
    private readonly Dictionary<Seam, int[]> _seamUnknowns = [];
    private readonly Seams _seams;
    private readonly Func<Wall, bool> _isGiven;
    private int _free, _given;

    public CellBasis(PatchMesh mesh, IReadOnlyList<MeshCell> cells, Func<Wall, bool> isGiven)
    {
        (Mesh, Cells, _seams, _isGiven) = (mesh, cells, new Seams(mesh, cells), isGiven);
        // Until the free unknowns are counted, the given ones have negative numbers.
        List<GivenSide> sides = [];
        for (int k = 0; k < 4 * cells.Count; k++)
        {
            if (WallOf(k / 4, k % 4) is { } wall && IsGiven(wall))
                sides.Add(Give(k / 4, k % 4));
        }
        var drafts = Enumerable.Range(0, cells.Count).Select(Draft).ToList();
        int Settled(int unknown) => unknown < 0 ? _free + ~unknown : unknown;
        GivenSides = [.. sides.Select(side => side with { Unknowns = Array.ConvertAll(side.Unknowns, Settled) })];
        int[] places = new int[Count];
        Links = [.. drafts.Select(draft => Finish(draft, Settled, places))];
        LargestCell = Links.Max(link => link.Size);

        // A solution keeps its basis, but needs none of this.
        (_seams, _corners, _seamUnknowns) = (new Seams(mesh, []), [], []);
    }

    public PatchMesh Mesh { get; }

    public IReadOnlyList<MeshCell> Cells { get; }

    public CellLink[] Links { get; }

    /// <summary>The most modes of any cell.</summary>
    public int LargestCell { get; }

    public GivenSide[] GivenSides { get; }

    /// <summary>The number of unknowns that are not given.</summary>
    public int Free => _free;

    public int Count => _free + _given;

    public Wall? WallOf(int cell, int side) => Cells[cell].IsOnPatchSide(side) ? Mesh.Patches[Cells[cell].Patch].Walls[side] : null;

    public bool IsGiven(Wall wall) => wall.IsRim && _isGiven(wall);

    private static CellLink Finish(CellLink draft, Func<int, int> settled, int[] places)
    {
        List<int> unknowns = [];
        var terms = draft.Terms;
        for (int k = 0; k < terms.Length; k++)
        {
            int unknown = settled(terms[k].Unknown);
            if (places[unknown] >= unknowns.Count || unknowns[places[unknown]] != unknown)
            {
                places[unknown] = unknowns.Count;
                unknowns.Add(unknown);
            }
            terms[k] = terms[k] with { Unknown = unknown, Place = checked((short)places[unknown]) };
        }
        return draft with { Unknowns = [.. unknowns] };
    }

    private GivenSide Give(int cell, int side)
    {
        var (seam, from, _) = _seams.Of(cell, side)!.Value;
        int End(Corner corner) => (_corners.TryGetValue(corner, out var known) ? known : _corners[corner] = [(~_given++, 1)])[0].Unknown;
        int[] ends = from == 0 ? [End(seam.Start), End(seam.End)] : [End(seam.End), End(seam.Start)];
        _seamUnknowns[seam] = [.. Enumerable.Range(0, seam.Degree - 1).Select(_ => ~_given++)];
        return new GivenSide(cell, side, [.. ends, .. _seamUnknowns[seam]], IsReversed: from != 0);
    }

    private int[] UnknownsOf(Seam seam) => _seamUnknowns.TryGetValue(seam, out int[]? known)
        ? known
        : _seamUnknowns[seam] = [.. Enumerable.Range(0, seam.Degree - 1).Select(_ => _free++)];

    /// <summary>A corner inside a seam has no unknown of its own. The seam's ends lie on older lines, so the recursion ends.</summary>
    private List<(int Unknown, double Weight)> ValueAt(Corner corner)
    {
        if (_corners.TryGetValue(corner, out var known))
            return known;
        if (!_seams.Hanging.TryGetValue(corner, out var on))
            return _corners[corner] = [(_free++, 1)];
        double[] modes = new double[on.Seam.Degree + 1];
        Modes.At(on.Place, 0, modes);
        var terms = ValueAt(on.Seam.Start).Select(term => (term.Unknown, Weight: (1 - on.Place) * term.Weight))
            .Concat(ValueAt(on.Seam.End).Select(term => (term.Unknown, Weight: on.Place * term.Weight)))
            .Concat(UnknownsOf(on.Seam).Select((unknown, k) => (Unknown: unknown, Weight: modes[k + 2])));
        return _corners[corner] =
            [.. terms.Where(term => term.Weight != 0)
                .GroupBy(term => term.Unknown, (unknown, same) => (unknown, same.Sum(term => term.Weight)))];
    }

    private CellLink Draft(int index)
    {
        var cell = Cells[index];
        int SizeAlong(int axis) =>
            1 + Math.Max(_seams.Of(index, 2 * axis)?.Seam.Degree ?? 0, _seams.Of(index, (2 * axis) + 1)?.Seam.Degree ?? 0);
        int across = SizeAlong(0), up = SizeAlong(1);
        List<CellLink.Term> terms = new(across * up);
        void Add(int i, int j, int unknown, double weight) => terms.Add(new((short)(i + (across * j)), 0, unknown, weight));
        for (int corner = 0; corner < 4; corner++)
        {
            foreach (var (unknown, weight) in ValueAt(_seams.CornerOf(cell, corner)))
                Add(corner is 0 or 3 ? 0 : 1, corner / 2, unknown, weight);
        }
        for (int side = 0; side < 4; side++)
        {
            if (_seams.Of(index, side) is not { } part)
                continue;
            int[] unknowns = UnknownsOf(part.Seam);
            int size = part.Seam.Degree + 1;
            Matrix? restriction = Math.Abs(part.To - part.From) < 1 ? Modes.Restriction(part.From, part.To, size, size) : null;
            for (int k = 2; k <= part.Seam.Degree; k++)
            {
                for (int own = restriction is null ? k : 2; own <= k; own++)
                {
                    double weight = restriction is { } table ? table[own, k] : part.From == 0 || k % 2 == 0 ? 1 : -1;
                    if (Math.Abs(weight) > Negligible)
                        Add(side < Patch.Left ? own : side % 2, side < Patch.Left ? side % 2 : own, unknowns[k - 2], weight);
                }
            }
        }
        for (int j = 2; j <= cell.Eta.Degree; j++)
        {
            for (int i = 2; i <= cell.Xi.Degree; i++)
                Add(i, j, _free++, 1);
        }
        return new CellLink(across, up, [], [.. terms]);
    }
}
