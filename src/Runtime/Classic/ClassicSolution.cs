using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.Solutions;

namespace FracBem.Classic;

/// <summary>The state of the potentials as Chebyshev expansions, read through the integral representation.</summary>
internal sealed class ClassicSolution(Potentials potentials, Chebyshev basis, Matrix states) : DiscreteSolution
{
    private const int Batch = 256;

    public override Resolution Resolution => new(potentials.Mesh.Rim.Elements.Length, potentials.Mesh.Nodes.Length, basis.Count - 1, 1);

    public override Layout Layout => field ??= potentials.Mesh.ToLayout(basis.Length);

    public override double ReachedTime => basis.Length;

    public override Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        var expansions = Matrix.Uninitialized(points.Count, basis.Count);
        Parallelism.For((points.Count + Batch - 1) / Batch, batch =>
        {
            int first = batch * Batch, count = Math.Min(Batch, points.Count - first);
            Functional[] readings = [.. Enumerable.Range(first, count).Select(i => Reading(quantity, points[i]))];
            Dense.Multiply(potentials.Columns(readings), states, expansions.RowRange(first, count), transposeA: true);
        });
        return Dense.Product(expansions, basis.At(times));
    }

    /// <summary>
    /// Within half an element of the polygon the steps between constant elements show, and outside it the representation is zero.
    /// Such a point is read from deeper in, and u is continued from there along its gradient.
    /// </summary>
    private Functional Reading(Quantity quantity, Point point)
    {
        var frame = potentials.Mesh.Region.Frame;
        var z = frame.ToFrame(point);
        var at = potentials.Mesh.Rim.Retreat(z);
        double first = 1 / frame.AxisX.Real, second = first * first;
        return quantity switch
        {
            Quantity.U => new(at, 1, (z - at).Real, (z - at).Imaginary),
            Quantity.Ux => new(at, Ux: first),
            Quantity.Uy => new(at, Uy: first),
            Quantity.Uxx => new(at, Uxx: second),
            Quantity.Uxy => new(at, Uxy: second),
            _ => new(at, Uyy: second),
        };
    }
}
