using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra;

/// <summary>Matrix products. Large ones use every core, and no result depends on how many there are.</summary>
internal static unsafe class Dense
{
    /// <summary>The multiplications in some 30 microseconds of work, below which a second thread does not pay.</summary>
    public const long ParallelWork = 1_500_000;

    /// <summary>A product with this few columns runs at the speed of memory, as if it had this many.</summary>
    private const int MemoryBoundColumns = 8;

    /// <summary>c = alpha op(a) op(b) + beta c. With beta = 0 the old entries of c are never read. c must not overlap a or b.</summary>
    public static void Multiply(
        Matrix a, Matrix b, Matrix c, double alpha = 1, double beta = 0, bool transposeA = false, bool transposeB = false) =>
        Multiply(a, b, c, alpha, beta, transposeA, transposeB, band: c.Columns);

    /// <summary>As the full product, for the lower triangle of c alone. Entries above the diagonal are left undefined.</summary>
    public static void MultiplyLower(
        Matrix a, Matrix b, Matrix c, double alpha, double beta, bool transposeA = false, bool transposeB = false) =>
        Multiply(a, b, c, alpha, beta, transposeA, transposeB, band: 0);

    public static Matrix Product(Matrix a, Matrix b, bool transposeA = false, bool transposeB = false)
    {
        var c = Matrix.Uninitialized(transposeA ? a.Columns : a.Rows, transposeB ? b.Rows : b.Columns);
        Multiply(a, b, c, 1, 0, transposeA, transposeB);
        return c;
    }

    /// <summary>c = beta c + a'a for a symmetric c, at half the cost of the product.</summary>
    public static void Gram(Matrix a, Matrix c, double beta = 0)
    {
        MultiplyLower(a, a, c, 1, beta, transposeA: true);
        MirrorLower(c);
    }

    /// <summary>Copies the lower triangle of a square matrix over the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MirrorLower(Matrix c)
    {
        const int Strip = 8;
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.Columns, c.Rows);
        fixed (double* data = c.Data)
        {
            for (int first = 0; first < c.Rows; first += Strip)
            {
                var view = c.Pinned(data).From(first, first);
                int size = Math.Min(Strip, c.Rows - first);
                for (int j = 1; j < size; j++)
                {
                    for (int i = 0; i < j; i++)
                        *view.At(i, j) = *view.At(j, i);
                }

                Strided.Transpose(view.At(size, 0), c.Stride, view.At(0, size), c.Stride, size, c.Rows - first - size);
            }
        }
    }

    private static void Multiply(
        in Matrix a, in Matrix b, in Matrix c, double alpha, double beta, bool transposeA, bool transposeB, int band)
    {
        int m = c.Rows, n = c.Columns, depth = transposeA ? a.Rows : a.Columns;
        if ((transposeA ? a.Columns : a.Rows) != m || (transposeB ? (b.Columns, b.Rows) : (b.Rows, b.Columns)) != (depth, n))
            throw Mismatch(a, b, c);
        if (m == 0 || n == 0)
            return;
        if (depth == 0)
        {
            Scale(beta, c);
            return;
        }

        fixed (double* aData = a.Data, bData = b.Data, cData = c.Data)
        {
            Strided left = a.Pinned(aData, transposeA), right = b.Pinned(bData, transposeB), result = c.Pinned(cData);
            if (n == 1 && (left.RowStep == 1 || right.RowStep == 1))
            {
                Scale(beta, c);
                Run(new VectorProduct(left, right, result.Start, m, depth, alpha), (long)m * depth * MemoryBoundColumns);
                return;
            }

            // Transposing a large a to use it on a few columns costs more than the product, so form c' = b' a instead.
            if (transposeA && n <= 16 && m > 2 * n && depth > 2 * n && band > 0)
                (left, right, result, m, n, band) = (right.Transposed, left.Transposed, result.Transposed, n, m, m);

            // Read in place, a large a streams well only a few columns at a time.
            bool isSmall = (long)m * depth <= 128 * 128, inPlace = left.RowStep == 1 && n <= (isSmall ? 64 : 16);
            int steps = DivideUp(depth, inPlace && !isSmall ? 32 : BlockProduct.DepthBlock);
            Run(new BlockProduct
            {
                A = left,
                B = right,
                C = result,
                Rows = m,
                Columns = n,
                Depth = depth,
                DepthStep = DivideUp(depth, steps),
                Alpha = alpha,
                Beta = beta,
                ReadsInPlace = inPlace,
                Band = band,
            });
        }
    }

    private static void Run(VectorProduct product, long work)
    {
        if (work < ParallelWork || Parallelism.Threads == 1)
            Simd.Run(ref product);
        else
            Share(product, AlignedBuffer.Pad(DivideUp(product.Rows, Shares(work, 1))));
    }

    private static void Run(BlockProduct product)
    {
        long work = (long)product.Rows * Math.Max(product.Columns, MemoryBoundColumns) * product.Depth;
        if (work < ParallelWork || Parallelism.Threads == 1)
            Simd.Run(ref product);
        else
            Share(product, Shares(work, 3));
    }

    private static int Shares(long work, int perThread) => (int)Math.Min(Environment.ProcessorCount * perThread, 2 * work / ParallelWork);

    private static void Share(VectorProduct product, int rows) => Parallelism.For(DivideUp(product.Rows, rows), item =>
    {
        var part = product.Part(item * rows, rows);
        Simd.Run(ref part);
    });

    private static void Share(BlockProduct product, int shares)
    {
        // Cutting by rows repeats no packing, so columns are cut only when rows run out.
        int rows = Math.Min(BlockProduct.RowBlock, DivideUp(product.Rows, shares * BlockProduct.RowUnit) * BlockProduct.RowUnit);
        int rowParts = DivideUp(product.Rows, rows);
        int columns = DivideUp(product.Columns, Math.Max(1, shares / rowParts) * BlockProduct.ColumnUnit) * BlockProduct.ColumnUnit;
        Parallelism.For(rowParts * DivideUp(product.Columns, columns), item =>
        {
            // Bottom first: in a triangle those parts are the longest.
            var part = product.Part((rowParts - 1 - (item % rowParts)) * rows, item / rowParts * columns, rows, columns);
            Simd.Run(ref part);
        });
    }

    private static void Scale(double beta, in Matrix c)
    {
        if (beta == 0)
            c.Clear();
        for (int j = 0; beta is not (0 or 1) && j < c.Columns; j++)
            Vectors.Scale(beta, c.Column(j));
    }

    private static int DivideUp(int total, int part) => (total + part - 1) / part;

    private static ArgumentException Mismatch(in Matrix a, in Matrix b, in Matrix c) =>
        new($"The shapes {a.Rows}x{a.Columns}, {b.Rows}x{b.Columns} and {c.Rows}x{c.Columns} do not make a product.");
}
