using System.Buffers;

namespace FracBem.LinearAlgebra;

/// <summary>A matrix of arbitrary contents on pooled memory, so that inner loops do not allocate.</summary>
internal readonly struct Scratch : IDisposable
{
    private Scratch(Matrix matrix) => Matrix = matrix;

    public Matrix Matrix { get; }

    public static Scratch Rent(int rows, int columns) =>
        new(new Matrix(ArrayPool<double>.Shared.Rent(rows * columns), 0, rows, columns, rows));

    public void Dispose() => ArrayPool<double>.Shared.Return(Matrix.Data);
}
