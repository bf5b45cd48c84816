using System.Numerics;
using FracBem.Classic;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Tests.LinearAlgebra;

namespace FracBem.Tests.Classic;

public class ChebyshevTests
{
    [Theory]
    [InlineData(12, 1, 2)]
    [InlineData(80, 1, 100)]
    [InlineData(80, 3, 4)]
    [InlineData(80, 999, 1000)]
    [InlineData(80, 19, 10)]
    [InlineData(80, 8, 3)]
    public void The_operational_matrix_matches_the_closed_form_in_extended_precision(int degree, int numerator, int denominator)
    {
        const double Length = 1.5;
        var matrix = new Chebyshev(degree, Length).OperationalMatrix((double)numerator / denominator);
        for (int i = 0; i <= degree; i++)
        {
            double[] row = [.. Enumerable.Range(0, degree + 1).Select(j => ClosedForm(i, j, numerator, denominator, Length))];
            double largest = Vectors.MaxAbs(row);
            for (int j = 0; j <= degree; j++)
                Assert.Equal(row[j], matrix[i, j], 1e-12 * largest);
        }
    }

    [Fact]
    public void Whole_orders_are_powers_of_the_first_derivative()
    {
        var basis = new Chebyshev(80, 2);
        var first = basis.OperationalMatrix(1).ToOracle();
        Samples.AssertClose(first.MapIndexed((i, j, _) => i > j && (i - j) % 2 == 1 ? (j == 0 ? i : 2 * i) : 0.0), first, 1e-10);
        Samples.AssertClose(first * first, basis.OperationalMatrix(2).ToOracle(), 1e-6);
    }

    [Fact]
    public void A_smooth_function_is_expanded_to_rounding_level()
    {
        var basis = new Chebyshev(30, 3);
        var values = Dense.Product(basis.Expand(1, (t, column) => column[0] = Math.Sin(2 * t)), basis.At([0, 1, 3]));
        Assert.All(values.Data.Zip([0, Math.Sin(2), Math.Sin(6)]), pair => Assert.Equal(pair.Second, pair.First, 1e-13));
    }

    [Fact]
    public void Interpolation_keeps_both_ends_of_a_singular_start()
    {
        var basis = new Chebyshev(7, 4);
        var values = Dense.Product(basis.Interpolate(1, (t, column) => column[0] = 1 + Math.Sqrt(t)), basis.At([0, 4]));
        Assert.Equal(1, values[0, 0], 1e-14);
        Assert.Equal(3, values[0, 1], 1e-14);
    }

    /// <summary>
    /// The paper's S(i, j) for the order p / q. Each term is a rational multiple of the first term of S(m, 0), so the alternating sum
    /// is taken in fixed point with 600 bits.
    /// </summary>
    private static double ClosedForm(int i, int j, int p, int q, double length)
    {
        const int Bits = 600;
        int m = (p + q - 1) / q;
        double order = (double)p / q;
        if (i < m)
            return 0;

        var term = BigInteger.One << Bits;
        for (int k = i - m + 1; k < i + m; k++)
            term *= k;
        for (int k = 0; k < j; k++)
            term = term * (((m - k) * q) - p) / (((m + k + 1) * q) - p);

        var sum = BigInteger.Zero;
        for (int lambda = m; lambda <= i; lambda++)
        {
            sum += (i - lambda) % 2 == 0 ? term : -term;
            term = term * (i + lambda) * (i - lambda) * ((((2 * lambda) + 1) * q) - (2 * p)) * q
                / ((BigInteger)((2 * lambda) + 1) * (((lambda - j + 1) * q) - p) * (((lambda + j + 1) * q) - p));
        }

        double first = Special.Gamma(m - order + 0.5) / (Special.Gamma(m + 0.5) * Math.Pow(Special.Gamma(m - order + 1), 2));
        return (j == 0 ? 1 : 2) * i * first * Math.ScaleB((double)sum, -Bits) / Math.Pow(length, order);
    }
}
