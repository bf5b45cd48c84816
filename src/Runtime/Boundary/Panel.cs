using System.Numerics;
using FracBem.Geometry;

namespace FracBem.Boundary;

/// <summary>A point of the rim where the solution may be singular: a corner, a change of condition or a jump in the data.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Exponent">The solution is expected to be no rougher there than r^Exponent.</param>
/// <param name="Decay">An error made within h of it is felt at a distance r in proportion to (h / r)^Decay.</param>
/// <param name="Strength">1 for a true corner, and less for a slight bend, which passes on little of that error.</param>
internal sealed record Vertex(Complex Position, double Exponent, double Decay, double Strength);

/// <summary>The stretch of an edge between two vertices. A smooth closed loop has none.</summary>
internal sealed record Side(int Loop, Edge Edge, double From, double To, Vertex? Start, Vertex? End);

/// <summary>A discontinuous boundary element on the exact curve, with <paramref name="Order"/> Gauss nodes.</summary>
internal readonly record struct Panel(Side Side, double From, double To, int Order)
{
    public const int SmallestOrder = 4;
    public const int LargestOrder = 20;

    public Vertex? Start => From == Side.From ? Side.Start : null;

    public Vertex? End => To == Side.To ? Side.End : null;

    public double Length => Side.Edge.Tangent(Parameter(0)).Magnitude * (To - From);

    /// <summary>The edge's parameter at x in [-1, 1].</summary>
    public double Parameter(double x) => x < 0 ? From + ((To - From) * (1 + x) / 2) : To - ((To - From) * (1 - x) / 2);

    public Complex Position(double x) => Side.Edge.Position(Parameter(x));

    /// <summary>The part between two values of x.</summary>
    public Panel Part(double from, double to, int order) => new(Side, Parameter(from), Parameter(to), order);
}
