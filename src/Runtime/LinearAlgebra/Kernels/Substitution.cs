using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>
/// Solves T X = B in place for a small triangular T, with one right-hand side in each vector lane.
/// Either the rows or the columns of B are contiguous.
/// </summary>
internal readonly unsafe struct Substitution(Strided t, Strided b, int size, int sides, bool isUpper, bool hasUnitDiagonal) : ISimdKernel
{
    public const int MaxSize = 32;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        int w = TSimd.Count, lanes = 4 * w;
        double* space = stackalloc double[(MaxSize * 32) + 8];
        double* x = AlignedBuffer.Align(space);
        for (int first = 0; first < sides; first += lanes)
        {
            int count = Math.Min(lanes, sides - first);
            var part = b.From(0, first);
            if (count < lanes)
                new Span<double>(x, size * lanes).Clear();
            if (part.ColumnStep == 1)
                CopyRows<TSimd, TVector>(part.Start, part.RowStep, x, lanes, count);
            else
                Strided.Transpose(part.Start, part.ColumnStep, x, lanes, count, size);

            // An upper triangle is a lower one read backwards.
            if (isUpper)
                Forward<TSimd, TVector>(new(t.At(size - 1, size - 1), -t.RowStep, -t.ColumnStep), x + ((size - 1) * lanes), -lanes);
            else
                Forward<TSimd, TVector>(t, x, lanes);

            if (part.ColumnStep == 1)
                CopyRows<TSimd, TVector>(x, lanes, part.Start, part.RowStep, count);
            else
                Strided.Transpose(x, lanes, part.Start, part.ColumnStep, size, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRows<TSimd, TVector>(double* from, nint fromStep, double* to, nint toStep, int count)
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        for (int i = 0; i < size; i++, from += fromStep, to += toStep)
        {
            int j = 0;
            for (; j + TSimd.Count <= count; j += TSimd.Count)
                TSimd.Store(TSimd.Load(from + j), to + j);
            if (j < count)
                TSimd.StoreFirst(TSimd.LoadFirst(from + j, count - j), to + j, count - j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward<TSimd, TVector>(Strided lower, double* x, nint step)
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        int w = TSimd.Count;
        for (int i = 0; i < size; i++)
        {
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            double* entry = lower.At(i, 0), row = x;
            for (int k = 0; k < i; k++, entry += lower.ColumnStep, row += step)
            {
                var factor = TSimd.Broadcast(*entry);
                s0 = TSimd.MultiplyAdd(TSimd.Load(row), factor, s0);
                s1 = TSimd.MultiplyAdd(TSimd.Load(row + w), factor, s1);
                s2 = TSimd.MultiplyAdd(TSimd.Load(row + (2 * w)), factor, s2);
                s3 = TSimd.MultiplyAdd(TSimd.Load(row + (3 * w)), factor, s3);
            }

            var scale = TSimd.Broadcast(hasUnitDiagonal ? 1 : 1 / *entry);
            TSimd.Store(TSimd.Multiply(TSimd.Subtract(TSimd.Load(row), s0), scale), row);
            TSimd.Store(TSimd.Multiply(TSimd.Subtract(TSimd.Load(row + w), s1), scale), row + w);
            TSimd.Store(TSimd.Multiply(TSimd.Subtract(TSimd.Load(row + (2 * w)), s2), scale), row + (2 * w));
            TSimd.Store(TSimd.Multiply(TSimd.Subtract(TSimd.Load(row + (3 * w)), s3), scale), row + (3 * w));
        }
    }
}
