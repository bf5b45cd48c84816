using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>A computation that can run at any vector width. See <see cref="Simd.Run"/>.</summary>
internal interface ISimdKernel
{
    void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged;
}

/// <summary>Chooses the vector width.</summary>
internal static class Simd
{
    private static bool _everForced;

    [ThreadStatic]
    private static int _forcedWidth;

    /// <summary>
    /// The widest vectors the processor has, in bits. <c>Vector512.IsHardwareAccelerated</c> is false on some processors
    /// where dense arithmetic still gains from 512 bits.
    /// </summary>
    public static int HardwareWidth => Avx512F.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128;

    /// <summary>The width to use, in bits: 512, 256 or 128.</summary>
    public static int Width => _everForced && _forcedWidth != 0 ? _forcedWidth : HardwareWidth;

    /// <summary>Runs a kernel at the current width. The kernel's fields carry its arguments and results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel)
        where TKernel : struct, ISimdKernel, allows ref struct
    {
        int width = Width;
        if (Avx512F.IsSupported && width == 512)
            kernel.Run<Simd512, Vector512<double>>();
        else if (Avx2.IsSupported && width == 256)
            kernel.Run<Simd256, Vector256<double>>();
        else
            kernel.Run<Simd128, Vector128<double>>();
    }

    /// <summary>Until disposed, keeps this thread's work on this thread and on vectors of at most this many bits.</summary>
    public static ForcedWidth Force(int width)
    {
        var scope = new ForcedWidth(_forcedWidth, Parallelism.Suppress());
        _everForced = true;
        _forcedWidth = Math.Min(width, HardwareWidth);
        return scope;
    }

    internal readonly struct ForcedWidth(int previous, Parallelism.Suppression suppression) : IDisposable
    {
        public void Dispose()
        {
            _forcedWidth = previous;
            suppression.Dispose();
        }
    }
}
