using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>A pinned matrix as the kernels see it. Exchanging the two steps transposes it.</summary>
internal readonly unsafe struct Strided(double* start, nint rowStep, nint columnStep)
{
    public readonly double* Start = start;
    public readonly nint RowStep = rowStep;
    public readonly nint ColumnStep = columnStep;

    public Strided Transposed => new(Start, ColumnStep, RowStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* At(nint row, nint column) => Start + (row * RowStep) + (column * ColumnStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strided From(nint row, nint column) => new(At(row, column), RowStep, ColumnStep);

    /// <summary>Copies a block whose rows are contiguous to storage whose columns are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(double* source, nint sourceStep, double* target, nint targetStep, int rows, int columns)
    {
        int i = 0;
        for (; Avx.IsSupported && i + 4 <= rows; i += 4)
        {
            double* r0 = source + (i * sourceStep), r1 = r0 + sourceStep, r2 = r1 + sourceStep, r3 = r2 + sourceStep, to = target + i;
            nint j = 0;
            for (; j + 2 <= columns; j += 2, to += 2 * targetStep)
            {
                var even = Vector256.Create(Vector128.Load(r0 + j), Vector128.Load(r2 + j));
                var odd = Vector256.Create(Vector128.Load(r1 + j), Vector128.Load(r3 + j));
                Avx.UnpackLow(even, odd).Store(to);
                Avx.UnpackHigh(even, odd).Store(to + targetStep);
            }

            if (j < columns)
                Vector256.Create(r0[j], r1[j], r2[j], r3[j]).Store(to);
        }

        for (; i < rows; i++)
        {
            double* row = source + (i * sourceStep), to = target + i;
            for (nint j = 0; j < columns; j++, to += targetStep)
                *to = row[j];
        }
    }
}
