using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>
/// C = alpha A B + beta C on one thread. Blocks of A are packed to stay in the second-level cache; B is read where it lies.
/// An entry's rounding depends only on <see cref="DepthStep"/>, so C can be cut up among threads in any way.
/// </summary>
internal unsafe struct BlockProduct : ISimdKernel
{
    public const int RowBlock = 192;
    public const int DepthBlock = 256;

    /// <summary>A multiple of the tile's height at every vector width.</summary>
    public const int RowUnit = 24;

    /// <summary>A multiple of the tile's width at every vector width.</summary>
    public const int ColumnUnit = 8;

    [ThreadStatic]
    private static AlignedBuffer? _packBuffer;

    public Strided A, B, C;
    public int Rows, Columns, Depth, DepthStep;
    public double Alpha, Beta;

    /// <summary>Whether A is used so briefly that packing it would not pay.</summary>
    public bool ReadsInPlace;

    /// <summary>Entries with column - row above this are not needed, and may or may not be updated.</summary>
    public int Band;

    public readonly BlockProduct Part(int row, int column, int rows, int columns) => this with
    {
        A = A.From(row, 0),
        B = B.From(0, column),
        C = C.From(row, column),
        Rows = Math.Min(rows, Rows - row),
        Columns = Math.Min(columns, Columns - column),
        Band = Band + row - column,
    };

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        int height = ProductTile<TSimd, TVector>.Rows, width = ProductTile<TSimd, TVector>.Columns;
        double* packed = (_packBuffer ??= new AlignedBuffer(RowBlock * DepthBlock)).Start;
        double* space = stackalloc double[(RowUnit * ColumnUnit) + 8];
        double* tile = AlignedBuffer.Align(space);
        for (int k = 0; k < Depth; k += DepthStep)
        {
            int depth = Math.Min(DepthStep, Depth - k);
            for (int top = 0; top < Rows; top += RowBlock)
            {
                int rows = Math.Min(RowBlock, Rows - top);

                // A tile that ends in part of a vector is always packed, so that nothing is read past the end of A.
                int inPlace = !ReadsInPlace ? 0 : rows % TSimd.Count == 0 ? rows : rows - (rows % height);
                Pack<TSimd, TVector>(A.From(top + inPlace, k), rows - inPlace, depth, packed);
                for (int j = 0; j < Columns && j - (top + rows) < Band; j += width)
                {
                    int columns = Math.Min(width, Columns - j);
                    var b = B.From(k, j);
                    for (int i = 0; i < rows; i += height)
                    {
                        int count = Math.Min(height, rows - i);
                        if (j - (top + i + count) >= Band)
                            continue;
                        var c = C.From(top + i, j);
                        if (!ReadsInPlace)
                            Prefetch(c, columns);
                        double* a = i < inPlace ? A.At(top + i, k) : packed + ((i - inPlace) * depth);
                        ProductTile<TSimd, TVector>.Multiply(count, columns, depth, a, i < inPlace ? A.ColumnStep : height, b, tile);
                        Update<TSimd, TVector>(tile, c, count, columns, Alpha, k == 0 ? Beta : 1);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(in Strided c, int columns)
    {
        for (double* column = c.Start; Sse.IsSupported && columns > 0; columns--, column += c.ColumnStep)
        {
            Sse.Prefetch0(column);
            Sse.Prefetch0(column + 8);
            Sse.Prefetch0(column + 16);
            Sse.Prefetch0(column + 23);
        }
    }

    /// <summary>Lays a block out tile by tile, padding the last vector with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<TSimd, TVector>(Strided a, int rows, int depth, double* packed)
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        int w = TSimd.Count, height = 3 * w;
        if (a.RowStep != 1)
        {
            for (int i = 0; i < rows; i += height, packed += height * depth)
            {
                int count = Math.Min(height, rows - i);
                for (int k = 0; count % w != 0 && k < depth; k++)
                    TSimd.Store(default, packed + (k * height) + (count & -w));
                Strided.Transpose(a.At(i, 0), a.RowStep, packed, height, count, depth);
            }

            return;
        }

        for (int k = 0; k < depth && rows > 0; k++)
        {
            double* from = a.At(0, k), to = packed + (k * height);
            int left = rows;
            for (; left >= height; left -= height, from += height, to += height * depth)
            {
                TSimd.Store(TSimd.Load(from), to);
                TSimd.Store(TSimd.Load(from + w), to + w);
                TSimd.Store(TSimd.Load(from + (2 * w)), to + (2 * w));
            }

            for (; left > 0; left -= w, from += w, to += w)
                TSimd.Store(TSimd.LoadFirst(from, Math.Min(w, left)), to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Update<TSimd, TVector>(double* tile, in Strided c, int rows, int columns, double alpha, double beta)
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        int w = TSimd.Count;
        nint rowStep = c.RowStep, columnStep = c.ColumnStep;
        TVector a = TSimd.Broadcast(alpha), b = TSimd.Broadcast(beta);
        bool keeps = beta != 0;
        for (double* to = c.Start; columns > 0; columns--, tile += 3 * w, to += columnStep)
        {
            nint i = 0;
            if (rowStep != 1)
            {
                for (; i < rows; i++)
                    to[i * rowStep] = (alpha * tile[i]) + (keeps ? beta * to[i * rowStep] : 0);
                continue;
            }

            for (; i + w <= rows; i += w)
                TSimd.Store(TSimd.MultiplyAdd(a, TSimd.Load(tile + i), keeps ? TSimd.Multiply(b, TSimd.Load(to + i)) : default), to + i);
            if (i < rows)
            {
                var old = keeps ? TSimd.Multiply(b, TSimd.LoadFirst(to + i, rows - (int)i)) : default;
                TSimd.StoreFirst(TSimd.MultiplyAdd(a, TSimd.Load(tile + i), old), to + i, rows - (int)i);
            }
        }
    }
}
