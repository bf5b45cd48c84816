namespace FracBem.LinearAlgebra.Solvers;

/// <summary>Finds a nearly orthonormal basis for the span of ill-conditioned columns, using only matrix products.</summary>
internal static class Orthonormaliser
{
    // A Gram matrix shows directions down to about 1e-7, so the range is covered in two passes.
    private const double FirstPass = 1e-5;

    /// <summary>
    /// Coefficients C such that A C is orthonormal. Directions smaller than the cutoff, relative to the columns, are dropped.
    /// </summary>
    public static Matrix Of(Matrix columns, double cutoff)
    {
        int n = columns.Columns;
        var gram = Gram(columns);
        double[] scales = [.. Enumerable.Range(0, n).Select(j => gram[j, j] > 0 ? 1 / Math.Sqrt(gram[j, j]) : 0)];
        ScaleBothSides(gram, scales);
        var first = PivotedCholesky.Factor(gram, FirstPass * FirstPass);
        var upper = new Matrix(n, n);
        first.R.CopyTo(upper.RowRange(0, first.Rank));
        for (int j = first.Rank; j < n; j++)
            upper[j, j] = FirstPass;
        var coefficients = Unpermute(Triangular.InvertUpper(upper), first.Order, scales);
        if (first.Rank == n)
            return coefficients;

        var second = PivotedCholesky.Factor(Gram(Dense.Product(columns, coefficients)), Math.Pow(cutoff / FirstPass, 2));
        return Normalise(coefficients, second);
    }

    /// <summary>The columns that a factorisation of their Gram matrix picked, made orthonormal.</summary>
    public static Matrix Normalise(Matrix columns, PivotedCholesky factors)
    {
        var picked = Pick(columns, factors.Order.AsSpan(0, factors.Rank));
        Triangular.SolveUpperFromRight(factors.R.ColumnRange(0, factors.Rank), picked);
        return picked;
    }

    /// <summary>An orthonormal basis for the part that a factorisation covered, and a basis for what is left.</summary>
    public static (Matrix Covered, Matrix Left) Split(PivotedCholesky factors)
    {
        int n = factors.Order.Length, rank = factors.Rank;
        var inverse = Triangular.InvertUpper(factors.R.ColumnRange(0, rank));
        var left = new Matrix(n, n - rank);
        Dense.Multiply(inverse, factors.R.ColumnRange(rank, n - rank), left.RowRange(0, rank), alpha: -1);
        Matrix.Identity(n - rank).CopyTo(left.RowRange(rank, n - rank));
        double[] ones = [.. Enumerable.Repeat(1.0, n)];
        return (Unpermute(inverse, factors.Order, ones), Unpermute(left, factors.Order, ones));
    }

    /// <summary>
    /// Recombines columns, without spoiling their conditioning, so that only a few are huge. A moderate combination then takes
    /// little from those, and does not inherit their rounding.
    /// </summary>
    public static Matrix Graded(Matrix columns)
    {
        const double Harmless = 1e4;
        int n = columns.Columns;
        double largest = Enumerable.Range(0, n).Max(j => Vectors.Norm(columns.Column(j)));
        if (largest < Harmless)
            return columns;
        var factors = PivotedCholesky.Factor(Gram(columns), Math.Pow(Math.Max(Harmless / 10, 3e-7 * largest), 2));
        var unitUpper = Matrix.Identity(n);
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < Math.Min(j, factors.Rank); i++)
                unitUpper[i, j] = factors.R[i, j] / factors.R[i, i];
        }

        var graded = Pick(columns, factors.Order);
        Triangular.SolveUpperFromRight(unitUpper, graded);
        return graded;
    }

    /// <summary>The matrix of a bilinear form in another basis.</summary>
    public static Matrix Congruent(Matrix form, Matrix basis) => Dense.Product(basis, Dense.Product(form, basis), transposeA: true);

    public static Matrix Pick(Matrix columns, ReadOnlySpan<int> which)
    {
        var picked = Matrix.Uninitialized(columns.Rows, which.Length);
        for (int j = 0; j < which.Length; j++)
            columns.Column(which[j]).CopyTo(picked.Column(j));
        return picked;
    }

    /// <summary>Moves row i to row order[i], and scales it there.</summary>
    public static Matrix Unpermute(Matrix rows, int[] order, double[] scales)
    {
        var result = new Matrix(order.Length, rows.Columns);
        for (int j = 0; j < rows.Columns; j++)
        {
            Span<double> source = rows.Column(j), target = result.Column(j);
            for (int i = 0; i < source.Length; i++)
                target[order[i]] = source[i] * scales[order[i]];
        }

        return result;
    }

    public static void ScaleBothSides(Matrix square, double[] scales)
    {
        Scaling.ScaleRows(scales, square);
        for (int j = 0; j < scales.Length; j++)
            Vectors.Scale(scales[j], square.Column(j));
    }

    public static Matrix Gram(Matrix columns)
    {
        var gram = Matrix.Uninitialized(columns.Columns, columns.Columns);
        Dense.Gram(columns, gram);
        return gram;
    }
}
