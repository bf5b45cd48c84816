using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Solvers;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace FracBem.Tests.LinearAlgebra;

public class SylvesterSolverTests
{
    [Theory]
    [InlineData(1, 1, 1, 512)]
    [InlineData(2, 2, 1, 512)]
    [InlineData(37, 11, 1, 128)]
    [InlineData(37, 11, 1e-12, 256)]
    [InlineData(64, 11, 1e30, 512)]
    [InlineData(130, 17, 1e3, 512)]
    [InlineData(20, 81, 1, 512)]
    public void A_known_solution_is_recovered(int m, int n, double scale, int width)
    {
        using var forced = Simd.Force(width);
        var random = new Random(m + n);
        Oracle mass = Dominant(random, m), stiffness = Dominant(random, m), p = scale * Dominant(random, n);
        AssertRecovers(mass, stiffness, p, random.Block(m, n).ToOracle(), 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Either_matrix_may_be_singular(bool singularMass)
    {
        var random = new Random(1);
        Oracle mass = Dominant(random, 30), stiffness = Dominant(random, 30);
        (singularMass ? mass : stiffness).ClearColumns(3, 17);
        AssertRecovers(mass, stiffness, Dominant(random, 9), random.Block(30, 9).ToOracle(), 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-24)]
    [InlineData(-1e-24)]
    [InlineData(-1e-12)]
    public void A_nearly_defective_time_matrix_costs_no_accuracy(double corner)
    {
        var random = new Random(2);
        var p = Oracle.Build.Dense(6, 6, (i, j) => i == j ? 2 : j == i + 1 ? 1 : i == j + 1 && j % 2 == 0 ? corner : 0);
        AssertRecovers(Dominant(random, 30), Dominant(random, 30), p, random.Block(30, 6).ToOracle(), 1e-12);
        AssertRecovers(Dominant(random, 30), Dominant(random, 30), p.Transpose(), random.Block(30, 6).ToOracle(), 1e-12);
    }

    [Fact]
    public void Slow_modes_stay_accurate_beside_twelve_decades_of_stiffness()
    {
        const int M = 49;
        var random = new Random(3);
        var grading = Oracle.Build.DenseDiagonal(M, M, i => Math.Pow(10, i / 8.0));
        var x = grading.Inverse() * grading.Inverse() * random.Block(M, 8).ToOracle();
        AssertRecovers(Dominant(random, M), grading * Dominant(random, M) * grading, Dominant(random, 8), x, 1e-12);
    }

    [Fact]
    public void A_singular_pencil_is_reported() => Assert.True(new SylvesterSolver(Matrix.Identity(4), Matrix.Identity(4), -1).IsSingular);

    private static Oracle Dominant(Random random, int n) =>
        (random.Block(n, n).ToOracle() / Math.Sqrt(n)) + (2 * Oracle.Build.DenseIdentity(n));

    private static void AssertRecovers(Oracle mass, Oracle stiffness, Oracle p, Oracle x, double tolerance)
    {
        var f = ((mass * x * p.Transpose()) + (stiffness * x)).ToMatrix();
        var solver = new SylvesterSolver(mass.ToMatrix(), stiffness.ToMatrix(), 0.7);
        Assert.False(solver.IsSingular);
        solver.Prepare(p.ToMatrix()).Solve(f);
        Samples.AssertClose(x, f.ToOracle(), tolerance);
    }
}
