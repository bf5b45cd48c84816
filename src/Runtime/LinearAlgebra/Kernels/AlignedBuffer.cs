using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>Uninitialised doubles that start on a cache line and never move. Keep the buffer alive while its pointer is in use.</summary>
internal sealed unsafe class AlignedBuffer(int length)
{
    private const int CacheLine = 64;

    private readonly double[] _storage = GC.AllocateUninitializedArray<double>(length + (CacheLine / sizeof(double)), pinned: true);

    public double* Start => Align((double*)Unsafe.AsPointer(ref _storage[0]));

    /// <summary>The first cache line at or after the address: at most seven doubles on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double* Align(double* address) => (double*)(((nint)address + CacheLine - 1) & -CacheLine);

    /// <summary>Rounds a count of doubles up to whole cache lines, and so to whole vectors of any width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pad(int count) => (count + 7) & ~7;
}
