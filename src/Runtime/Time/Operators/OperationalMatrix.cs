using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Time.Operators;

/// <summary>The Galerkin matrix P(nu) of the Riemann-Liouville derivative on the Legendre polynomials of [0, 1].</summary>
internal static class OperationalMatrix
{
    /// <summary>Column j holds the coefficients of the derivative of P_j. The order is in (0, 1]; 1 gives the upwind derivative.</summary>
    public static Matrix Of(double order, int size) => order == 1 ? Upwind(size) : Fractional(1 - order, size);

    private static Matrix Upwind(int size)
    {
        var matrix = new Matrix(size, size);
        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i < size; i++)
                matrix[i, j] = ((2 * i) + 1) * (i > j && (i + j) % 2 == 1 ? -1 : 1);
        }

        return matrix;
    }

    // By parts, entry (i, j) is (2i + 1) (I^mu P_j (1) - integral of P_i' I^mu P_j), and
    // I^mu P_j = j! / Gamma(j + 1 + mu) t^mu P_j^(-mu, mu), so Gauss-Jacobi with the weight t^mu is exact.
    private static Matrix Fractional(double mu, int size)
    {
        var rule = GaussRule.Jacobi(size, 0, mu);
        var matrix = new Matrix(size, size);
        double[] legendre = new double[size], slopes = new double[size], integrals = new double[size];
        double gamma = GammaFunction.Value(1 + mu);
        Integrals(mu, gamma, 1, integrals);
        for (int j = 0; j < size; j++)
            matrix.Column(j).Fill(integrals[j]);
        for (int q = 0; q < size; q++)
        {
            WindowBasis.Legendre(rule.Nodes[q], legendre);
            for (int i = 1; i < size; i++)
                slopes[i] = (((2 * i) - 1) * legendre[i - 1]) + (i > 1 ? slopes[i - 2] : 0);
            Integrals(mu, gamma, rule.Nodes[q], integrals);
            double weight = rule.Weights[q] * Math.Pow(2, -mu);
            for (int j = 0; j < size; j++)
                Vectors.AddScaled(-weight * integrals[j], slopes, matrix.Column(j));
        }

        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i < size; i++)
                matrix[i, j] *= (2 * i) + 1;
        }

        return matrix;
    }

    /// <summary>I^mu P_j over t^mu, at x = 2t - 1.</summary>
    private static void Integrals(double mu, double gamma, double x, double[] values)
    {
        double current = 1, next = x - mu, factor = 1 / gamma;
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = factor * current;
            int n = j + 1;
            factor *= n / (n + mu);
            (current, next) = (next, ((((2 * n) + 1) * x * next) - ((n - mu) * (n + mu) / n * current)) / (n + 1));
        }
    }
}
