using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Tests.LinearAlgebra;

public class DenseTests
{
    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Products_of_any_shape_match_the_oracle(int width)
    {
        using var forced = Simd.Force(width);
        var random = new Random(width);
        int[] sizes = [1, 1, 2, 3, 4, 5, 7, 8, 9, 13, 16, 17, 24, 31, 48, 70, 197, 263];
        for (int trial = 0; trial < 250; trial++)
        {
            int[] shape = random.GetItems(sizes, 3);
            int m = shape[0], n = shape[1], k = shape[2];
            bool transposeA = random.Next(2) == 0, transposeB = random.Next(2) == 0;
            Matrix a = transposeA ? random.Block(k, m) : random.Block(m, k), b = transposeB ? random.Block(n, k) : random.Block(k, n);
            var c = random.Block(m, n);
            double beta = random.Next(3) / 2.0;
            var expected = (-1.5 * a.ToOracle(transposeA) * b.ToOracle(transposeB)) + (beta * c.ToOracle());
            if (beta == 0)
                Array.Fill(c.Data, double.NaN);

            Dense.Multiply(a, b, c, -1.5, beta, transposeA, transposeB);

            Samples.AssertClose(expected, c.ToOracle(), 1e-15 * (k + 2));
            Samples.AssertSurroundingsIntact(c);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Gram_adds_a_symmetric_product(int width)
    {
        using var forced = Simd.Force(width);
        var random = new Random(1);
        foreach (var (rows, columns) in new[] { (5, 1), (1, 9), (40, 13), (300, 50), (20, 215) })
        {
            Matrix a = random.Block(rows, columns), c = random.Block(columns, columns);
            Dense.Gram(a, c);
            Dense.Gram(a, c, beta: 2);
            Samples.AssertClose(3 * a.ToOracle(true) * a.ToOracle(), c.ToOracle(), 1e-14 * rows);
            Samples.AssertClose(c.ToOracle(true), c.ToOracle(), 0);
            Samples.AssertSurroundingsIntact(c);
        }
    }

    [Fact]
    public void An_empty_inner_dimension_only_scales()
    {
        var c = Matrix.OfColumn([1, 2]);
        Dense.Multiply(new Matrix(2, 0), new Matrix(0, 1), c, 1, 3);
        Assert.Equal([3, 6], c.Data);
        Assert.Empty(Dense.Product(new Matrix(0, 4), new Matrix(4, 5)).Data);
    }

    [Fact]
    public void Wrong_shapes_and_blocks_outside_their_matrix_are_refused()
    {
        var a = new Matrix(4, 4);
        Assert.Throws<ArgumentException>(() => Dense.Product(a, new Matrix(3, 4)));
        Assert.Throws<ArgumentException>(() => Dense.Product(a.Block(0, 1, 4, 4), a));
    }

    [Theory]
    [InlineData(301, 203, 277, false)]
    [InlineData(30, 900, 300, false)]
    [InlineData(901, 1, 700, false)]
    [InlineData(901, 1, 700, true)]
    [InlineData(700, 11, 600, true)]
    public void Threads_do_not_change_a_single_bit(int m, int n, int k, bool transposeA)
    {
        var random = new Random(2);
        Matrix a = transposeA ? random.Block(k, m) : random.Block(m, k), b = random.Block(k, n);
        var shared = Dense.Product(a, b, transposeA);
        using (Parallelism.Suppress())
            Assert.Equal(Dense.Product(a, b, transposeA).Data, shared.Data);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Vector_operations_match_plain_loops_at_every_length(int width)
    {
        using var forced = Simd.Force(width);
        var random = new Random(3);
        for (int length = 0; length < 70; length++)
        {
            var block = random.Block(length, 3);
            double[] x = block.Column(0).ToArray(), y = block.Column(1).ToArray();
            Assert.Equal(x.Zip(y, (p, q) => p * q).Sum(), Vectors.Dot(block.Column(0), block.Column(1)), 1e-14);
            Assert.Equal(x.Select(Math.Abs).DefaultIfEmpty().Max(), Vectors.MaxAbs(block.Column(0)));

            var z = block.Column(2);
            Vectors.Multiply(x, y, z);
            Vectors.Scale(3, z);
            Vectors.AddScaled(2, x, z);
            Vectors.MultiplyAdd(y, y, z);
            for (int i = 0; i < length; i++)
            {
                Assert.Equal((3 * x[i] * y[i]) + (2 * x[i]) + (y[i] * y[i]), z[i], 1e-14);
                Assert.True(double.IsNaN(Vectors.MaxAbs([.. x[..i], double.NaN, .. x[i..]])));
            }

            Samples.AssertSurroundingsIntact(block);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_norm_survives_extreme_scales(double scale) => Assert.Equal(5, Vectors.Norm([3 * scale, -4 * scale]) / scale, 1e-14);
}
