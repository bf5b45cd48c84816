namespace FracBem.LinearAlgebra;

/// <summary>Vector operations on whole matrices, which may be views. The first matrix sets the shape.</summary>
internal static class Blocks
{
    /// <summary>y += a x.</summary>
    public static void AddScaled(double a, Matrix x, Matrix y)
    {
        for (int j = 0; j < x.Columns; j++)
            Vectors.AddScaled(a, x.Column(j), y.Column(j));
    }

    public static double Dot(Matrix x, Matrix y)
    {
        double sum = 0;
        for (int j = 0; j < x.Columns; j++)
            sum += Vectors.Dot(x.Column(j), y.Column(j));
        return sum;
    }

    /// <summary>NaN if any entry is.</summary>
    public static double MaxAbs(Matrix x)
    {
        double largest = 0;
        for (int j = 0; j < x.Columns; j++)
            largest = Math.Max(largest, Vectors.MaxAbs(x.Column(j)));
        return largest;
    }
}
