using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Modeling;

namespace FracBem.Sampling;

/// <summary>Points of the rim where a Dirichlet condition gives u outright.</summary>
internal static class DirichletPoints
{
    /// <summary>u as a function of time, if it is given at the point.</summary>
    public static Func<double, double>? On(Problem problem, Region region, Point point)
    {
        const double Closeness = 1e-14;
        var z = region.Frame.ToFrame(point);
        if (region.Index.IsEnclosed(z) && region.Index.Nearest(z, Closeness).Distance >= Closeness)
            return null;

        // At a vertex, either of the two edges may have the Dirichlet condition.
        var (loop, nearest, parameter, _) = region.Nearest(z);
        var edges = region.Loops[loop].Edges;
        var (edge, before, after) = (edges[nearest], edges[(nearest + edges.Count - 1) % edges.Count], edges[(nearest + 1) % edges.Count]);
        return Given(edge, parameter) ?? (parameter < Closeness ? Given(before, 1) : parameter > 1 - Closeness ? Given(after, 0) : null);

        Func<double, double>? Given(Edge on, double s)
        {
            var sample = RimSamples.On(region.Frame, on, Math.Clamp(s, 1e-15, 1 - 1e-15));
            var condition = sample.Operators(problem.Conditions)[0];
            return !condition.IsDirichlet ? null : t =>
            {
                double data = 0;
                sample.Evaluate(c => problem.Conditions[c].Data, t, new Span<double>(ref data));
                return data / (condition.Value * condition.Scale);
            };
        }
    }
}
