using FracBem.LinearAlgebra;

namespace FracBem.Space;

/// <summary>
/// Picks the combinations of lifted functions that the discretisation really resolves, and makes them orthonormal in energy.
/// This is the guard against spurious modes: the energy matrix is symmetric and positive in exact arithmetic, so whatever
/// breaks that is the noise of the boundary elements or the quadrature, and is dropped before it can grow.
/// </summary>
internal static class EnergyBasis
{
    private const int MostPasses = 4;
    private static readonly double SmallestPivot = Tuning.Get("PIVOT", 1e-12);

    /// <summary>The most asymmetry a kept function may have; it bounds how far the eigenvalues stray from the real axis.</summary>
    private static readonly double LargestAsymmetry = Tuning.Get("ASYM", 10);

    /// <param name="energy">The integrals of grad(phi_i) . grad(phi_j), found through Green's identity, plus the product of the means.</param>
    /// <param name="particularMass">The integrals of p_i p_j.</param>
    public static Matrix Of(Matrix energy, Matrix particularMass)
    {
        var basis = WithoutHarmonics(energy, particularMass);
        for (int pass = 1; ; pass++)
        {
            var projected = Dense.Product(basis, Dense.Product(energy, basis), transposeA: true);
            var factors = PivotedCholesky.Factor(SymmetricPart(projected), 0.1);
            var (change, weak) = Split(factors, [.. Enumerable.Repeat(1.0, basis.Columns)]);
            int[] kept = NearlySymmetric(Dense.Product(change, Dense.Product(projected, change), transposeA: true));
            Tuning.Log($"    energy {energy.Rows} -> {basis.Columns} -> {factors.Rank} -> {kept.Length}");
            var sound = Dense.Product(basis, Orthonormaliser.Pick(change, kept));
            if (kept.Length == basis.Columns || pass == MostPasses)
                return sound;
            var noisy = Orthonormaliser.Pick(change, [.. Enumerable.Range(0, factors.Rank).Except(kept)]);
            TakeOut(Dense.Product(basis, Matrix.Beside(weak, noisy)), sound, particularMass);
            basis = sound;
        }
    }

    // A harmonic particular solution lifts to nothing. Taking those combinations out of the others leaves the smallest
    // particular solutions, and with them the smallest error in their lifts.
    private static Matrix WithoutHarmonics(Matrix energy, Matrix particularMass)
    {
        int n = energy.Rows;
        var symmetric = SymmetricPart(energy);
        double[] diagonal = [.. Enumerable.Range(0, n).Select(j => Math.Abs(energy[j, j]))];
        double[] sorted = [.. diagonal];
        Array.Sort(sorted);
        double[] scales = [.. diagonal.Select(d => 1 / Math.Sqrt(d + sorted[n / 2]))];
        Orthonormaliser.ScaleBothSides(symmetric, scales);
        var (basis, harmonics) = Split(PivotedCholesky.Factor(symmetric, SmallestPivot), scales);
        TakeOut(harmonics, basis, particularMass);
        return basis;
    }

    /// <summary>An orthonormal basis for the part that a factorisation covered, and a basis for what is left.</summary>
    private static (Matrix Covered, Matrix Left) Split(PivotedCholesky factors, double[] scales)
    {
        int n = scales.Length, rank = factors.Rank;
        var inverse = Triangular.InvertUpper(factors.R.ColumnRange(0, rank));
        var left = new Matrix(n, n - rank);
        Dense.Multiply(inverse, factors.R.ColumnRange(rank, n - rank), left.RowRange(0, rank), alpha: -1);
        Matrix.Identity(n - rank).CopyTo(left.RowRange(rank, n - rank));
        return (Orthonormaliser.Unpermute(inverse, factors.Order, scales), Orthonormaliser.Unpermute(left, factors.Order, scales));
    }

    // The projection is in the true L2 product of the particular solutions, in which a smooth solution has almost nothing
    // along a rough direction. One in the noisy energy would leave the noise in the functions that are kept.
    private static void TakeOut(Matrix unwanted, Matrix basis, Matrix mass)
    {
        if (unwanted.Columns == 0)
            return;
        unwanted = Dense.Product(unwanted, Orthonormaliser.Of(unwanted, 1e-10));
        var tested = Dense.Product(mass, unwanted);
        var components = Dense.Product(tested, basis, transposeA: true);
        Lu.Factor(Dense.Product(tested, unwanted, transposeA: true)).Solve(components);
        Dense.Multiply(unwanted, components, basis, alpha: -1, beta: 1);
    }

    private static int[] NearlySymmetric(Matrix energy)
    {
        int n = energy.Rows;
        var asymmetry = energy.Transposed();
        double[] squares = new double[n];
        for (int j = 0; j < n; j++)
        {
            Vectors.AddScaled(-1, energy.Column(j), asymmetry.Column(j));
            squares[j] = Vectors.Dot(asymmetry.Column(j), asymmetry.Column(j)) / 4;
        }

        while (squares.Max() is var worst && worst > LargestAsymmetry * LargestAsymmetry)
        {
            int dropped = Array.IndexOf(squares, worst);
            for (int j = 0; j < n; j++)
                squares[j] -= asymmetry[j, dropped] * asymmetry[j, dropped] / 4;
            squares[dropped] = double.NegativeInfinity;
        }

        return [.. Enumerable.Range(0, n).Where(j => double.IsFinite(squares[j]))];
    }

    private static Matrix SymmetricPart(Matrix square)
    {
        var result = square.Transposed();
        for (int j = 0; j < square.Columns; j++)
        {
            Vectors.AddScaled(1, square.Column(j), result.Column(j));
            Vectors.Scale(0.5, result.Column(j));
        }

        return result;
    }
}
