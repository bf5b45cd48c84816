using System.Numerics;
using FracBem.Geometry.Curves;

namespace FracBem.Bem.Elements;

/// <summary>A point of the rim where the solution may be singular: a corner, a change of condition or a jump in the data.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Exponent">The solution is expected to be no rougher there than r^Exponent.</param>
/// <param name="Decay">An error made within h of it is felt at a distance r in proportion to (h / r)^Decay.</param>
/// <param name="Strength">1 for a true corner, and less for a slight bend, which passes on little of that error.</param>
internal sealed record Vertex(Complex Position, double Exponent, double Decay, double Strength)
{
    /// <summary>
    /// The most that nodes may cluster toward it. An oblique condition needs the value at the vertex itself, to a precision
    /// that only graded elements give.
    /// </summary>
    public int StrongestClustering { get; init; } = 3;

    /// <summary>Whether the gradient may be markedly unbounded there.</summary>
    public bool IsSingular => Exponent < 0.95;
}

/// <summary>A stretch of an edge, with the vertex at either end if there is one.</summary>
internal sealed record Side(int Loop, Edge Edge, double From, double To, Vertex? Start, Vertex? End);

/// <summary>A discontinuous boundary element on the exact curve, with <paramref name="Order"/> Gauss nodes.</summary>
internal readonly record struct Panel(Side Side, double From, double To, int Order)
{
    public const int SmallestOrder = 4;
    public const int LargestOrder = 20;

    /// <summary>The nodes cluster toward the start like this power, which smooths a singularity there. 1 is no clustering.</summary>
    public int StartPower { get; init; } = 1;

    public int EndPower { get; init; } = 1;

    public Vertex? Start => From == Side.From ? Side.Start : null;

    public Vertex? End => To == Side.To ? Side.End : null;

    /// <summary>The same stretch with no clustering.</summary>
    public Panel Even => new(Side, From, To, Order);

    public double Length => Side.Edge.Tangent((From + To) / 2).Magnitude * (To - From);

    /// <summary>The edge's parameter at x in [-1, 1].</summary>
    public double Parameter(double x) =>
        x < 0
            ? From + ((To - From) * Clustering((1 + x) / 2, StartPower, EndPower))
            : To - ((To - From) * Clustering((1 - x) / 2, EndPower, StartPower));

    public Complex Position(double x) => Side.Edge.Position(Parameter(x));

    /// <summary>The derivative of <see cref="Position"/>.</summary>
    public Complex Tangent(double x)
    {
        double scale = StartPower * Binomial(StartPower + EndPower - 1, StartPower);
        double slope = scale * Power((1 + x) / 2, StartPower - 1) * Power((1 - x) / 2, EndPower - 1);
        return Side.Edge.Tangent(Parameter(x)) * (slope * (To - From) / 2);
    }

    /// <summary>The part between two places, measured evenly from -1 to 1. It keeps the clustering at any end that it keeps.</summary>
    public Panel Part(double from, double to, int order) => new(Side, Even.Parameter(from), Even.Parameter(to), order)
    {
        StartPower = from == -1 ? StartPower : 1,
        EndPower = to == 1 ? EndPower : 1,
    };

    /// <summary>The polynomial from 0 to 1 that leaves 0 like t^near and reaches 1 like (1 - t)^far.</summary>
    public static double Clustering(double t, int near, int far)
    {
        double sum = 0;
        for (int k = near, degree = near + far - 1; k <= degree; k++)
            sum += Binomial(degree, k) * Power(t, k) * Power(1 - t, degree - k);
        return sum;
    }

    private static double Power(double x, int n) => n == 0 ? 1 : x * Power(x, n - 1);

    private static int Binomial(int n, int k) => k == 0 ? 1 : Binomial(n - 1, k - 1) * n / k;
}
