using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Curves;

/// <summary>A stretch of an edge, seen as the straight line between its ends and a bound on how far it strays from that.</summary>
internal readonly struct Chord
{
    /// <summary>The most that one of <see cref="Edge.Chords"/> turns, in radians.</summary>
    public const double MostTurn = 0.4;

    public Chord(Edge edge, double from, double to, Complex start, Complex end)
    {
        (Edge, From, To, Start, End) = (edge, from, to, start, end);
        Middle = edge.Position((from + to) / 2);
        if (edge.IsStraight)
            return;

        // Twice what a circular arc with these end slopes strays, which leaves room for uneven curvature.
        var along = end - start;
        Complex first = edge.Tangent(from), last = edge.Tangent(to);
        double slope = Math.Max(
            Math.Abs(Planar.Cross(along, first)) / Planar.Length(first), Math.Abs(Planar.Cross(along, last)) / Planar.Length(last));
        Sag = Math.Max(double.IsFinite(slope) ? slope / 2 : 0, 2 * Planar.DistanceToSegment(Middle, start, end));
    }

    public Edge Edge { get; }

    public double From { get; }

    public double To { get; }

    public Complex Start { get; }

    public Complex Middle { get; }

    public Complex End { get; }

    public double Sag { get; }

    public double Length => Planar.Length(End - Start);

    public Box Box => Box.Empty.With(Start).With(End).Grown(Sag);

    public bool CanBeHalved => To - From > 8 * Planar.Epsilon;

    public Chord FirstHalf => new(Edge, From, (From + To) / 2, Start, Middle);

    public Chord SecondHalf => new(Edge, (From + To) / 2, To, Middle, End);

    /// <summary>The chords between these parameters, halved where the edge turns too much.</summary>
    public static List<Chord> Along(Edge edge, IReadOnlyList<double> parameters)
    {
        var chords = new List<Chord>();
        void Add(Chord chord)
        {
            if (chord.To - chord.From > 1e-8 && Math.Abs(Planar.Turn(edge.Tangent(chord.From), edge.Tangent(chord.To))) > MostTurn)
            {
                Add(chord.FirstHalf);
                Add(chord.SecondHalf);
            }
            else
            {
                chords.Add(chord);
            }
        }

        for (int i = 1; i < parameters.Count; i++)
            Add(new Chord(edge, parameters[i - 1], parameters[i], i == 1 ? edge.Start : chords[^1].End, edge.Position(parameters[i])));
        return chords;
    }

    /// <summary>The edge's parameter at a fraction of this stretch.</summary>
    public double Parameter(double fraction) => fraction == 1 ? To : From + (fraction * (To - From));

    /// <summary>The parameter of the edge's nearest point to z, within this stretch, and its distance.</summary>
    public (double Parameter, double Distance) Nearest(Complex z)
    {
        var edge = Edge;
        if (edge.IsStraight)
            return (Parameter(Planar.Project(z, Start, End)), Planar.DistanceToSegment(z, Start, End));
        double toStart = Planar.Length(z - Start), toEnd = Planar.Length(z - End);
        var best = toStart <= toEnd ? (Parameter: From, Distance: toStart) : (Parameter: To, Distance: toEnd);
        double Approach(double s) => Planar.Dot(edge.Position(s) - z, edge.Tangent(s));
        double middle = (From + To) / 2;
        var (low, high) = Approach(middle) < 0 ? (middle, To) : (From, middle);
        if (!(Approach(low) <= 0 && Approach(high) >= 0))
            return best;
        double foot = Roots.Between(Approach, low, high), distance = Planar.Length(edge.Position(foot) - z);
        return distance < best.Distance ? (foot, distance) : best;
    }

    /// <summary>Whether the edge, not just the chord, crosses the ray that runs right from z an odd number of times.</summary>
    public bool CrossesRayFrom(Complex z)
    {
        if (Sag > Planar.Epsilon && Length > 64 * Planar.Epsilon && CanBeHalved && Planar.DistanceToSegment(z, Start, End) <= Sag)
            return FirstHalf.CrossesRayFrom(z) ^ SecondHalf.CrossesRayFrom(z);
        bool rises = End.Imaginary > z.Imaginary;
        return (Start.Imaginary > z.Imaginary) != rises && Planar.Side(Start, End, z) == (rises ? 1 : -1);
    }

    /// <summary>The signed area that the line from a centre sweeps along this stretch, by Gauss's rule.</summary>
    public double SweptArea(Complex centre)
    {
        var rule = GaussRule.Legendre(12);
        double area = Planar.Cross(Start - centre, End - centre);
        for (int i = 0; i < rule.Nodes.Length && !Edge.IsStraight; i++)
        {
            double s = Parameter((1 + rule.Nodes[i]) / 2);
            area += rule.Weights[i] / 2 * (To - From) * Planar.Cross(Edge.Position(s) - Start, Edge.Tangent(s));
        }

        return area / 2;
    }
}
