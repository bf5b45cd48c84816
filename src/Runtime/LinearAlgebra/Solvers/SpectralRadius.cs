namespace FracBem.LinearAlgebra.Solvers;

/// <summary>The largest modulus of an operator's eigenvalues, by Arnoldi's iteration.</summary>
internal static class SpectralRadius
{
    private const int FirstCheck = 20, MaxSteps = 320;

    /// <summary>
    /// The operator acts on matrices of one shape. The steps are doubled until five digits stay the same; in a dense cluster two must do,
    /// and with fewer the result is NaN.
    /// </summary>
    public static double Of(Func<Matrix, Matrix> apply, int rows, int columns, CancellationToken cancellation)
    {
        int size = rows * columns, limit = Math.Min(size, MaxSteps);
        Matrix basis = new(size, limit + 1), h = new(limit + 1, limit), overlaps = new(limit, 1);
        Matrix Shaped(int k) => new(basis.Data, k * size, rows, columns, rows);

        // A start with no pattern, so that no symmetry hides an eigenvector from it.
        for (int i = 0; i < size; i++)
            basis[i, 0] = Math.Sin((i + 1.0) * (i + 1));
        Vectors.Scale(1 / Vectors.Norm(basis.Column(0)), basis.Column(0));

        double previous = double.NaN;
        for (int k = 1, check = FirstCheck; ; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            apply(Shaped(k - 1)).CopyTo(Shaped(k));
            for (int pass = 0; pass < 2; pass++)
            {
                Dense.Multiply(basis.ColumnRange(0, k), basis.ColumnRange(k, 1), overlaps.RowRange(0, k), transposeA: true);
                Dense.Multiply(basis.ColumnRange(0, k), overlaps.RowRange(0, k), basis.ColumnRange(k, 1), -1, 1);
                Vectors.AddScaled(1, overlaps.Data.AsSpan(0, k), h.Column(k - 1));
            }

            double norm = h[k, k - 1] = Vectors.Norm(basis.Column(k));
            bool isExact = k == size || !(norm > 1e-14 * Vectors.Norm(h.Column(k - 1)));
            if (isExact || k == check || k == limit)
            {
                double radius = Eigenvalues.Of(h.Block(0, 0, k, k)).Max(value => value.Magnitude);
                double change = Math.Abs((radius / previous) - 1);
                if (isExact || change < 1e-5)
                    return radius;
                if (k == limit)
                    return change < 1e-2 ? radius : double.NaN;
                (previous, check) = (radius, 2 * check);
            }

            Vectors.Scale(1 / norm, basis.Column(k));
        }
    }
}
