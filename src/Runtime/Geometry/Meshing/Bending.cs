using FracBem.Functions;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Meshing;

/// <summary>How well a triangle takes the bending of its sides.</summary>
internal enum Bend
{
    Sound,

    /// <summary>Two of its sides are rim that meets at a flat or reflex angle, so it needs another edge from there.</summary>
    FlatCorner,

    /// <summary>The Jacobian is small or negative somewhere.</summary>
    Folded,

    /// <summary>A Gauss rule of modest size does not find its area.</summary>
    Unresolved,
}

/// <summary>Judges curved triangles as cells for quadrature.</summary>
/// <param name="areaErrorPerLength">The error allowed in a triangle's area, for each unit of curved rim along it.</param>
/// <param name="areaErrorFloor">The error allowed however short its sides.</param>
internal sealed class Bending(double areaErrorPerLength, double areaErrorFloor)
{
    private const int Lattice = 8, GaussPoints = 12;

    // Shares of the straight triangle's Jacobian. At a cusp the true Jacobian is zero, and grows only linearly.
    private const double LeastShare = 0.2, LeastShareAtCusp = 1e-3;

    /// <summary>The error, and for a sound triangle its area by quadrature and the error allowed in that.</summary>
    public (Bend WindowError, double Area, double Slack) Judge(CurvedTriangle triangle)
    {
        double straight = Planar.Cross(triangle.B - triangle.A, triangle.C - triangle.A);
        if (triangle.IsStraight)
            return (Bend.Sound, straight / 2, 0);
        if (JudgeJacobian(triangle, straight) is var error and not Bend.Sound)
            return (error, 0, 0);

        double expected = straight / 2, slack = areaErrorFloor;
        foreach (var side in triangle.Sides.OfType<Chord>().Where(side => !side.Edge.IsStraight))
        {
            expected += side.FirstHalf.SweptArea(side.Start) + side.SecondHalf.SweptArea(side.Start);
            double height = Math.Max(side.Length, straight / side.Length);
            slack += (areaErrorPerLength * side.Length) + (4 * side.Edge.Noise * height);
        }

        double area = Integrate(triangle);
        return (Math.Abs(area - expected) <= slack ? Bend.Sound : Bend.Unresolved, area, slack);
    }

    private static Bend JudgeJacobian(CurvedTriangle triangle, double straight)
    {
        bool hasCusp = false;
        for (int vertex = 0; vertex < 3; vertex++)
        {
            Chord? leaving = triangle.Sides[vertex], arriving = triangle.Sides[(vertex + 2) % 3];
            var (_, jacobian) = triangle.Map(vertex == 1 ? 1 : 0, vertex == 2 ? 1 : 0);
            if (jacobian >= LeastShare * straight)
                continue;
            bool isCusp = Stalls(leaving, 0) || Stalls(arriving, 1);
            if (leaving is { } after && arriving is { } before)
            {
                double angle = Planar.Turn(after.Edge.Tangent(after.From), -before.Edge.Tangent(before.To));
                if (angle is > Math.PI / 2 or < -0.01)
                    return Bend.FlatCorner;
                isCusp = true;
            }

            if (!isCusp)
                return Bend.Folded;
            hasCusp = true;
        }

        // The share demanded leaves room for what happens between the points of the lattice.
        double least = (hasCusp ? LeastShareAtCusp : LeastShare) * straight;
        for (int i = 0; i <= Lattice; i++)
        {
            for (int j = 0; i + j <= Lattice; j++)
            {
                bool isVertex = i == Lattice || j == Lattice || i + j == 0;
                if (!isVertex && !(triangle.Map((double)i / Lattice, (double)j / Lattice).Jacobian >= least))
                    return Bend.Folded;
            }
        }

        return !hasCusp || IsPositiveBesideVertices(triangle) ? Bend.Sound : Bend.Folded;
    }

    private static bool IsPositiveBesideVertices(CurvedTriangle triangle)
    {
        const double Near = 0.01, Far = 1 - Near;
        (double R, double S)[] places = [(Near, 0), (0, Near), (Far, 0), (Far, Near), (0, Far), (Near, Far)];
        return Array.TrueForAll(places, place => triangle.Map(place.R, place.S).Jacobian > 0);
    }

    private static bool Stalls(Chord? side, double end) =>
        side is { } chord && chord.Parameter(end) == end
            && (chord.To - chord.From) * Planar.Length(chord.Edge.Tangent(end)) < 0.3 * chord.Length;

    private static double Integrate(CurvedTriangle triangle)
    {
        var rule = GaussRule.Legendre(GaussPoints);
        double area = 0;
        for (int i = 0; i < GaussPoints; i++)
        {
            double r = (1 + rule.Nodes[i]) / 2;
            for (int j = 0; j < GaussPoints; j++)
                area += rule.Weights[i] * rule.Weights[j] * (1 - r) / 4 * triangle.Map(r, (1 - r) * (1 + rule.Nodes[j]) / 2).Jacobian;
        }

        return area;
    }
}
