using FracBem.Cells.Basis;
using FracBem.Cells.Meshing;

namespace FracBem.Cells.Refinement;

/// <summary>
/// Halves the cells that hold their neighbours back. Along a seam u is one polynomial, so a cell beside a much longer one shows an error
/// that only the longer one can cure. No side is left over twice as long as those across it, nor any longer at a corner.
/// </summary>
internal static class Balance
{
    /// <summary>A corner that has drawn fewer halvings is treated as any other place.</summary>
    private const int MildDepth = 2;

    public static List<MeshCell> Of(PatchMesh mesh, List<MeshCell> cells)
    {
        for (int before = 0; before != cells.Count;)
        {
            before = cells.Count;
            var seams = new Seams(mesh, cells);
            var across = Enumerable.Range(0, 4 * cells.Count).Select(k => seams.Of(k / 4, k % 4)).OfType<SeamPart>()
                .Where(part => Math.Abs(part.To - part.From) < 1).ToLookup(part => part.Seam);
            List<MeshCell> balanced = new(cells.Count);
            foreach (var (index, cell) in cells.Index())
            {
                int count = balanced.Count;
                for (int side = 0; side < 4 && balanced.Count <= count + 1; side++)
                {
                    balanced.RemoveRange(count, balanced.Count - count);
                    if (seams.Of(index, side) is { } whole && Math.Abs(whole.To - whole.From) == 1 && across.Contains(whole.Seam))
                        Split(mesh, cell, side, [.. across[whole.Seam].Select(part => Within(whole, part))], balanced);
                    else
                        balanced.Add(cell);
                }
            }

            cells = balanced;
        }

        return cells;
    }

    private static (double Middle, double Length) Within(SeamPart whole, SeamPart part) =>
        (Math.Abs(whole.From - ((part.From + part.To) / 2)), Math.Abs(part.To - part.From));

    /// <summary>The parts are the sides across one side of the cell, in units of that.</summary>
    private static void Split(PatchMesh mesh, MeshCell cell, int side, (double Middle, double Length)[] parts, List<MeshCell> balanced)
    {
        int axis = side / 2;
        double shortest = parts.Min(part => part.Length);
        var (from, to) = Patch.Ends[side];
        bool isAtCorner = (cell.TouchesCorner(mesh, from) || cell.TouchesCorner(mesh, to)) && cell.Grading(mesh, axis).Depth >= MildDepth;
        if (shortest >= (isAtCorner ? 1 : 0.5))
        {
            balanced.Add(cell);
            return;
        }

        // Thin slices would hold back the cell opposite in their turn. Round an apex they are rings, and that is as it should be.
        bool isRing = axis == 1 && cell.Eta.From == 0 && mesh.Patches[cell.Patch].IsTriangle;
        if (shortest < 0.25 && !isRing && cell[1 - axis].CanHalve)
        {
            balanced.Add(cell.With(1 - axis, cell[1 - axis].Half(high: side % 2 == 0)));
            cell = cell.With(1 - axis, cell[1 - axis].Half(high: side % 2 == 1));
        }

        foreach (int half in (int[])[0, 1])
        {
            var own = parts.Where(part => (part.Middle > 0.5 ? 1 : 0) == half).Select(part => ((2 * part.Middle) - half, 2 * part.Length));
            Split(mesh, cell.With(axis, cell[axis].Half(high: half == 1)), side, [.. own.DefaultIfEmpty((0.5, 1))], balanced);
        }
    }
}
