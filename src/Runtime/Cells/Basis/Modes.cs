using System.Collections.Concurrent;
using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Basis;

/// <summary>
/// The polynomials along one axis of a cell, on [0, 1]: 1, 2s - 1, and then integrals of Legendre's, which vanish at both ends and have
/// orthonormal derivatives. The constant is a mode of its own, so a stiff or very thin cell does not amplify the rounding of u.
/// </summary>
internal sealed class Modes
{
    /// <summary>Stand in for a count of Gauss points, to ask for one end of the axis.</summary>
    public const int LowEnd = -1, HighEnd = -2;

    private static readonly ConcurrentDictionary<(int, int), Modes> Known = new();
    private readonly Matrix[] _tables, _products = new Matrix[4];

    private Modes(int degree, int points)
    {
        Nodes = points > 0 ? Array.ConvertAll(GaussRule.Legendre(points).Nodes, x => (1 + x) / 2) : [points == LowEnd ? 0 : 1];
        Weights = points > 0 ? Array.ConvertAll(GaussRule.Legendre(points).Weights, weight => weight / 2) : [1];
        Size = degree + 1;
        Matrix[] transposed = [new(Size, Count), new(Size, Count)];
        for (int q = 0; q < Count; q++)
        {
            for (int order = 0; order < 2; order++)
                At(Nodes[q], order, transposed[order].Column(q));
        }
        _tables = Array.ConvertAll(transposed, table => table.Transposed());
        for (int pair = 0; pair < 4; pair++)
        {
            _products[pair] = new Matrix(Size * Size, Count);
            for (int k = 0; k < Size * Size * Count; k++)
            {
                _products[pair].Data[k] =
                    _tables[pair / 2][k / Size / Size, k % Size] * _tables[pair % 2][k / Size / Size, k / Size % Size];
            }
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The number of modes.</summary>
    public int Size { get; }

    /// <summary>The number of nodes.</summary>
    public int Count => Nodes.Length;

    public static double MeanSquare(int mode) => mode < 2 ? 1.0 / ((2 * mode) + 1) : 0.5 / (((2 * mode) + 1) * ((2 * mode) - 3));

    public static Modes Of(int degree, int points) => Known.GetOrAdd((degree, points), key => new Modes(key.Item1, key.Item2));

    /// <summary>The modes at a place, or their first or second derivatives.</summary>
    public static void At(double s, int order, Span<double> values)
    {
        double x = (2 * s) - 1, before = 1, legendre = x, slopeBefore = 0, slope = 1;
        (values[0], values[1]) = order switch { 0 => (1, x), 1 => (0, 2), _ => (0, 0.0) };
        for (int k = 2; k < values.Length; k++)
        {
            double norm = Math.Sqrt((2 * k) - 1);
            values[k] = norm * order switch { 0 => 2 * s * (s - 1) * slope / (k * (k - 1)), 1 => legendre, _ => 2 * slope };
            (slopeBefore, slope) = (slope, slopeBefore + (((2 * k) - 1) * legendre));
            (before, legendre) = (legendre, ((((2 * k) - 1) * x * legendre) - ((k - 1) * before)) / k);
        }
    }

    /// <summary>So many modes of a part of an axis, in rows, for so many of a stretch that holds it, in columns.</summary>
    public static Matrix Restriction(Extent whole, Extent part, int wholeSize, int partSize)
    {
        double Place(Int128 at) => (double)(at - whole.From) / (double)(whole.To - whole.From);
        return Restriction(Place(part.From), Place(part.To), wholeSize, partSize);
    }

    /// <summary>The same for the part between two places, which may run backward.</summary>
    public static Matrix Restriction(double from, double to, int wholeSize, int partSize)
    {
        var own = Of(partSize - 1, Math.Max(wholeSize, partSize));
        Matrix slopes = new(wholeSize, own.Count), ends = new(wholeSize, 2);
        for (int q = 0; q < own.Count; q++)
        {
            At(double.Lerp(from, to, own.Nodes[q]), 1, slopes.Column(q));
            Vectors.Scale((to - from) * own.Weights[q], slopes.Column(q));
        }

        var restriction = Dense.Product(own.Table(derivative: true), slopes, transposeA: true, transposeB: true);
        At(from, 0, ends.Column(0));
        At(to, 0, ends.Column(1));
        for (int k = 0; k < wholeSize; k++)
            (restriction[0, k], restriction[1, k]) = ((ends[k, 1] + ends[k, 0]) / 2, (ends[k, 1] - ends[k, 0]) / 2);
        return restriction;
    }

    /// <summary>A row for each node and a column for each mode: the values, or else the derivatives.</summary>
    public Matrix Table(bool derivative) => _tables[derivative ? 1 : 0];

    /// <summary>A column for each node, and a row for each pair of a test and a trial mode, the former running fastest.</summary>
    public Matrix Products(bool testDerivative, bool trialDerivative) => _products[(testDerivative ? 2 : 0) + (trialDerivative ? 1 : 0)];
}
