using FracBem.LinearAlgebra;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace FracBem.Benchmarks;

/// <summary>What MathNet.Numerics gives without a native library. Matrices are square and whole.</summary>
internal static class ManagedMathNet
{
    public static void UseOneThread()
    {
        Control.UseManaged();
        Control.UseSingleThread();
    }

    public static void Multiply(Matrix a, Matrix b, Matrix c) => LinearAlgebraControl.Provider.MatrixMultiplyWithUpdate(
        Transpose.DontTranspose, Transpose.DontTranspose, 1, a.Data, a.Rows, a.Rows, b.Data, a.Rows, a.Rows, 0, c.Data);

    public static void Factor(Matrix a) => LinearAlgebraControl.Provider.LUFactor(a.Data, a.Rows, new int[a.Rows]);
}
