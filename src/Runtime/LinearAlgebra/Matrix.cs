using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra;

/// <summary>A column-major matrix, or a view of a block of one. Copies of the struct share their entries.</summary>
internal readonly struct Matrix(double[] data, int offset, int rows, int columns, int stride)
{
    public Matrix(int rows, int columns)
        : this(LargePages.Under(new double[checked(rows * columns)]), 0, rows, columns, rows)
    {
    }

    public double[] Data { get; } = data;

    public int Offset { get; } = offset;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    /// <summary>The distance between the starts of neighbouring columns.</summary>
    public int Stride { get; } = stride;

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Data[Offset + row + (column * Stride)];
    }

    public static Matrix Uninitialized(int rows, int columns) =>
        new(LargePages.Under(GC.AllocateUninitializedArray<double>(checked(rows * columns))), 0, rows, columns, rows);

    public static Matrix OfColumn(double[] values) => new(values, 0, values.Length, 1, values.Length);

    public static Matrix Beside(Matrix left, Matrix right)
    {
        var result = Uninitialized(left.Rows, left.Columns + right.Columns);
        left.CopyTo(result.ColumnRange(0, left.Columns));
        right.CopyTo(result.ColumnRange(left.Columns, right.Columns));
        return result;
    }

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = 1;
        return identity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Column(int column) => Rows == 0 ? default : Data.AsSpan(Offset + (column * Stride), Rows);

    public Matrix Block(int row, int column, int rows, int columns) => new(Data, Offset + row + (column * Stride), rows, columns, Stride);

    public Matrix ColumnRange(int first, int count) => Block(0, first, Rows, count);

    public Matrix RowRange(int first, int count) => Block(first, 0, count, Columns);

    public void CopyTo(Matrix target)
    {
        for (int j = 0; j < Columns; j++)
            Column(j).CopyTo(target.Column(j));
    }

    public void Clear()
    {
        for (int j = 0; j < Columns; j++)
            Column(j).Clear();
    }

    public Matrix Clone()
    {
        var copy = Uninitialized(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    /// <summary>A view for the kernels, checked to lie within the array, which is pinned at <paramref name="data"/>.</summary>
    public unsafe Strided Pinned(double* data, bool transpose = false)
    {
        long end = Offset + ((Columns - 1L) * Stride) + Rows;
        if ((Offset | Rows | Columns | Stride) < 0 || end > Data.Length)
            throw new ArgumentException("The block reaches outside its ", nameof(data));
        return transpose ? new(data + Offset, Stride, 1) : new(data + Offset, 1, Stride);
    }

    public unsafe Matrix Transposed()
    {
        const int Strip = 16;
        var result = Uninitialized(Columns, Rows);
        fixed (double* source = Data, target = result.Data)
        {
            for (int j = 0; j < Columns && Rows > 0; j += Strip)
                Strided.Transpose(Pinned(source).At(0, j), Stride, target + j, Columns, Math.Min(Strip, Columns - j), Rows);
        }

        return result;
    }
}
