using System.Numerics;

namespace FracBem.LinearAlgebra.Solvers;

internal static class Eigenvalues
{
    /// <summary>The eigenvalues of a square matrix, which is left as it is, in no set order. All are NaN if it is not finite.</summary>
    public static Complex[] Of(Matrix a)
    {
        var h = a.Clone();
        Scaling.Balance(h);
        Hessenberg.ReduceInPlace(h);
        var values = new Complex[h.Rows];
        if (!RealSchur.TryReduce(h, new Matrix(0, h.Columns)))
        {
            Array.Fill(values, Complex.NaN);
            return values;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = h[i, i];
            if (i > 0 && h[i, i - 1] != 0)
            {
                values[i - 1] = new Complex(h[i, i], Math.Sqrt(Math.Abs(h[i, i - 1])) * Math.Sqrt(Math.Abs(h[i - 1, i])));
                values[i] = Complex.Conjugate(values[i - 1]);
            }
        }

        return values;
    }
}
