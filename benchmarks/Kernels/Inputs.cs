using FracBem.LinearAlgebra;

namespace FracBem.Benchmarks;

internal static class Inputs
{
    public static Matrix Random(int rows, int columns, int seed = 1)
    {
        var random = new Random(seed);
        var matrix = new Matrix(rows, columns);
        foreach (ref double entry in matrix.Data.AsSpan())
            entry = (2 * random.NextDouble()) - 1;
        return matrix;
    }

    /// <summary>Symmetric and positive definite.</summary>
    public static Matrix Gram(int size, int seed = 1)
    {
        var gram = new Matrix(size, size);
        Dense.Gram(Random(2 * size, size, seed), gram);
        return gram;
    }
}
