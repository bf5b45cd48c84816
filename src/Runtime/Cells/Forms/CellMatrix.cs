using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Sparse;
using FracBem.Time.Systems;

namespace FracBem.Cells.Forms;

/// <summary>What all matrices over one basis share.</summary>
internal sealed class CellPattern(CellBasis basis)
{
    private readonly Lazy<EliminationTree> _tree =
        new(() => new EliminationTree([.. basis.Links.Select(link => link.Unknowns)], basis.Free));

    public CellBasis Basis => basis;

    public EliminationTree Tree => _tree.Value;
}

/// <summary>Dense columns of a matrix, for some signals in a row. The first signal is number 0.</summary>
internal readonly record struct SignalColumns(int First, Matrix Entries);

/// <summary>A matrix kept as one block for each cell, over that cell's modes, beside dense columns for the signals.</summary>
internal sealed class CellMatrix(CellPattern pattern, CellBlocks blocks, int signals = 0, params SignalColumns[] columns) : SpaceMatrix
{
    private Survey? _survey;

    public override int Rows => pattern.Basis.Free;

    public override int Columns => Rows + signals;

    public override double LargestEntry => Surveyed.Largest.Aggregate(Math.Max);

    public CellBasis Basis => pattern.Basis;

    public CellBlocks Blocks => blocks;

    public bool IsSymmetric => Surveyed.IsSymmetric;

    /// <summary>The diagonal of each cell's block.</summary>
    public double[][] Diagonals => Surveyed.Diagonals;

    private Survey Surveyed => _survey ??= new Survey(blocks, Basis.Cells.Count);

    public CellMatrix With(int signalCount, params SignalColumns[] signalColumns) => new(pattern, blocks, signalCount, signalColumns);

    public override void AddProduct(double factor, Matrix block, Matrix result, int first = 0)
    {
        if (first == 0 && block.Rows >= Rows)
            AddSquareProduct(factor, block.RowRange(0, Rows), result);
        foreach (var (signal, entries) in columns)
        {
            int from = Math.Max(Rows + signal, first), count = Math.Min(Rows + signal + entries.Columns, first + block.Rows) - from;
            if (count > 0)
                Dense.Multiply(entries.ColumnRange(from - Rows - signal, count), block.RowRange(from - first, count), result, factor, 1);
        }
    }

    /// <summary>Rows of the block beyond the free unknowns are the given ones.</summary>
    public void AddSquareProduct(double factor, Matrix block, Matrix result, bool transpose = false)
    {
        if (transpose)
            blocks.AddBlockProduct(Basis, factor, block, result, transpose);
        else
            blocks.AddProduct(factor, block, result);
    }

    /// <summary>Copies the signals' columns, from one signal on, to their places in a table of all.</summary>
    public void CopySignalsTo(Matrix target, int firstSignal)
    {
        foreach (var (signal, entries) in columns.Where(part => part.First >= firstSignal))
            entries.CopyTo(target.ColumnRange(signal, entries.Columns));
    }

    public override CellMatrix Plus(double factor, SpaceMatrix other) => new(pattern, blocks.Plus(factor, ((CellMatrix)other).Blocks));

    public override double Dot(SpaceMatrix other) =>
        Enumerable.Range(0, Basis.Cells.Count).Sum(cell => Vectors.Dot(blocks[cell].Data, ((CellMatrix)other).Blocks[cell].Data));

    /// <summary>
    /// Each cell's diagonal moves in proportion to its own size, since an amount that suits the largest would swamp the rest.
    /// </summary>
    public override Action<Matrix> Factor(double regularisation)
    {
        const double OfEmptyCell = 1e-30;
        double share = regularisation / LargestEntry;
        var factors = FrontalLu.Factor(pattern.Tree, Kernel(0, this, local =>
        {
            for (int i = 0; i < local.Rows; i++)
                local[i, i] = local[i, i] == 0 ? OfEmptyCell * regularisation : (1 + share) * local[i, i];
        }), IsSymmetric);
        return block => factors.Solve(block);
    }

    /// <summary>The factors of this plus a multiple of a mass.</summary>
    public FrontalLu Factor(double shift, CellMatrix mass) => FrontalLu.Factor(pattern.Tree, Kernel(shift, mass, null), IsSymmetric);

    /// <inheritdoc cref="Pencil.IsPositive"/>
    public bool IsPositive(double shift, CellMatrix mass) =>
        FrontalLu.IsPositive(
            pattern.Tree, Kernel(shift, mass, IsSymmetric ? null : local => LinearAlgebra.Blocks.AddScaled(1, local.Transposed(), local)));

    protected override Pencil NewPencil(SpaceMatrix mass) => new CellPencil((CellMatrix)mass, this);

    private ElementKernel Kernel(double shift, CellMatrix mass, Action<Matrix>? adjust) => (cell, entries) =>
    {
        var link = Basis.Links[cell];
        using var local = Scratch.Rent(link.Size, link.Size);
        blocks[cell].Data.CopyTo(local.Matrix.Data, 0);
        Vectors.AddScaled(shift, mass.Blocks[cell].Data, local.Matrix.Data);
        adjust?.Invoke(local.Matrix);
        link.ToUnknowns(local.Matrix, entries);
    };

    /// <summary>What one pass over the blocks shows.</summary>
    private sealed class Survey
    {
        private volatile bool _isSkew;

        public Survey(CellBlocks blocks, int count)
        {
            (Diagonals, Largest) = (new double[count][], new double[count]);
            Parallelism.For(count, cell => Read(cell, blocks[cell]));
        }

        public double[][] Diagonals { get; }

        public double[] Largest { get; }

        public bool IsSymmetric => !_isSkew;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Read(int cell, Matrix block)
        {
            double rounding = 1e-14 * (Largest[cell] = Vectors.MaxAbs(block.Data));
            Diagonals[cell] = new double[block.Columns];
            for (int j = 0; j < block.Columns; j++)
            {
                Diagonals[cell][j] = block[j, j];
                for (int i = 0; i < j && !_isSkew; i++)
                {
                    if (Math.Abs(block[i, j] - block[j, i]) > rounding)
                        _isSkew = true;
                }
            }
        }
    }
}
