using System.Collections.Concurrent;
using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Elements;

/// <summary>Calculus on the polynomial through the values at the Gauss nodes of [-1, 1].</summary>
internal sealed class PanelRule
{
    private static readonly ConcurrentDictionary<int, PanelRule> Rules = new();

    private PanelRule(int order)
    {
        var gauss = GaussRule.Legendre(order);
        (Nodes, Weights) = (gauss.Nodes, gauss.Weights);
        ToLegendre = new Matrix(order, order);
        var integrals = new Matrix(order, order);
        var slopes = new Matrix(order, order);
        Span<double> legendre = stackalloc double[order + 1];
        for (int j = 0; j < order; j++)
        {
            double x = Nodes[j];
            Legendre(x, legendre);
            for (int k = 0; k < order; k++)
            {
                ToLegendre[k, j] = (k + 0.5) * Weights[j] * legendre[k];
                integrals[j, k] = k == 0 ? x + 1 : (legendre[k + 1] - legendre[k - 1]) / ((2 * k) + 1);
                slopes[j, k] = k == 0 ? 0 : Weights[j] * k * ((x * legendre[k]) - legendre[k - 1]) / ((x * x) - 1);
            }
        }

        Increments = Dense.Product(slopes, ToLegendre);
        Accumulation = Dense.Product(integrals, ToLegendre);
        for (int k = 0; k < order; k++)
            Vectors.Scale(1 / Weights[k], Accumulation.Column(k));
        (AtStart, AtEnd) = (Cardinals(-1), Cardinals(1));
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>From nodal values to Legendre coefficients.</summary>
    public Matrix ToLegendre { get; }

    /// <summary>From nodal values to their derivatives times the Gauss weights.</summary>
    public Matrix Increments { get; }

    /// <summary>From a function's nodal values times the Gauss weights to its integral from -1 to each node.</summary>
    public Matrix Accumulation { get; }

    public double[] AtStart { get; }

    public double[] AtEnd { get; }

    public static PanelRule Of(int order) => Rules.GetOrAdd(order, static n => new PanelRule(n));

    /// <summary>The weights that interpolate nodal values at x.</summary>
    private double[] Cardinals(double x)
    {
        Span<double> legendre = stackalloc double[Nodes.Length];
        Legendre(x, legendre);
        double[] cardinals = new double[Nodes.Length];
        for (int j = 0; j < cardinals.Length; j++)
            cardinals[j] = Vectors.Dot(ToLegendre.Column(j), legendre);
        return cardinals;
    }

    private static void Legendre(double x, Span<double> values)
    {
        for (int k = 0; k < values.Length; k++)
            values[k] = k == 0 ? 1 : k == 1 ? x : ((((2 * k) - 1) * x * values[k - 1]) - ((k - 1) * values[k - 2])) / k;
    }
}
