using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Features.State;

/// <summary>
/// Chebyshev series on a window of time, through its two ends and the Gauss points at which the solver evaluated the terms. With the
/// ends they join up, so no value falls in the small jump that the solution makes between two windows.
/// </summary>
internal sealed class WindowSeries
{
    private readonly Matrix _fromSamples;
    private readonly Matrix[] _toHalves;

    public WindowSeries(int degree)
    {
        double[] nodes = [-1, .. GaussRule.Legendre(degree + 1).Nodes.Order(), 1];
        Fractions = Array.ConvertAll(nodes, x => (1 + x) / 2);
        double Cardinal(int j, double x) =>
            nodes.Where((_, i) => i != j).Aggregate(1.0, (all, node) => all * (x - node) / (nodes[j] - node));
        _fromSamples = Expansions(Cardinal);
        _toHalves = [Expansions((j, x) => Polynomial(j, (x - 1) / 2)), Expansions((j, x) => Polynomial(j, (x + 1) / 2))];
    }

    /// <summary>Where in a window the samples are.</summary>
    public double[] Fractions { get; }

    public int Length => Fractions.Length;

    /// <summary>The value at a fraction of the window, by Clenshaw's recurrence.</summary>
    public static double At(ReadOnlySpan<double> series, double fraction)
    {
        double x = (2 * fraction) - 1, next = 0, after = 0;
        for (int k = series.Length - 1; k > 0; k--)
            (next, after) = (series[k] + (2 * x * next) - after, next);
        return series[0] + (x * next) - after;
    }

    public void Fit(ReadOnlySpan<double> samples, Span<double> series) => Apply(_fromSamples, samples, samples[0], series);

    /// <summary>Writes the series on the earlier half of its interval (0) or the later (1).</summary>
    public void Restrict(ReadOnlySpan<double> series, int half, Span<double> result) => Apply(_toHalves[half], series, 0, result);

    private static double Polynomial(int degree, double x) => Math.Cos(degree * Math.Acos(x));

    // The first entry gives a constant, which is kept apart so that its rounding does not reach the other coefficients.
    private static void Apply(Matrix map, ReadOnlySpan<double> given, double level, Span<double> result)
    {
        result.Clear();
        for (int j = 1; j < given.Length; j++)
            Vectors.AddScaled(given[j] - level, map.Column(j), result);
        result[0] += given[0];
    }

    /// <summary>A column of coefficients for each of some polynomials.</summary>
    private Matrix Expansions(Func<int, double, double> polynomial)
    {
        var map = new Matrix(Length, Length);
        for (int q = 0; q < Length; q++)
        {
            double angle = Math.PI * (q + 0.5) / Length;
            for (int j = 0; j < Length; j++)
            {
                double value = polynomial(j, Math.Cos(angle));
                for (int k = 0; k < Length; k++)
                    map[k, j] += (k == 0 ? 1 : 2) * value * Math.Cos(k * angle) / Length;
            }
        }

        return map;
    }
}
