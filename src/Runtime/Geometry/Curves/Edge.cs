using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Curves;

/// <summary>A smooth stretch of the rim in frame coordinates, for s in [0, 1], with the domain on its left.</summary>
internal abstract class Edge
{
    /// <summary>The index of its boundary condition.</summary>
    public abstract int Condition { get; }

    public abstract bool IsStraight { get; }

    /// <summary>
    /// Parameters from 0 to 1 between which the edge is gentle: it turns by at most about 90 degrees, at a fairly even speed.
    /// </summary>
    public abstract IReadOnlyList<double> Knots { get; }

    public abstract Complex Start { get; }

    /// <summary>Exactly the next edge's <see cref="Start"/>.</summary>
    public abstract Complex End { get; }

    /// <summary>The edge in pieces so short that each is nearly straight and hides no feature.</summary>
    public abstract IReadOnlyList<Chord> Chords { get; }

    /// <summary>The rounding error of a position.</summary>
    public virtual double Noise => 4 * Planar.Epsilon;

    public abstract Complex Position(double s);

    /// <summary>
    /// The derivative of <see cref="Position"/>. It is finite and not zero, even at an end where the formula's own is neither.
    /// </summary>
    public abstract Complex Tangent(double s);

    public abstract Edge Reversed();

    public abstract Edge Transformed(Affine map);

    /// <summary>The edge with its ends moved slightly.</summary>
    public abstract Edge Between(Complex start, Complex end);
}

/// <summary>Edges end to end. A smooth closed curve is one edge.</summary>
/// <param name="Edges">Anticlockwise for the outer rim, clockwise for a hole.</param>
/// <param name="Core">For a hole, a point deep inside it.</param>
internal sealed record Loop(IReadOnlyList<Edge> Edges, Complex Core);
