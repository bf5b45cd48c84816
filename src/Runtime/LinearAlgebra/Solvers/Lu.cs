using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra.Solvers;

/// <summary>P A = L U by recursive halving with partial pivoting. Safe to share between threads.</summary>
internal sealed class Lu
{
    private const int PanelWidth = 8;

    private readonly Matrix _factors;
    private readonly int[] _pivots;

    private Lu(Matrix factors, int[] pivots)
    {
        _factors = factors;
        _pivots = pivots;
        double smallest = double.PositiveInfinity, largest = 0;
        for (int i = 0; i < pivots.Length; i++)
        {
            smallest = Math.Min(smallest, Math.Abs(factors[i, i]));
            largest = Math.Max(largest, Math.Abs(factors[i, i]));
        }

        IsSingular = !double.IsFinite(1 / smallest) || !double.IsFinite(largest);
        PivotRatio = IsSingular ? 0 : Math.Min(1, smallest / largest);
    }

    /// <summary>Whether a pivot is zero or not finite. <see cref="PivotRatio"/> tells of matrices that are nearly singular.</summary>
    public bool IsSingular { get; }

    /// <summary>The smallest pivot over the largest, in magnitude; 0 when singular.</summary>
    public double PivotRatio { get; }

    /// <summary>Overwrites a square matrix with its factors, and keeps it.</summary>
    public static Lu Factor(Matrix a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        int[] pivots = new int[a.Rows];
        Halve(a, pivots);
        return new Lu(a, pivots);
    }

    /// <summary>b := A^-1 b.</summary>
    public void Solve(Matrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, _factors.Rows);
        SwapRows(b, _pivots);
        Triangular.SolveUnitLower(_factors, b);
        Triangular.SolveUpper(_factors, b);
    }

    private static void Halve(in Matrix a, Span<int> pivots)
    {
        if (a.Columns <= PanelWidth)
        {
            FactorPanel(a, pivots);
            return;
        }

        int head = AlignedBuffer.Pad(a.Columns / 2), tail = a.Columns - head, below = a.Rows - head;
        Matrix upper = a.Block(0, head, head, tail), lower = a.Block(head, 0, below, head), rest = a.Block(head, head, below, tail);
        Halve(a.ColumnRange(0, head), pivots[..head]);
        SwapRows(a.ColumnRange(head, tail), pivots[..head]);
        Triangular.SolveUnitLower(a.Block(0, 0, head, head), upper);
        Dense.Multiply(lower, upper, rest, -1, 1);
        Halve(rest, pivots[head..]);
        SwapRows(lower, pivots[head..]);
        foreach (ref int pivot in pivots[head..])
            pivot += head;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorPanel(in Matrix a, Span<int> pivots)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            var column = a.Column(j);
            for (int k = 0; k < j; k++)
            {
                for (int i = k + 1; i < j; i++)
                    column[i] -= a[i, k] * column[k];
            }

            Dense.Multiply(a.Block(j, 0, a.Rows - j, j), a.Block(0, j, j, 1), a.Block(j, j, a.Rows - j, 1), -1, 1);
            int pivot = pivots[j] = j + IndexOfLargest(column[j..]);
            for (int k = 0; k < a.Columns; k++)
                (a[j, k], a[pivot, k]) = (a[pivot, k], a[j, k]);
            if (column[j] != 0)
                Vectors.Scale(1 / column[j], column[(j + 1)..]);
        }
    }

    private static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        // The search for equal bit patterns is vectorised. It may miss a NaN, which spoils a later pivot instead.
        long bits = BitConverter.DoubleToInt64Bits(Vectors.MaxAbs(values));
        return Math.Max(0, MemoryMarshal.Cast<double, long>(values).IndexOfAny(bits, bits | long.MinValue));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SwapRows(in Matrix a, ReadOnlySpan<int> pivots)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            var column = a.Column(j);
            for (int i = 0; i < pivots.Length; i++)
                (column[i], column[pivots[i]]) = (column[pivots[i]], column[i]);
        }
    }
}
