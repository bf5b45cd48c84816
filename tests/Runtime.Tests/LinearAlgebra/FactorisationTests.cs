using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Solvers;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace FracBem.Tests.LinearAlgebra;

public class FactorisationTests
{
    public static TheoryData<int, int> Sizes =>
        new() { { 1, 512 }, { 2, 512 }, { 3, 256 }, { 9, 128 }, { 33, 512 }, { 70, 128 }, { 101, 256 }, { 210, 512 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Lu_leaves_a_residual_at_rounding_level(int n, int width)
    {
        using var forced = Simd.Force(width);
        var random = new Random(n);
        var a = random.Block(n, n);
        var original = a.ToOracle();
        var lu = Lu.Factor(a);
        Assert.False(lu.IsSingular);
        Samples.AssertSurroundingsIntact(a);
        foreach (int columns in new[] { 1, 5, 75 })
        {
            var b = random.Block(n, columns);
            var sides = b.ToOracle();
            lu.Solve(b);
            Samples.AssertClose(sides, original * b.ToOracle(), 1e-15 * n * Vectors.MaxAbs(b.Clone().Data));
            Samples.AssertSurroundingsIntact(b);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Lu_reports_a_bad_column(double value)
    {
        var a = new Random(1).Block(20, 20);
        a.Column(11).Fill(value);
        var lu = Lu.Factor(a);
        Assert.True(lu.IsSingular);
        Assert.Equal(0, lu.PivotRatio);
    }

    [Fact]
    public void Empty_matrices_factor()
    {
        Assert.False(Lu.Factor(new Matrix(0, 0)).IsSingular);
        Assert.Equal(0, PivotedCholesky.Factor(new Matrix(0, 0), 0).Rank);
        Assert.Equal(0, PivotedCholesky.Factor(new Matrix(3, 3), 0).Rank);
        Assert.Empty(Eigenvalues.Of(new Matrix(0, 0)));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Upper_triangles_solve_and_invert(int n, int width)
    {
        using var forced = Simd.Force(width);
        var random = new Random(n);
        Matrix r = random.Block(n, n), b = random.Block(77, n);
        for (int i = 0; i < n; i++)
            r[i, i] += 6;
        Oracle upper = r.ToOracle().UpperTriangle(), sides = b.ToOracle();
        Triangular.SolveUpperFromRight(r, b);
        Samples.AssertClose(sides, b.ToOracle() * upper, 1e-14);
        Samples.AssertClose(upper.Inverse(), Triangular.InvertUpper(r).ToOracle(), 1e-14);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(20, 7)]
    [InlineData(64, 64)]
    [InlineData(90, 32)]
    [InlineData(150, 101)]
    public void Pivoted_Cholesky_finds_the_rank(int n, int rank)
    {
        var a = new Random(n).Block(rank, n);
        var gram = a.ToOracle(true) * a.ToOracle();
        var factor = PivotedCholesky.Factor(gram.ToMatrix(), 1e-10);
        var r = factor.R.ToOracle();
        Assert.Equal(rank, factor.Rank);
        Assert.Equal(Enumerable.Range(0, n), factor.Order.Order());
        Assert.Equal(r.Diagonal().OrderDescending(), r.Diagonal());
        Samples.AssertClose(r.UpperTriangle(), r, 0);
        Samples.AssertClose(Oracle.Build.Dense(n, n, (i, j) => gram[factor.Order[i], factor.Order[j]]), r.Transpose() * r, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Hessenberg_and_Schur_forms_are_orthogonal_similarities(int n, int width)
    {
        using var forced = Simd.Force(width);
        var a = new Random(n).Block(n, n);
        var original = a.ToOracle();
        var (h, q) = Hessenberg.Reduce(a);
        AssertSimilar();
        Assert.True(RealSchur.TryReduce(h, q));
        AssertSimilar();
        for (int i = 2; i < n; i++)
            Assert.True(h[i, i - 1] == 0 || h[i - 1, i - 2] == 0);

        void AssertSimilar()
        {
            Samples.AssertClose(original, q.ToOracle() * h.ToOracle() * q.ToOracle(true), 1e-15 * (n + 4));
            Samples.AssertClose(Oracle.Build.DenseIdentity(n), q.ToOracle(true) * q.ToOracle(), 1e-15 * (n + 4));
            Assert.All(
                h.ToOracle().EnumerateIndexed().Where(entry => entry.Item1 > entry.Item2 + 1), entry => Assert.Equal(0, entry.Item3));
        }
    }

    [Fact]
    public void Eigenvalues_match_the_oracle_however_the_matrix_is_scaled()
    {
        var a = new Random(4).Block(40, 40).ToOracle();
        var values = Eigenvalues.Of(a.MapIndexed((i, j, value) => value * Math.Pow(2, i - j)).ToMatrix());
        Assert.All(a.Evd().EigenValues, expected => Assert.Contains(values, value => (value - expected).Magnitude < 1e-11));
    }

    [Fact]
    public void A_cyclic_shift_has_the_roots_of_unity()
    {
        var values = Eigenvalues.Of(Oracle.Build.Dense(12, 12, (i, j) => i == (j + 1) % 12 ? 1 : 0).ToMatrix());
        Assert.Equal(12, values.Select(value => (Math.Round(value.Phase * 6 / Math.PI, 9) + 12) % 12).Distinct().Count(double.IsInteger));
        Assert.All(values, value => Assert.Equal(1, value.Magnitude, 1e-13));
    }
}
