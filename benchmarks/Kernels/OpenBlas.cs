using System.Runtime.InteropServices;
using FracBem.LinearAlgebra;

namespace FracBem.Benchmarks;

/// <summary>The yardstick, from the system's OpenBLAS. Matrices are square and whole.</summary>
internal static partial class OpenBlas
{
    private const string Library = "libopenblas.so.0";
    private const int ColumnMajor = 102, AsStored = 111;

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    /// <summary>The processor whose kernels it chose, or was told to use by OPENBLAS_CORETYPE.</summary>
    public static string? Core => Marshal.PtrToStringUTF8(GetCoreName());

    public static void Multiply(Matrix a, Matrix b, Matrix c) =>
        Gemm(ColumnMajor, AsStored, AsStored, a.Rows, a.Rows, a.Rows, 1, a.Data, a.Rows, b.Data, a.Rows, 0, c.Data, a.Rows);

    public static void Factor(Matrix a) => Getrf(a.Rows, a.Rows, a.Data, a.Rows, new int[a.Rows], out _);

    [LibraryImport(Library, EntryPoint = "openblas_set_num_threads")]
    public static partial void UseThreads(int count);

    [LibraryImport(Library, EntryPoint = "openblas_get_corename")]
    private static partial nint GetCoreName();

    [LibraryImport(Library, EntryPoint = "cblas_dgemm")]
    private static partial void Gemm(
        int layout, int transposeA, int transposeB, int m, int n, int k, double alpha,
        ReadOnlySpan<double> a, int aStride, ReadOnlySpan<double> b, int bStride, double beta, Span<double> c, int cStride);

    [LibraryImport(Library, EntryPoint = "dgetrf_")]
    private static partial void Getrf(in int m, in int n, Span<double> a, in int stride, Span<int> pivots, out int info);
}
