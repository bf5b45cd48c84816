using System.Numerics;
using FracBem.Cells.Basis;
using FracBem.Cells.Forms;
using FracBem.Cells.Meshing;
using FracBem.Features;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Sampling;

namespace FracBem.Cells.Refinement;

/// <summary>The cells of the first round: the patches, halved until their points are close enough to show all of the data.</summary>
internal static class FirstCells
{
    /// <summary>Samples that show all of the data between two knots on the rim.</summary>
    private const int SamplesBetweenKnots = 3;

    /// <summary>
    /// A cell of the first degree damps a layer that is this many times thinner. Below the second, there is no diffusion.
    /// </summary>
    private const double LayersInCell = 10, ThinnestLayer = 1e-12;

    private static readonly double[] Stations = [0.15, 0.5, 0.85];

    /// <summary>The cells, or else a place whose detail takes more than so many.</summary>
    public static (List<MeshCell> Cells, Complex? Unresolved) Of(
        PatchMesh mesh, DataFeatures features, Func<Patch, int> degree, long mostCells)
    {
        Detail[] details = [.. features.Details.Distinct(), .. features.Edges.SelectMany(entry => OnRim(entry.Key, entry.Value))];
        var tree = details.Length == 0 ? null : new BoxTree(Array.ConvertAll(details, detail => detail.Box));
        List<MeshCell> patches =
            [.. Enumerable.Range(0, mesh.Patches.Count).Select(patch => MeshCell.Whole(patch, degree(mesh.Patches[patch])))], cells = [];
        Stack<MeshCell> waiting = new(Enumerable.Reverse(patches));
        List<int> found = [];
        while (waiting.TryPop(out var cell))
        {
            var (xi, eta) = tree is null ? (0, 0) : Excess(mesh, cell, details, tree, found);
            int axis = xi >= eta ? 0 : 1;
            if (Math.Max(xi, eta) <= 1)
            {
                cells.Add(cell);
                continue;
            }
            if (cells.Count + waiting.Count >= mostCells || !cell[axis].CanHalve)
                return (patches, cell.At(mesh, 0.5, 0.5).Place);
            waiting.Push(cell.With(axis, cell[axis].Half(high: true)));
            waiting.Push(cell.With(axis, cell[axis].Half(high: false)));
        }
        return (cells, null);
    }

    /// <summary>
    /// Grades cells toward the walls where drift runs into a given value. Until that layer is resolved, the solution wiggles far
    /// upstream, and indicators would refine everywhere.
    /// </summary>
    public static List<MeshCell> TowardOutflow(CellModel model, List<MeshCell> cells)
    {
        List<MeshCell> graded = [];
        Stack<MeshCell> waiting = new(Enumerable.Reverse(cells));
        while (waiting.TryPop(out var cell))
        {
            int side = Enumerable.Range(0, 4).FirstOrDefault(side => HidesLayer(model, cell, side), -1), axis = 1 - (side / 2);
            if (side < 0)
            {
                graded.Add(cell);
                continue;
            }

            waiting.Push(cell.With(axis, cell[axis].Half(high: true)));
            waiting.Push(cell.With(axis, cell[axis].Half(high: false)));
        }

        return graded;
    }

    private static bool HidesLayer(CellModel model, MeshCell cell, int side)
    {
        if (!cell.IsOnPatchSide(side) || model.Mesh.Patches[cell.Patch].Walls[side] is not { IsRim: true } wall || !model.IsGiven(wall))
            return false;
        return Array.Exists(Stations, s =>
        {
            var point = side < Patch.Left ? cell.At(model.Mesh, s, side % 2) : cell.At(model.Mesh, side % 2, s);
            var along = side < Patch.Left ? point.AlongXi : point.AlongEta;
            var outward = (side is Patch.Top or Patch.Left ? 1 : -1) * Planar.LeftNormal(along);
            var equation = new LocalEquation(model.Problem, model.Frame, model.Frame.ToModel(point.Place));
            double layer = equation.DiffusionAlong(outward) / equation.SpeedAlong(outward);
            return layer > ThinnestLayer && point.Jacobian / Planar.Length(along) > LayersInCell * layer;
        });
    }

    private static IEnumerable<Detail> OnRim(Edge edge, EdgeFeatures features)
    {
        double[] knots = features.Knots.Count == 0 ? [] : [.. features.Knots.Concat([0, 1]).Distinct().Order()];
        foreach (var (from, to) in knots.Zip(knots.Skip(1)))
        {
            Complex start = edge.Position(from), middle = edge.Position((from + to) / 2), end = edge.Position(to);
            double step = (Planar.Length(middle - start) + Planar.Length(end - middle)) / SamplesBetweenKnots;
            if (step > 0)
                yield return new Detail(Box.Empty.With(start).With(middle).With(end).Grown(1e-3 * step), step, step);
        }
    }

    /// <summary>The widest gaps between the cell's points along each of its axes, in steps of the details that lie there.</summary>
    private static (double Xi, double Eta) Excess(PatchMesh mesh, MeshCell cell, Detail[] details, BoxTree tree, List<int> found)
    {
        tree.Find(cell.Bounds(mesh), found);
        if (found.Count == 0)
            return (0, 0);
        // The extrema of a Chebyshev polynomial are spaced as Gauss points are, and reach the cell's sides.
        int gaps = cell.Xi.Degree + 2;
        double[] stations = [.. Enumerable.Range(0, gaps + 1).Select(k => (1 - Math.Cos(Math.PI * k / gaps)) / 2)];
        Complex[] lattice = [.. stations.SelectMany(t => stations.Select(s => cell.At(mesh, s, t).Place))];
        double xi = 0, eta = 0;
        for (int k = 0; k < gaps * gaps; k++)
        {
            int first = k + (k / gaps);
            Complex a = lattice[first], b = lattice[first + 1], c = lattice[first + gaps + 1], d = lattice[first + gaps + 2];
            tree.Find(Box.Empty.With(a).With(b).With(c).With(d), found);
            foreach (int index in found)
                (xi, eta) = (Math.Max(xi, Steps(b + d - a - c, details[index])), Math.Max(eta, Steps(c + d - a - b, details[index])));
        }
        return (xi, eta);
    }

    private static double Steps(Complex twoGaps, Detail detail) =>
        Math.Max(Math.Abs(twoGaps.Real) / detail.StepX, Math.Abs(twoGaps.Imaginary) / detail.StepY) / 2;
}
