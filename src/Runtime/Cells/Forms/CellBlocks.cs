using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Sparse;

namespace FracBem.Cells.Forms;

/// <summary>The square part of a matrix, as one block for each cell, over that cell's modes.</summary>
internal abstract class CellBlocks
{
    /// <summary>A cell's block, which must not be changed.</summary>
    public abstract Matrix this[int cell] { get; }

    /// <summary>Linear terms, as in <see cref="WeakForm.Integrate"/>. Blocks that are not kept are worked out at each use.</summary>
    public static CellBlocks Of(WeakForm form, double[]?[,] coefficients, double factor, bool keep)
    {
        var terms = new Unkept(form, coefficients, factor);
        return keep ? new Kept(form.Basis, terms) : terms;
    }

    /// <inheritdoc cref="WeakForm.Conductance"/>
    public abstract double Conductance(int cell, int axis);

    public abstract void AddProduct(double factor, Matrix block, Matrix result);

    public abstract CellBlocks Plus(double factor, CellBlocks other);

    /// <summary>The product by way of the blocks themselves.</summary>
    public void AddBlockProduct(CellBasis basis, double factor, Matrix block, Matrix result, bool transpose) =>
        ColumnWork.Share(block.Columns, (first, count) =>
            AddPart(basis, factor, block.ColumnRange(first, count), result.ColumnRange(first, count), transpose));

    private static Matrix Sum(Matrix first, double factor, Matrix second)
    {
        var sum = first.Clone();
        Vectors.AddScaled(factor, second.Data, sum.Data);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPart(CellBasis basis, double factor, Matrix block, Matrix result, bool transpose)
    {
        using var scratch = Scratch.Rent(basis.LargestCell, 2 * block.Columns);
        for (int cell = 0; cell < basis.Links.Length; cell++)
        {
            var link = basis.Links[cell];
            var both = new Matrix(scratch.Matrix.Data, 0, link.Size, 2 * block.Columns, link.Size);
            Matrix local = both.ColumnRange(0, block.Columns), product = both.ColumnRange(block.Columns, block.Columns);
            link.Gather(block, local);
            Dense.Multiply(this[cell], local, product, factor, transposeA: transpose);
            link.Scatter(product, result);
        }
    }

    private sealed class Kept : CellBlocks
    {
        private readonly CellBasis _basis;
        private readonly Matrix[] _blocks;
        private readonly double[,] _conductances;

        public Kept(CellBasis basis, CellBlocks source)
        {
            (_basis, _blocks, _conductances) = (basis, new Matrix[basis.Cells.Count], new double[basis.Cells.Count, 2]);
            Parallelism.For(_blocks.Length, cell => (_blocks[cell], _conductances[cell, 0], _conductances[cell, 1]) =
                (source[cell], source.Conductance(cell, 0), source.Conductance(cell, 1)));
        }

        public override Matrix this[int cell] => _blocks[cell];

        public override double Conductance(int cell, int axis) => _conductances[cell, axis];

        public override void AddProduct(double factor, Matrix block, Matrix result) =>
            AddBlockProduct(_basis, factor, block, result, false);

        public override CellBlocks Plus(double factor, CellBlocks other) => new Kept(_basis, new Pair(this, factor, other));
    }

    private sealed class Unkept(WeakForm form, double[]?[,] coefficients, double multiple) : CellBlocks
    {
        public override Matrix this[int cell] => form.Integrate(cell, coefficients, multiple);

        public override double Conductance(int cell, int axis) => multiple * form.Conductance(cell, axis, coefficients);

        public override void AddProduct(double factor, Matrix block, Matrix result) =>
            form.Apply(coefficients, factor * multiple, block, result);

        public override CellBlocks Plus(double factor, CellBlocks other) => new Pair(this, factor, other);
    }

    private sealed class Pair(CellBlocks first, double multiple, CellBlocks second) : CellBlocks
    {
        public override Matrix this[int cell] => Sum(first[cell], multiple, second[cell]);

        public override double Conductance(int cell, int axis) =>
            first.Conductance(cell, axis) + (multiple * second.Conductance(cell, axis));

        public override void AddProduct(double factor, Matrix block, Matrix result)
        {
            first.AddProduct(factor, block, result);
            second.AddProduct(factor * multiple, block, result);
        }

        public override CellBlocks Plus(double factor, CellBlocks other) => new Pair(this, factor, other);
    }
}
