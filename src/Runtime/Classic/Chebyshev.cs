using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Classic;

/// <summary>The shifted Chebyshev polynomials T_0 to T_K on [0, L]. An expansion is a row of coefficients.</summary>
internal sealed class Chebyshev(int degree, double length)
{
    public int Count => degree + 1;

    public double Length => length;

    /// <summary>Writes the derivative of this order of every polynomial at a time.</summary>
    public void Evaluate(double t, int derivative, Span<double> values)
    {
        double x = (2 * t / length) - 1;
        Span<double> lower = stackalloc double[Count];
        for (int k = 0; k <= derivative; k++)
        {
            // The k-th derivative of T(i + 1) = 2 x T(i) - T(i - 1), where T(1) = x T(0).
            values[0] = k == 0 ? 1 : 0;
            for (int i = 0; i < degree; i++)
            {
                double product = (x * values[i]) + (2 * k / length * lower[i]);
                values[i + 1] = i == 0 ? product : (2 * product) - values[i - 1];
            }

            values[..Count].CopyTo(lower);
        }
    }

    /// <summary>A column of the polynomials' values for each time.</summary>
    public Matrix At(IReadOnlyList<double> times)
    {
        var values = Matrix.Uninitialized(Count, times.Count);
        for (int j = 0; j < times.Count; j++)
            Evaluate(times[j], 0, values.Column(j));
        return values;
    }

    /// <summary>The expansions of some functions of time, by a rule that crowds toward t = 0, where data is often not smooth.</summary>
    public Matrix Expand(int functions, Action<double, Span<double>> sample)
    {
        var rule = GaussRule.Legendre((4 * degree) + 48);
        Matrix samples = new(functions, rule.Nodes.Length), weights = Matrix.Uninitialized(Count, rule.Nodes.Length);
        for (int q = 0; q < rule.Nodes.Length; q++)
        {
            // The Chebyshev weight is uniform in the angle, which here is pi s^2.
            double s = (1 + rule.Nodes[q]) / 2, t = length * Math.Pow(double.SinPi(s * s / 2), 2);
            sample(t, samples.Column(q));
            WriteProjection(t, Math.PI * s * rule.Weights[q], weights.Column(q));
        }

        return Dense.Product(samples, weights, transposeB: true);
    }

    /// <summary>
    /// The polynomials that match some functions at the extrema of T_K, and so at both ends. The start is read just after 0.
    /// </summary>
    public Matrix Interpolate(int functions, Action<double, Span<double>> sample)
    {
        Matrix samples = new(functions, Count), weights = Matrix.Uninitialized(Count, Count);
        for (int q = 0; q < Count; q++)
        {
            double t = length * Math.Max(1e-100, Math.Pow(double.SinPi(q / (2.0 * degree)), 2));
            sample(t, samples.Column(q));
            WriteProjection(t, Math.PI / degree / (q == 0 || q == degree ? 2 : 1), weights.Column(q));
            weights[degree, q] /= 2;
        }

        return Dense.Product(samples, weights, transposeB: true);
    }

    /// <summary>
    /// The Caputo operational matrix: row i expands the derivative of T_i. The paper's alternating sum for it loses every digit by K = 24.
    /// That derivative is t^(m - order) times a polynomial, with m = ceil(order), so two Gauss-Jacobi rules give the same entries exactly.
    /// </summary>
    public Matrix OperationalMatrix(double order)
    {
        int whole = (int)Math.Ceiling(order);
        double rest = whole - order;
        var outer = GaussRule.Jacobi(Count, -0.5, rest - 0.5);
        Matrix polynomials = new(Count, Count), weights = Matrix.Uninitialized(Count, Count);
        for (int q = 0; q < Count; q++)
        {
            double t = length * (1 + outer.Nodes[q]) / 2;
            WriteSmoothFactor(t, whole, rest, polynomials.Column(q));
            WriteProjection(t, Math.Pow(length / 2, rest) * outer.Weights[q], weights.Column(q));
        }

        return Dense.Product(polynomials, weights, transposeB: true);
    }

    /// <summary>The inner products of every polynomial with each of the first few.</summary>
    public Matrix InnerProducts(TauWeight weight, int tests)
    {
        static double Integral(int k) => k % 2 == 0 ? 1.0 / (1 - (k * k)) : 0;
        var products = new Matrix(Count, tests);
        for (int j = 0; j < tests; j++)
        {
            for (int i = 0; i < Count; i++)
            {
                products[i, j] = weight == TauWeight.Uniform
                    ? length * (Integral(i + j) + Integral(i - j)) / 2
                    : i == j ? SquaredNorm(j) : 0;
            }
        }

        return products;
    }

    private static double SquaredNorm(int j) => j == 0 ? Math.PI : Math.PI / 2;

    private void WriteProjection(double t, double weight, Span<double> column)
    {
        Evaluate(t, 0, column);
        for (int j = 0; j < Count; j++)
            column[j] *= weight / SquaredNorm(j);
    }

    /// <summary>The fractional integral of order <paramref name="rest"/> of each polynomial's whole derivative, over t^rest.</summary>
    private void WriteSmoothFactor(double t, int whole, double rest, Span<double> sums)
    {
        if (rest == 0)
        {
            Evaluate(t, whole, sums);
            return;
        }

        var inner = GaussRule.Jacobi((degree / 2) + 1, rest - 1, 0);
        double scale = GammaFunction.Reciprocal(1 + (rest - 1)) / Math.Pow(2, rest);
        Span<double> values = stackalloc double[Count];
        for (int p = 0; p < inner.Nodes.Length; p++)
        {
            Evaluate(t * (1 + inner.Nodes[p]) / 2, whole, values);
            Vectors.AddScaled(scale * inner.Weights[p], values, sums);
        }
    }
}
