using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Solvers;

/// <summary>G[Order, Order] = R'R up to a remainder whose diagonal is no larger than the threshold.</summary>
/// <param name="Order">The whole permutation, the chosen columns first.</param>
/// <param name="R">Upper trapezoidal, with <see cref="Rank"/> rows and its columns in the permuted order.</param>
internal sealed record PivotedCholesky(int[] Order, Matrix R)
{
    private const int PanelWidth = 32;

    public int Rank => R.Rows;

    /// <summary>Reads the lower triangle of a matrix that may be slightly indefinite, and destroys it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PivotedCholesky Factor(Matrix gram, double threshold)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(gram.Columns, gram.Rows);
        int n = gram.Rows, rank = 0;
        int[] order = new int[n], pivots = new int[n];
        double[] diagonal = new double[n];
        for (int i = 0; i < n; i++)
            (order[i], diagonal[i]) = (i, gram[i, i]);

        for (int first = 0; rank < n; rank++)
        {
            int pivot = pivots[rank] = IndexOfLargest(diagonal, rank, Math.Max(threshold, 0));
            if (pivot < 0)
                break;
            if (rank - first == PanelWidth)
            {
                var panel = gram.Block(rank, first, n - rank, PanelWidth);
                Dense.MultiplyLower(panel, panel, gram.Block(rank, rank, n - rank, n - rank), -1, 1, transposeB: true);
                first = rank;
            }

            (order[rank], order[pivot]) = (order[pivot], order[rank]);
            (diagonal[rank], diagonal[pivot]) = (diagonal[pivot], diagonal[rank]);
            Exchange(gram, first, rank, pivot);
            Eliminate(gram, first, rank, diagonal);
        }

        return new PivotedCholesky(order, Collect(gram, pivots.AsSpan(0, rank)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int IndexOfLargest(double[] values, int from, double floor)
    {
        int index = -1;
        for (int i = from; i < values.Length; i++)
        {
            if (values[i] > floor)
                (index, floor) = (i, values[i]);
        }

        return index;
    }

    /// <summary>Exchanges two rows and columns in the lower triangle, from the current panel on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exchange(in Matrix a, int first, int j, int pivot)
    {
        for (int k = first; k < j; k++)
            (a[j, k], a[pivot, k]) = (a[pivot, k], a[j, k]);
        Span<double> column = a.Column(j), other = a.Column(pivot);
        for (int i = j + 1; i < pivot; i++)
            (column[i], a[pivot, i]) = (a[pivot, i], column[i]);
        for (int i = pivot + 1; i < column.Length; i++)
            (column[i], other[i]) = (other[i], column[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(in Matrix a, int first, int j, double[] diagonal)
    {
        int below = a.Rows - j - 1;
        double root = a[j, j] = Math.Sqrt(diagonal[j]);
        var target = a.Block(j + 1, j, below, 1);
        Dense.Multiply(
            a.Block(j + 1, first, below, j - first), a.Block(j, first, 1, j - first), target, -1 / root, 1 / root, transposeB: true);
        var column = a.Column(j);
        for (int i = j + 1; i < column.Length; i++)
            diagonal[i] -= column[i] * column[i];
    }

    /// <summary>Gives each panel the exchanges that came after it, and transposes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Collect(in Matrix lower, ReadOnlySpan<int> pivots)
    {
        for (int j = 0; j < pivots.Length; j++)
        {
            var column = lower.Column(j);
            column[..j].Clear();
            for (int i = ((j / PanelWidth) + 1) * PanelWidth; i < pivots.Length; i++)
                (column[i], column[pivots[i]]) = (column[pivots[i]], column[i]);
        }

        return lower.ColumnRange(0, pivots.Length).Transposed();
    }
}
