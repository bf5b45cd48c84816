using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra;

/// <summary>Picks rows out of a matrix, and puts them back.</summary>
internal static class Rows
{
    public static Matrix Of(Matrix source, ReadOnlySpan<int> rows)
    {
        var result = Matrix.Uninitialized(rows.Length, source.Columns);
        Gather(source, rows, result);
        return result;
    }

    /// <summary>Fills as many columns as the target has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(Matrix source, ReadOnlySpan<int> rows, Matrix target)
    {
        for (int j = 0; j < target.Columns; j++)
        {
            Span<double> from = source.Column(j), to = target.Column(j);
            for (int i = 0; i < rows.Length; i++)
                to[i] = from[rows[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(Matrix source, ReadOnlySpan<int> rows, Matrix target)
    {
        for (int j = 0; j < source.Columns; j++)
        {
            Span<double> from = source.Column(j), to = target.Column(j);
            for (int i = 0; i < rows.Length; i++)
                to[rows[i]] = from[i];
        }
    }

    /// <summary>Adds a multiple of the source to some rows of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double factor, Matrix source, ReadOnlySpan<int> rows, Matrix target)
    {
        for (int j = 0; j < source.Columns; j++)
        {
            Span<double> from = source.Column(j), to = target.Column(j);
            for (int i = 0; i < rows.Length; i++)
                to[rows[i]] += factor * from[i];
        }
    }
}
