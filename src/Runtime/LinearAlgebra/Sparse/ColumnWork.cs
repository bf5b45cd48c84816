using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra.Sparse;

/// <summary>Shares the columns of a block between threads. The parts do not depend on how many threads there are.</summary>
internal static class ColumnWork
{
    /// <summary>Each part reads the whole sparse matrix, so parts are as wide as the kernels' fastest product.</summary>
    private const int Widest = 12, Narrowest = 2;

    /// <summary>Calls the action with the first column and the width of each part.</summary>
    public static void Share(int columns, Action<int, int> action)
    {
        int parts = columns < 2 * Narrowest ? Math.Min(columns, 1) : 2 * ((columns + (2 * Widest) - 1) / (2 * Widest));
        Parallelism.For(parts, k => action(k * columns / parts, ((k + 1) * columns / parts) - (k * columns / parts)));
    }
}
