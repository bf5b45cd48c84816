using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra;

/// <summary>Diagonal scalings. Those that it chooses itself are powers of two, which add no rounding.</summary>
internal static class Scaling
{
    private const int MaxBalancingSweeps = 8;

    /// <summary>Scales rows and then columns so that each has its largest entry near 1, and returns the factors used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Rows, double[] Columns) Equilibrate(Matrix a)
    {
        double[] rows = new double[a.Rows], columns = new double[a.Columns];
        for (int j = 0; j < a.Columns; j++)
        {
            var column = a.Column(j);
            for (int i = 0; i < column.Length; i++)
                rows[i] = double.MaxNative(rows[i], Math.Abs(column[i]));
        }

        foreach (ref double row in rows.AsSpan())
            row = Reciprocal(row);
        ScaleRows(rows, a);
        for (int j = 0; j < a.Columns; j++)
            Vectors.Scale(columns[j] = Reciprocal(Vectors.MaxAbs(a.Column(j))), a.Column(j));
        return (rows, columns);
    }

    /// <summary>
    /// Replaces a by D^-1 a D so that each row is about as long as its column, and returns D. The lengths include the diagonal,
    /// which stops a nearly triangular matrix from being scaled without end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Balance(Matrix a)
    {
        int n = a.Rows;
        double[] scales = new double[n], row = new double[n];
        Array.Fill(scales, 1);
        bool changed = true;
        for (int sweep = 0; changed && sweep < MaxBalancingSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                    row[j] = a[i, j];
                double ratio = Vectors.Norm(row) / Vectors.Norm(a.Column(i));
                if (!double.IsNormal(ratio) || ratio is > 1.0 / 8 and < 8)
                    continue;
                double factor = Math.ScaleB(1, Math.ILogB(ratio) / 2), inverse = 1 / factor;
                for (int j = 0; j < n; j++)
                    a[i, j] *= inverse;
                Vectors.Scale(factor, a.Column(i));
                scales[i] *= factor;
                changed = true;
            }
        }

        return scales;
    }

    /// <summary>Multiplies each row by its factor, in place or into a target, and returns the result.</summary>
    public static Matrix ScaleRows(ReadOnlySpan<double> factors, Matrix a, Matrix? target = null)
    {
        var result = target ?? a;
        for (int j = 0; j < a.Columns; j++)
            Vectors.Multiply(a.Column(j), factors, result.Column(j));
        return result;
    }

    private static double Reciprocal(double size) => double.IsNormal(size) ? Math.ScaleB(1, -Math.ILogB(size)) : 1;
}
