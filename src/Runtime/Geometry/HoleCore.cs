using System.Numerics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry;

/// <summary>Finds a point near the centre of a hole's largest inscribed circle.</summary>
internal static class HoleCore
{
    private const int Trials = 24;

    public static Complex Of(IReadOnlyList<Loop> loops, int hole, RimIndex index)
    {
        var box = ShapeExtent.Of(loops[hole].Edges);
        var (best, radius) = (box.Centre, 0.0);

        // The margin lets the middle of a symmetric hole win against circles that are just as large.
        if (index.LoopsAround(best).Contains(hole))
            radius = 1.02 * index.Nearest(best).Distance;
        foreach (var (edge, s) in RimWalk.Stations(loops[hole].Edges, RimWalk.Length(loops[hole].Edges) / Trials))
        {
            Complex point = edge.Position(s), normal = -Planar.LeftNormal(edge.Tangent(s));
            double room = index.Clearance(loops, point, normal, box.LongerSide / 2);
            if (room > radius)
                (best, radius) = (point + (room * normal), room);
        }

        return best;
    }
}
