using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Bem.Basis;

/// <summary>Some functions on the domain, one for each column: particular solutions plus harmonic functions.</summary>
/// <param name="Basis">The particular solutions.</param>
/// <param name="Particular">Their coefficients.</param>
/// <param name="Mesh">The boundary elements.</param>
/// <param name="Densities">The harmonic functions, laid out as in <see cref="Lifts"/>.</param>
internal sealed record Expansion(SourceBasis Basis, Matrix Particular, BoundaryMesh Mesh, Matrix Densities)
{
    public int Count => Particular.Columns;

    /// <summary>Linear combinations of the functions, one for each column of coefficients.</summary>
    public Expansion Combine(Matrix coefficients) => this with
    {
        Particular = Dense.Product(Particular, coefficients),
        Densities = Dense.Product(Densities, coefficients),
    };

    public Matrix Apply(PointOperator at)
    {
        var result = Matrix.Uninitialized(at.Count, Count);
        Apply(at, result);
        return result;
    }

    /// <summary>Applies the operator to every function: a row for each point, a column for each function.</summary>
    public void Apply(PointOperator at, Matrix result) => ForBlocks(at, Count, (padded, first, count) =>
    {
        var target = result.RowRange(first, count);
        ApplyToParticular(Basis, Particular, padded, target);
        CauchyKernel.Add(Mesh, Densities, padded, target);
    });

    /// <summary>Applies the operator to combinations of particular solutions alone.</summary>
    public static Matrix Apply(SourceBasis basis, Matrix coefficients, PointOperator at)
    {
        var result = Matrix.Uninitialized(at.Count, coefficients.Columns);
        ForBlocks(
            at, result.Columns, (padded, first, count) => ApplyToParticular(basis, coefficients, padded, result.RowRange(first, count)));
        return result;
    }

    private static void ApplyToParticular(SourceBasis basis, Matrix coefficients, PointOperator padded, Matrix target)
    {
        using var raw = Scratch.Rent(padded.Count, basis.Count);
        basis.Apply(padded, raw.Matrix);
        Dense.Multiply(raw.Matrix.RowRange(0, target.Rows), coefficients, target);
    }

    // Blocks are long enough to repay packing the coefficients, and short enough to keep their kernels in the cache.
    private static void ForBlocks(PointOperator at, int functions, Action<PointOperator, int, int> body)
    {
        int size = functions > 300 ? 384 : functions > 24 ? 192 : 96;
        Parallelism.For((at.Count + size - 1) / size, block =>
        {
            int first = block * size, count = Math.Min(size, at.Count - first);
            using var padded = at.Range(first, count).Padded();
            body(new PointOperator(padded.Matrix), first, count);
        });
    }
}
