using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>y += alpha A x on one thread. y is contiguous, and so is x unless the columns of A are.</summary>
internal readonly unsafe struct VectorProduct(Strided a, Strided x, double* y, int rows, int depth, double alpha) : ISimdKernel
{
    public int Rows => rows;

    public VectorProduct Part(int row, int count) => new(a.From(row, 0), x, y + row, Math.Min(count, rows - row), depth, alpha);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        if (a.RowStep == 1)
            AddColumns<TSimd, TVector>();
        else
            AddDotProducts<TSimd, TVector>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddColumns<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        double* target = y;
        nint whole = rows & -TSimd.Count, step = a.ColumnStep;
        int rest = rows - (int)whole, k = 0;

        // The ragged end stays in a register: a load that follows a masked store stalls.
        var end = rest > 0 ? TSimd.LoadFirst(target + whole, rest) : default;
        for (; k + 4 <= depth; k += 4)
        {
            double* a0 = a.At(0, k), a1 = a0 + step, a2 = a1 + step, a3 = a2 + step;
            TVector x0 = TSimd.Broadcast(alpha * *x.At(k, 0)), x1 = TSimd.Broadcast(alpha * *x.At(k + 1, 0));
            TVector x2 = TSimd.Broadcast(alpha * *x.At(k + 2, 0)), x3 = TSimd.Broadcast(alpha * *x.At(k + 3, 0));
            for (nint i = 0; i < whole; i += TSimd.Count)
            {
                var sum = TSimd.MultiplyAdd(TSimd.Load(a1 + i), x1, TSimd.MultiplyAdd(TSimd.Load(a0 + i), x0, TSimd.Load(target + i)));
                TSimd.Store(TSimd.MultiplyAdd(TSimd.Load(a3 + i), x3, TSimd.MultiplyAdd(TSimd.Load(a2 + i), x2, sum)), target + i);
            }

            if (rest > 0)
            {
                end =
                    TSimd.MultiplyAdd(TSimd.LoadFirst(a1 + whole, rest), x1, TSimd.MultiplyAdd(TSimd.LoadFirst(a0 + whole, rest), x0, end));
                end =
                    TSimd.MultiplyAdd(TSimd.LoadFirst(a3 + whole, rest), x3, TSimd.MultiplyAdd(TSimd.LoadFirst(a2 + whole, rest), x2, end));
            }
        }

        for (; k < depth; k++)
        {
            double* column = a.At(0, k);
            var factor = TSimd.Broadcast(alpha * *x.At(k, 0));
            for (nint i = 0; i < whole; i += TSimd.Count)
                TSimd.Store(TSimd.MultiplyAdd(TSimd.Load(column + i), factor, TSimd.Load(target + i)), target + i);
            if (rest > 0)
                end = TSimd.MultiplyAdd(TSimd.LoadFirst(column + whole, rest), factor, end);
        }

        if (rest > 0)
            TSimd.StoreFirst(end, target + whole, rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDotProducts<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        double* source = x.Start;
        nint whole = depth & -TSimd.Count;
        int rest = depth - (int)whole, last = rows - 1;
        for (int i = 0; i <= last; i += 4)
        {
            double* a0 = a.At(i, 0), a1 = a.At(Math.Min(i + 1, last), 0);
            double* a2 = a.At(Math.Min(i + 2, last), 0), a3 = a.At(Math.Min(i + 3, last), 0);
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint k = 0; k < whole; k += TSimd.Count)
            {
                var value = TSimd.Load(source + k);
                s0 = TSimd.MultiplyAdd(TSimd.Load(a0 + k), value, s0);
                s1 = TSimd.MultiplyAdd(TSimd.Load(a1 + k), value, s1);
                s2 = TSimd.MultiplyAdd(TSimd.Load(a2 + k), value, s2);
                s3 = TSimd.MultiplyAdd(TSimd.Load(a3 + k), value, s3);
            }

            if (rest > 0)
            {
                var value = TSimd.LoadFirst(source + whole, rest);
                s0 = TSimd.MultiplyAdd(TSimd.LoadFirst(a0 + whole, rest), value, s0);
                s1 = TSimd.MultiplyAdd(TSimd.LoadFirst(a1 + whole, rest), value, s1);
                s2 = TSimd.MultiplyAdd(TSimd.LoadFirst(a2 + whole, rest), value, s2);
                s3 = TSimd.MultiplyAdd(TSimd.LoadFirst(a3 + whole, rest), value, s3);
            }

            y[i] += alpha * TSimd.Sum(s0);
            if (i + 1 <= last)
                y[i + 1] += alpha * TSimd.Sum(s1);
            if (i + 2 <= last)
                y[i + 2] += alpha * TSimd.Sum(s2);
            if (i + 3 <= last)
                y[i + 3] += alpha * TSimd.Sum(s3);
        }
    }
}
