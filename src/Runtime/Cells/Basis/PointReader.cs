using System.Numerics;
using FracBem.Cells.Meshing;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Basis;

/// <summary>A point as a cell and its place in the cell's unit square.</summary>
internal readonly record struct CellPoint(int Cell, double S, double T);

/// <summary>Reads u and its derivatives at any point, from the unknowns of a basis. Safe to share between threads.</summary>
internal sealed class PointReader
{
    /// <summary>Closer than this to the apex of a triangle, in parts of the cell, rounding spoils a first or a second derivative.</summary>
    private const double FirstFromApex = 1e-8, SecondFromApex = 1e-4;

    private readonly PatchMesh _mesh;
    private readonly IReadOnlyList<MeshCell> _cells;
    private readonly CellLink[] _links;
    private readonly ILookup<int, int> _ofPatch;
    private readonly BoxTree?[] _trees;
    private readonly int[]?[] _members;

    public PointReader(CellBasis basis)
    {
        (_mesh, _cells, _links) = (basis.Mesh, basis.Cells, basis.Links);
        _ofPatch = Enumerable.Range(0, _cells.Count).ToLookup(cell => _cells[cell].Patch);
        (_trees, _members) = (new BoxTree?[_mesh.Patches.Count], new int[]?[_mesh.Patches.Count]);
    }

    public CellPoint Locate(PatchPoint point)
    {
        int index = Around(point).Min();
        return new CellPoint(index, _cells[index].Xi.Within(point.Xi), _cells[index].Eta.Within(point.Eta));
    }

    /// <summary>The cell of which one of a finer mesh is a part.</summary>
    public int Holder(MeshCell part) => Around(new PatchPoint(part.Patch, part.Xi.At(0.5), part.Eta.At(0.5)))
        .First(index => _cells[index].Xi.Holds(part.Xi) && _cells[index].Eta.Holds(part.Eta));

    private IEnumerable<int> Around(PatchPoint point)
    {
        static Box BoxOf(MeshCell cell) => new(cell.Xi.At(0), cell.Eta.At(0), cell.Xi.At(1), cell.Eta.At(1));
        int[] members = _members[point.Patch] ??= [.. _ofPatch[point.Patch]];
        var tree = _trees[point.Patch] ??= new BoxTree(Array.ConvertAll(members, cell => BoxOf(_cells[cell])));
        List<int> found = [];
        tree.Find(new Box(point.Xi, point.Eta, point.Xi, point.Eta).Grown(Planar.Epsilon), found);
        return found.Select(k => members[k]);
    }

    /// <summary>A row for each point, and a column for each column of unknowns.</summary>
    public Matrix Read(Quantity quantity, IReadOnlyList<CellPoint> points, Matrix unknowns)
    {
        var values = new Matrix(points.Count, unknowns.Columns);
        foreach (var inCell in Enumerable.Range(0, points.Count).GroupBy(i => points[i].Cell))
        {
            var link = _links[inCell.Key];
            using Scratch local = Scratch.Rent(link.Size, unknowns.Columns), row = Scratch.Rent(link.Size, 1);
            link.Gather(unknowns, local.Matrix);
            foreach (int i in inCell)
            {
                Weights(quantity, points[i], row.Matrix.Column(0));
                for (int j = 0; j < unknowns.Columns; j++)
                    values[i, j] = Vectors.Dot(row.Matrix.Column(0), local.Matrix.Column(j));
            }
        }
        return values;
    }

    /// <summary>Adds to a column the weights that give a multiple of u at a point.</summary>
    public void AddLoad(CellPoint point, double factor, Matrix column)
    {
        var local = new Matrix(_links[point.Cell].Size, 1);
        Weights(Quantity.U, point, local.Data);
        Vectors.Scale(factor, local.Data);
        _links[point.Cell].Scatter(local, column);
    }

    private void Weights(Quantity quantity, CellPoint point, Span<double> weights)
    {
        var (cell, link) = (_cells[point.Cell], _links[point.Cell]);
        if (quantity != Quantity.U && _mesh.Patches[cell.Patch].IsTriangle && cell.Eta.From == 0)
            point = point with { T = Math.Max(point.T, quantity is Quantity.Ux or Quantity.Uy ? FirstFromApex : SecondFromApex) };
        Span<double> across = stackalloc double[link.Across], up = stackalloc double[link.Up];
        weights.Clear();
        foreach (var (inS, inT, factor) in ChainRule(quantity, cell, point))
        {
            Modes.At(point.S, inS, across);
            Modes.At(point.T, inT, up);
            for (int j = 0; j < up.Length; j++)
                Vectors.AddScaled(factor * up[j], across, weights[(j * across.Length)..]);
        }
    }

    /// <summary>A derivative in the model's coordinates, as a sum of derivatives in the cell's.</summary>
    private (int InS, int InT, double Factor)[] ChainRule(Quantity quantity, MeshCell cell, CellPoint point)
    {
        if (quantity == Quantity.U)
            return [(0, 0, 1)];
        var (frame, here) = (_mesh.Region.Frame, cell.At(_mesh, point.S, point.T));
        (double S, double T) InCell(Complex v) =>
            (Planar.Cross(v, here.AlongEta) / here.Jacobian, Planar.Cross(here.AlongXi, v) / here.Jacobian);
        var (x, y) = (InCell(frame.VectorToFrame(Complex.One)), InCell(frame.VectorToFrame(Complex.ImaginaryOne)));
        var (a, b) = (quantity is Quantity.Uy or Quantity.Uyy ? y : x, quantity == Quantity.Uxx ? x : y);
        if (quantity is Quantity.Ux or Quantity.Uy)
            return [(1, 0, a.S), (0, 1, a.T)];
        var (xiXi, xiEta, etaEta) = _mesh.Patches[cell.Patch].SecondDerivatives(cell.Xi.At(point.S), cell.Eta.At(point.T));
        double ss = a.S * b.S, st = (a.S * b.T) + (a.T * b.S), tt = a.T * b.T, width = cell.Xi.Length, height = cell.Eta.Length;
        var bend = InCell((ss * width * width * xiXi) + (st * width * height * xiEta) + (tt * height * height * etaEta));
        return [(2, 0, ss), (1, 1, st), (0, 2, tt), (1, 0, -bend.S), (0, 1, -bend.T)];
    }
}
