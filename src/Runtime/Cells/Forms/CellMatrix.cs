using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Sparse;
using FracBem.Time.Systems;

namespace FracBem.Cells.Forms;

/// <summary>What all matrices over one basis share.</summary>
internal sealed class CellPattern(CellBasis basis)
{
    private readonly Lazy<EliminationTree> _tree = new(() => new EliminationTree([.. basis.Links.Select(link => link.Unknowns)], basis.Free));

    public CellBasis Basis => basis;

    public EliminationTree Tree => _tree.Value;
}

/// <summary>Dense columns of a matrix, for some signals in a row. The first signal is number 0.</summary>
internal readonly record struct SignalColumns(int First, Matrix Entries);

/// <summary>A matrix kept as one block for each cell, over that cell's modes, beside dense columns for the signals.</summary>
internal sealed class CellMatrix(CellPattern pattern, Matrix[] blocks, int signals = 0, params SignalColumns[] columns) : SpaceMatrix
{
    private bool? _isSymmetric;

    public override int Rows => pattern.Basis.Free;

    public override int Columns => Rows + signals;

    public override double LargestEntry => blocks.Aggregate(0.0, (largest, block) => Math.Max(largest, Vectors.MaxAbs(block.Data)));

    public CellBasis Basis => pattern.Basis;

    public Matrix[] Blocks => blocks;

    public bool IsSymmetric => _isSymmetric ??= Array.TrueForAll(blocks, HasSymmetry);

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
    public void AddSquareProduct(double factor, Matrix block, Matrix result, bool transpose = false) =>
        ColumnWork.Share(block.Columns, (first, count) =>
            AddPart(factor, block.ColumnRange(first, count), result.ColumnRange(first, count), transpose));

    /// <summary>Copies the signals' columns, from one signal on, to their places in a table of all.</summary>
    public void CopySignalsTo(Matrix target, int firstSignal)
    {
        foreach (var (signal, entries) in columns.Where(part => part.First >= firstSignal))
            entries.CopyTo(target.ColumnRange(signal, entries.Columns));
    }

    public override CellMatrix Plus(double factor, SpaceMatrix other)
    {
        var sums = Array.ConvertAll(blocks, block => block.Clone());
        for (int cell = 0; cell < sums.Length; cell++)
            Vectors.AddScaled(factor, ((CellMatrix)other).Blocks[cell].Data, sums[cell].Data);
        return new CellMatrix(pattern, sums);
    }

    public override double Dot(SpaceMatrix other) => blocks.Zip(((CellMatrix)other).Blocks).Sum(pair => Vectors.Dot(pair.First.Data, pair.Second.Data));

    /// <summary>Each cell's diagonal moves in proportion to its own size, since an amount that suits the largest would swamp the rest.</summary>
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
        FrontalLu.IsPositive(pattern.Tree, Kernel(shift, mass, IsSymmetric ? null : local => LinearAlgebra.Blocks.AddScaled(1, local.Transposed(), local)));

    protected override Pencil NewPencil(SpaceMatrix mass) => new CellPencil((CellMatrix)mass, this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasSymmetry(Matrix block)
    {
        double rounding = 1e-14 * Vectors.MaxAbs(block.Data);
        for (int j = 0; j < block.Columns; j++)
        {
            for (int i = 0; i < j; i++)
            {
                if (Math.Abs(block[i, j] - block[j, i]) > rounding)
                    return false;
            }
        }
        return true;
    }

    private ElementKernel Kernel(double shift, CellMatrix mass, Action<Matrix>? adjust) => (cell, entries) =>
    {
        using var local = Scratch.Rent(blocks[cell].Rows, blocks[cell].Rows);
        blocks[cell].Data.CopyTo(local.Matrix.Data, 0);
        Vectors.AddScaled(shift, mass.Blocks[cell].Data, local.Matrix.Data);
        adjust?.Invoke(local.Matrix);
        pattern.Basis.Links[cell].ToUnknowns(local.Matrix, entries);
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPart(double factor, Matrix block, Matrix result, bool transpose)
    {
        using var scratch = Scratch.Rent(pattern.Basis.LargestCell, 2 * block.Columns);
        for (int cell = 0; cell < blocks.Length; cell++)
        {
            var link = pattern.Basis.Links[cell];
            var both = new Matrix(scratch.Matrix.Data, 0, link.Size, 2 * block.Columns, link.Size);
            Matrix local = both.ColumnRange(0, block.Columns), product = both.ColumnRange(block.Columns, block.Columns);
            link.Gather(block, local);
            Dense.Multiply(blocks[cell], local, product, factor, transposeA: transpose);
            link.Scatter(product, result);
        }
    }
}
