using System.Numerics;
using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.LinearAlgebra.Solvers;

/// <summary>
/// Solves (I + lambda H) x = g - H w for a real Hessenberg H and any complex lambda, in one pass over H and with no stored factors.
/// Column operations with pivoting clear the subdiagonal from the bottom up, and each finished column is substituted at once.
/// </summary>
internal sealed unsafe class ShiftedHessenberg
{
    /// <summary>Real and imaginary parts of g, w, the working column and the multipliers, and the record of exchanges.</summary>
    public const int WorkColumns = 9;

    private readonly AlignedBuffer _packed;
    private readonly int[] _starts;
    private readonly int _size;

    public ShiftedHessenberg(Matrix h)
    {
        _size = h.Rows;
        _starts = new int[_size + 1];
        for (int j = 0; j < _size; j++)
            _starts[j + 1] = _starts[j] + AlignedBuffer.Pad(Math.Min(j + 2, _size));
        _packed = new AlignedBuffer(_starts[_size]);
        var entries = new Span<double>(_packed.Start, _starts[_size]);
        entries.Clear();
        for (int j = 0; j < _size; j++)
            h.Column(j)[..Math.Min(j + 2, _size)].CopyTo(entries[_starts[j]..]);
    }

    /// <summary>
    /// The first four columns of the work matrix hold Re g, Im g, Re w and Im w, and x replaces w.
    /// Its stride is padded to whole vectors.
    /// </summary>
    public void Solve(Complex lambda, Matrix work)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(work.Stride, AlignedBuffer.Pad(_size));
        fixed (double* data = work.Data)
        {
            var kernel = new Kernel(this, lambda, work.Block(0, 0, work.Stride, WorkColumns).Pinned(data));
            Simd.Run(ref kernel);
        }

        GC.KeepAlive(this);
    }

    private readonly struct Kernel(ShiftedHessenberg matrix, Complex lambda, Strided work) : ISimdKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            int n = matrix._size;
            nint imaginary = work.ColumnStep;
            double* g = work.Start, w = work.At(0, 2), c = work.At(0, 4), multipliers = work.At(0, 6), exchanged = work.At(0, 8);
            double* entries = matrix._packed.Start;
            new Span<double>(c, 2 * (int)imaginary).Clear();
            Combine<TSimd, TVector>(
                n, entries + matrix._starts[n - 1], c, g, imaginary, default, lambda, default, Read(w + n - 1, imaginary));

            // The identity touches only the next pivot row, so its share is carried beside the vectors.
            Complex columnExtra = Complex.One, sideExtra = default;
            for (int i = n - 1; i > 0; i--)
            {
                double* h = entries + matrix._starts[i - 1];
                Complex weight = Read(w + i - 1, imaginary), own = Read(c + i, imaginary) + columnExtra, next = lambda * h[i];
                bool exchange = Size(next) > Size(own);
                var inverse = Reciprocal(exchange ? next : own);
                var multiplier = -(exchange ? own : next) * inverse;
                var z = (Read(g + i, imaginary) + sideExtra - (weight * h[i])) * inverse;
                Write(w + i, imaginary, z);
                Write(multipliers + i, imaginary, multiplier);
                exchanged[i] = exchange ? 1 : 0;

                (columnExtra, sideExtra) = exchange ? (multiplier, -z) : (Complex.One, default);
                var (alpha, gamma) = exchange ? (Complex.One, default) : (multiplier, z);
                Combine<TSimd, TVector>(i, h, c, g, imaginary, alpha, columnExtra * lambda, gamma, weight - (sideExtra * lambda));
            }

            var carried = (Read(g, imaginary) + sideExtra) * Reciprocal(Read(c, imaginary) + columnExtra);
            for (int i = 1; i < n; i++)
            {
                var other = Read(w + i, imaginary) + (Read(multipliers + i, imaginary) * carried);
                Write(w + i - 1, imaginary, exchanged[i] != 0 ? other : carried);
                carried = exchanged[i] != 0 ? carried : other;
            }

            Write(w + n - 1, imaginary, carried);
        }

        /// <summary>
        /// (c, g) := (alpha c + beta h, g - gamma c - delta h). It runs on to a whole vector, over rows that are finished with.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Combine<TSimd, TVector>(
            int count, double* h, double* c, double* g, nint imaginary, Complex alpha, Complex beta, Complex gamma, Complex delta)
            where TSimd : struct, ISimd<TVector>
            where TVector : unmanaged
        {
            TVector ar = TSimd.Broadcast(alpha.Real), ai = TSimd.Broadcast(alpha.Imaginary), minusAi = TSimd.Broadcast(-alpha.Imaginary);
            TVector br = TSimd.Broadcast(beta.Real), bi = TSimd.Broadcast(beta.Imaginary);
            TVector minusGr = TSimd.Broadcast(-gamma.Real);
            TVector gi = TSimd.Broadcast(gamma.Imaginary), minusGi = TSimd.Broadcast(-gamma.Imaginary);
            TVector minusDr = TSimd.Broadcast(-delta.Real), minusDi = TSimd.Broadcast(-delta.Imaginary);
            double* cImaginary = c + imaginary, gImaginary = g + imaginary;
            for (nint k = 0; k < count; k += TSimd.Count)
            {
                TVector entry = TSimd.Load(h + k), re = TSimd.Load(c + k), im = TSimd.Load(cImaginary + k);
                TSimd.Store(TSimd.MultiplyAdd(ar, re, TSimd.MultiplyAdd(minusAi, im, TSimd.Multiply(br, entry))), c + k);
                TSimd.Store(TSimd.MultiplyAdd(ar, im, TSimd.MultiplyAdd(ai, re, TSimd.Multiply(bi, entry))), cImaginary + k);
                var sideRe = TSimd.MultiplyAdd(minusDr, entry, TSimd.Load(g + k));
                var sideIm = TSimd.MultiplyAdd(minusDi, entry, TSimd.Load(gImaginary + k));
                TSimd.Store(TSimd.MultiplyAdd(minusGr, re, TSimd.MultiplyAdd(gi, im, sideRe)), g + k);
                TSimd.Store(TSimd.MultiplyAdd(minusGr, im, TSimd.MultiplyAdd(minusGi, re, sideIm)), gImaginary + k);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Complex Read(double* real, nint imaginary) => new(*real, real[imaginary]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Write(double* real, nint imaginary, Complex value)
        {
            *real = value.Real;
            real[imaginary] = value.Imaginary;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Size(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Complex Reciprocal(Complex z)
        {
            double scale = 1 / Size(z);
            return new Complex(z.Real * scale, -z.Imaginary * scale);
        }
    }
}
