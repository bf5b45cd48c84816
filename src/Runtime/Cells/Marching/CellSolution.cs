using FracBem.Cells.Basis;
using FracBem.Cells.Forms;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Solutions;

namespace FracBem.Cells.Marching;

/// <summary>A solution on cells: polynomials on each, with coefficients that are polynomials on each time window.</summary>
internal sealed class CellSolution(Problem problem, CellBasis basis, PointReader reader, History history) : DiscreteSolution
{
    private const int StepsOfCurvedSide = 8;

    public override Resolution Resolution { get; } = new(basis.Cells.Count, basis.Free, history.Time.Degree, history.Time.WindowEnds.Count);

    public override SolveMethod Method => SolveMethod.Cells;

    public override double ReachedTime => history.Time.ReachedTime;

    public override IReadOnlyList<Point> Nodes =>
        [.. Enumerable.Range(0, basis.Cells.Count).SelectMany(cell => CellQuadrature.NodesOf(basis, cell))];

    public override Layout Layout => new(
        [],
        [],
        [],
        [.. basis.Cells.Select(cell => Array.ConvertAll(cell.Outline(basis.Mesh, StepsOfCurvedSide), basis.Mesh.Region.Frame.ToModel))],
        [0, .. history.Time.WindowEnds]);

    public override Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        CellPoint[] places = [.. points.Select(point => reader.Locate(basis.Mesh.Locate(point)))];
        var values = history.Read(unknowns => reader.Read(quantity, places, unknowns), points.Count, history.Time.AfterStart(times));
        KnownValues.Fill(problem, basis.Mesh.Region, quantity, points, times, values);
        return values;
    }
}
