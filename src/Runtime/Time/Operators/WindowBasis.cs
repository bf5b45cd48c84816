using System.Collections.Concurrent;
using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Time.Operators;

/// <summary>
/// Where to sample, as fractions of a window, with quadrature weights that sum to 1.
/// Samples times <c>Projector</c> are Legendre coefficients, and coefficients times <c>Values</c> are samples.
/// </summary>
internal sealed record SamplingRule(double[] Fractions, double[] Weights, Matrix Values, Matrix Projector)
{
    /// <summary>Coefficients times this matrix are those of the series divided by a function with these samples.</summary>
    public Matrix Division(double[] divisors)
    {
        var values = Values.Clone();
        for (int q = 0; q < divisors.Length; q++)
            Vectors.Scale(1 / divisors[q], values.Column(q));
        return Dense.Product(values, Projector);
    }
}

/// <summary>The Legendre polynomials up to one degree on a window, and the rules that project onto them.</summary>
internal sealed class WindowBasis
{
    private static readonly ConcurrentDictionary<int, WindowBasis> Known = new();

    private WindowBasis(int degree) => Degree = degree;

    public int Degree { get; }

    public int Size => Degree + 1;

    /// <summary>The fewest points that are exact for linear terms.</summary>
    public SamplingRule Gauss => field ??= GaussPoints();

    /// <summary>Reaches both ends, so that a jump in the data cannot hide between two windows.</summary>
    public SamplingRule Lobatto => field ??= LobattoPoints(Size + 4);

    /// <summary>The tanh-sinh rule, which integrates powers down to t^-0.9 at the start of the window.</summary>
    public SamplingRule Graded => field ??= GradedPoints();

    public static WindowBasis Of(int degree) => Known.GetOrAdd(degree, k => new WindowBasis(k));

    public static void Legendre(double x, Span<double> values)
    {
        double previous = 0, current = 1;
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = current;
            (previous, current) = (current, ((((2 * j) + 1) * x * current) - (j * previous)) / (j + 1));
        }
    }

    /// <summary>
    /// Writes the likely error in the mean of a series that a Gauss or Lobatto rule gave, which is the size of its coefficients at twice
    /// the degree; or 0, if a third of the series is enough for them to fall by the given factor.
    /// </summary>
    public static void EstimateAliasing(Matrix series, double smoothFall, bool isSingular, Span<double> defect)
    {
        defect.Clear();

        // Near an end of the window, a jump makes several coefficients in a row small by chance.
        int size = series.Columns, width = size / 3;
        double tail = Blocks.MaxAbs(series.ColumnRange(size - width, width));
        double fall = tail / Blocks.MaxAbs(series.ColumnRange(size - (2 * width), width));
        if (!(fall > smoothFall))
            return;
        int largest = size - 1;
        while (Vectors.MaxAbs(series.Column(largest)) < tail)
            largest--;

        // Coefficients fall as a power of the degree on a window that starts at a singularity, and geometrically otherwise.
        double further = Math.Max(8 * Math.Pow(fall, 4), isSingular ? 2 * fall * fall : 0);
        Vectors.AddScaled(Math.Min(1, further) / size, series.Column(largest), defect);
    }

    private SamplingRule GaussPoints()
    {
        var gauss = GaussRule.Legendre(Size);
        return Rule(Size, i => ((gauss.Nodes[i] + 1) / 2, gauss.Weights[i] / 2));
    }

    private SamplingRule LobattoPoints(int count)
    {
        var inner = GaussRule.Jacobi(count - 2, 1, 1);
        return Rule(count, i =>
        {
            if (i == 0 || i == count - 1)
                return (i == 0 ? 0 : 1, 1.0 / (count * (count - 1)));
            double x = inner.Nodes[i - 1];
            return ((x + 1) / 2, inner.Weights[i - 1] / (2 * (1 - x) * (1 + x)));
        });
    }

    private SamplingRule GradedPoints()
    {
        // From 1e-100 to 1 - 1e-16, at a spacing that resolves products of two basis polynomials in mid-window.
        const double First = -5, Last = 3.15;
        double step = 2.0 / (Degree + 20);
        return Rule((int)((Last - First) / step) + 1, i =>
        {
            double u = Last - (i * step), odds = Math.Exp(Math.PI * Math.Sinh(u));
            return (odds / (1 + odds), step * Math.PI * Math.Cosh(u) * odds / ((1 + odds) * (1 + odds)));
        });
    }

    private SamplingRule Rule(int count, Func<int, (double Fraction, double Weight)> point)
    {
        var rule = new SamplingRule(new double[count], new double[count], new Matrix(Size, count), new Matrix(count, Size));
        for (int i = 0; i < count; i++)
        {
            (rule.Fractions[i], rule.Weights[i]) = point(i);
            Legendre((2 * rule.Fractions[i]) - 1, rule.Values.Column(i));
            for (int j = 0; j < Size; j++)
                rule.Projector[i, j] = ((2 * j) + 1) * rule.Weights[i] * rule.Values[j, i];
        }

        return rule;
    }
}
