using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Checking;

/// <summary>Where a domain is sampled: all over its inside, just within its rim, and along each part of the rim.</summary>
internal sealed class DomainSamples
{
    private const int RimCount = 48, PerEdge = 3;

    // In half-sizes of the domain. A rim typed to a few digits may overshoot the place where a formula ends by less than this.
    private const double Inset = 1e-3;

    public DomainSamples(Region region)
    {
        var inside = region.Cover(Region.CoverCount).Select(region.Frame.ToFrame).ToList();
        var edges = region.Loops.SelectMany(loop => loop.Edges).ToList();
        double perimeter = RimWalk.Length(edges);
        foreach (var part in edges.GroupBy(edge => edge.Condition))
        {
            List<Complex> places = [], normals = [];
            foreach (var edge in part)
            {
                // The uneven shift keeps the samples off an edge's middle, where data often jumps or is 0/0.
                int count = (edges.Count > RimCount ? 1 : PerEdge) + (int)(RimCount * RimWalk.Length([edge]) / perimeter);
                for (int i = 0; i < count; i++)
                {
                    double s = (i + 0.4721) / count;
                    places.Add(edge.Position(s));
                    normals.Add(-Planar.LeftNormal(edge.Tangent(s)));
                    var near = places[^1] - (Inset * normals[^1]);
                    if (region.Index.IsEnclosed(near) && region.Index.Nearest(near, Inset / 2).Distance >= Inset / 2)
                        inside.Add(near);
                }
            }

            Rim[part.Key] = new SampleSet(region, places, normals);
        }

        Inside = new SampleSet(region, inside, []);
    }

    public SampleSet Inside { get; }

    /// <summary>By the index of the condition that holds there.</summary>
    public Dictionary<int, SampleSet> Rim { get; } = [];

    /// <summary>Times after the start, from very early to the end, at no round fraction but the last.</summary>
    public static double[] Times(double end) => [1e-4 * end, 0.0317 * end, 0.2361 * end, 0.5279 * end, 0.7639 * end, end];
}
