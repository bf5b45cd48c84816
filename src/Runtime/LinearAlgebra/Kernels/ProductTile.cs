using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>The innermost loop of the matrix product: a tile of up to three vectors by eight columns, summed in registers.</summary>
internal static unsafe class ProductTile<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    public static int Rows => 3 * TSimd.Count;

    /// <summary>Eight columns need the 32 registers that come with 512-bit vectors.</summary>
    public static int Columns => TSimd.Count == 8 ? 8 : 4;

    /// <summary>
    /// Writes a b to a tile with <see cref="Rows"/> rows. The columns of a must be contiguous, and readable in whole vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(int rows, int columns, int depth, double* a, nint aStep, in Strided b, double* tile)
    {
        if (Columns == 8 && columns > 4)
            Multiply<Yes>(rows, columns, depth, a, aStep, b, tile);
        else
            Multiply<No>(rows, columns, depth, a, aStep, b, tile);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply<TWide>(int rows, int columns, int depth, double* a, nint aStep, in Strided b, double* tile)
        where TWide : struct
    {
        if (rows > 2 * TSimd.Count)
            Accumulate<Yes, Yes, TWide>(columns, depth, a, aStep, b, tile);
        else if (rows > TSimd.Count)
            Accumulate<Yes, No, TWide>(columns, depth, a, aStep, b, tile);
        else
            Accumulate<No, No, TWide>(columns, depth, a, aStep, b, tile);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Accumulate<TSecond, TThird, TWide>(int columns, int depth, double* a, nint aStep, in Strided b, double* tile)
        where TSecond : struct
        where TThird : struct
        where TWide : struct
    {
        // Columns past the edge of b repeat its last one.
        nint step = b.ColumnStep, last = columns - 1, bStep = b.RowStep;
        nint o1 = Math.Min(1, last) * step, o2 = Math.Min(2, last) * step, o3 = Math.Min(3, last) * step, o4 = 4 * step;
        nint o5 = Math.Min(5, last) * step, o6 = Math.Min(6, last) * step, o7 = Math.Min(7, last) * step;
        Column<TSecond, TThird> c0 = default, c1 = default, c2 = default, c3 = default;
        Column<TSecond, TThird> c4 = default, c5 = default, c6 = default, c7 = default;
        for (double* row = b.Start; depth > 0; depth--, a += aStep, row += bStep)
        {
            var x = TSimd.Load(a);
            var y = typeof(TSecond) == typeof(Yes) ? TSimd.Load(a + TSimd.Count) : default;
            var z = typeof(TThird) == typeof(Yes) ? TSimd.Load(a + (2 * TSimd.Count)) : default;
            c0.Add(x, y, z, TSimd.Broadcast(*row));
            c1.Add(x, y, z, TSimd.Broadcast(row[o1]));
            c2.Add(x, y, z, TSimd.Broadcast(row[o2]));
            c3.Add(x, y, z, TSimd.Broadcast(row[o3]));
            if (typeof(TWide) == typeof(Yes))
            {
                c4.Add(x, y, z, TSimd.Broadcast(row[o4]));
                c5.Add(x, y, z, TSimd.Broadcast(row[o5]));
                c6.Add(x, y, z, TSimd.Broadcast(row[o6]));
                c7.Add(x, y, z, TSimd.Broadcast(row[o7]));
            }
        }

        c0.Store(tile, 0);
        c1.Store(tile, 1);
        c2.Store(tile, 2);
        c3.Store(tile, 3);
        if (typeof(TWide) == typeof(Yes))
        {
            c4.Store(tile, 4);
            c5.Store(tile, 5);
            c6.Store(tile, 6);
            c7.Store(tile, 7);
        }
    }

    private struct Yes;

    private struct No;

    private struct Column<TSecond, TThird>
        where TSecond : struct
        where TThird : struct
    {
        private TVector _first, _second, _third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector x, TVector y, TVector z, TVector factor)
        {
            _first = TSimd.MultiplyAdd(x, factor, _first);
            if (typeof(TSecond) == typeof(Yes))
                _second = TSimd.MultiplyAdd(y, factor, _second);
            if (typeof(TThird) == typeof(Yes))
                _third = TSimd.MultiplyAdd(z, factor, _third);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* tile, int column)
        {
            TSimd.Store(_first, tile + (3 * column * TSimd.Count));
            if (typeof(TSecond) == typeof(Yes))
                TSimd.Store(_second, tile + (((3 * column) + 1) * TSimd.Count));
            if (typeof(TThird) == typeof(Yes))
                TSimd.Store(_third, tile + (((3 * column) + 2) * TSimd.Count));
        }
    }
}
