using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra;

/// <summary>Vectorised operations on spans. The first span sets the length; the others may be longer.</summary>
internal static unsafe class Vectors
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var kernel = new DotKernel(x, y[..x.Length]);
        Simd.Run(ref kernel);
        return kernel.Result;
    }

    /// <summary>y += a x.</summary>
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y) => Map<ScaledSum>(a, x, y, y);

    public static void Scale(double a, Span<double> x) => Map<Scaled>(a, x, x, x);

    /// <summary>result = x y, entry by entry. The result may be one of the factors.</summary>
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) => Map<Product>(0, x, y, result);

    /// <summary>accumulator += x y, entry by entry.</summary>
    public static void MultiplyAdd(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> accumulator) =>
        Map<ProductSum>(0, x, y, accumulator);

    /// <summary>The largest magnitude, or NaN if any entry is NaN.</summary>
    public static double MaxAbs(ReadOnlySpan<double> x)
    {
        var kernel = new MaxAbsKernel(x);
        Simd.Run(ref kernel);
        return kernel.Result;
    }

    /// <summary>The Euclidean norm, safe from overflow and underflow of the squares.</summary>
    public static double Norm(ReadOnlySpan<double> x)
    {
        double squares = Dot(x, x);
        if (squares is > 1e-280 and < 1e280)
            return Math.Sqrt(squares);

        double largest = MaxAbs(x);
        if (largest == 0 || !double.IsFinite(largest))
            return largest;
        squares = 0;
        foreach (double value in x)
            squares += value / largest * (value / largest);
        return largest * Math.Sqrt(squares);
    }

    private static void Map<TOperation>(double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> z)
        where TOperation : struct
    {
        var kernel = new MapKernel<TOperation>(a, x, y[..x.Length], z[..x.Length]);
        Simd.Run(ref kernel);
    }

    private struct Scaled;

    private struct ScaledSum;

    private struct Product;

    private struct ProductSum;

    private readonly ref struct MapKernel<TOperation>(
        double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> z) : ISimdKernel
        where TOperation : struct
    {
        private readonly ReadOnlySpan<double> _x = x, _y = y;
        private readonly Span<double> _z = z;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            fixed (double* px = _x, py = _y, pz = _z)
            {
                var factor = TSimd.Broadcast(a);
                int i = 0, length = _x.Length;
                for (; i <= length - TSimd.Count; i += TSimd.Count)
                    TSimd.Store(Apply<TSimd, TVector>(factor, TSimd.Load(px + i), TSimd.Load(py + i), TSimd.Load(pz + i)), pz + i);
                if (length - i is > 0 and int rest)
                {
                    TVector lastX = TSimd.LoadFirst(px + i, rest), lastY = TSimd.LoadFirst(py + i, rest);
                    TSimd.StoreFirst(Apply<TSimd, TVector>(factor, lastX, lastY, TSimd.LoadFirst(pz + i, rest)), pz + i, rest);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Apply<TSimd, TVector>(TVector a, TVector x, TVector y, TVector z)
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged =>
            typeof(TOperation) == typeof(Scaled) ? TSimd.Multiply(a, x)
            : typeof(TOperation) == typeof(ScaledSum) ? TSimd.MultiplyAdd(a, x, y)
            : typeof(TOperation) == typeof(Product) ? TSimd.Multiply(x, y)
            : TSimd.MultiplyAdd(x, y, z);
    }

    private ref struct DotKernel(ReadOnlySpan<double> x, ReadOnlySpan<double> y) : ISimdKernel
    {
        private readonly ReadOnlySpan<double> _x = x, _y = y;

        public double Result { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            fixed (double* px = _x, py = _y)
            {
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                int i = 0, length = _x.Length, w = TSimd.Count;
                for (; i <= length - (4 * w); i += 4 * w)
                {
                    double* u = px + i, v = py + i;
                    s0 = TSimd.MultiplyAdd(TSimd.Load(u), TSimd.Load(v), s0);
                    s1 = TSimd.MultiplyAdd(TSimd.Load(u + w), TSimd.Load(v + w), s1);
                    s2 = TSimd.MultiplyAdd(TSimd.Load(u + (2 * w)), TSimd.Load(v + (2 * w)), s2);
                    s3 = TSimd.MultiplyAdd(TSimd.Load(u + (3 * w)), TSimd.Load(v + (3 * w)), s3);
                }

                for (; i <= length - w; i += w)
                    s0 = TSimd.MultiplyAdd(TSimd.Load(px + i), TSimd.Load(py + i), s0);
                if (i < length)
                    s1 = TSimd.MultiplyAdd(TSimd.LoadFirst(px + i, length - i), TSimd.LoadFirst(py + i, length - i), s1);
                Result = TSimd.Sum(TSimd.Add(TSimd.Add(s0, s1), TSimd.Add(s2, s3)));
            }
        }
    }

    private ref struct MaxAbsKernel(ReadOnlySpan<double> x) : ISimdKernel
    {
        private readonly ReadOnlySpan<double> _x = x;

        public double Result { get; private set; }

        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            fixed (double* px = _x)
            {
                TVector even = default, odd = default;
                int i = 0, length = _x.Length, w = TSimd.Count;
                for (; i <= length - (2 * w); i += 2 * w)
                {
                    even = TSimd.Max(even, TSimd.Abs(TSimd.Load(px + i)));
                    odd = TSimd.Max(odd, TSimd.Abs(TSimd.Load(px + i + w)));
                }

                for (; i < length; i += w)
                    even = TSimd.Max(even, TSimd.Abs(TSimd.LoadFirst(px + i, Math.Min(w, length - i))));

                // Magnitudes order as their bit patterns do, with NaN above them all.
                ulong* lanes = stackalloc ulong[8];
                TSimd.Store(TSimd.Max(even, odd), (double*)lanes);
                ulong largest = 0;
                for (int lane = 0; lane < w; lane++)
                    largest = Math.Max(largest, lanes[lane]);
                Result = BitConverter.UInt64BitsToDouble(largest);
            }
        }
    }
}
