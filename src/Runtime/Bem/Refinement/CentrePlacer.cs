using System.Numerics;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Refinement;

/// <summary>
/// Adds multiquadrics at hotspots, as small hexagonal patches whose spacings are powers of two. Near a vertex, a hole or a
/// narrow feature the patches are centred on it and nested, which grades the basis toward it.
/// </summary>
internal sealed class CentrePlacer(DomainAnalysis domain, SourceBasis basis)
{
    /// <summary>
    /// In spacings: a new centre this near already serves a spot, and one as near as the second would only spoil the conditioning.
    /// </summary>
    private const double Serving = 0.6, Crowding = 0.7;

    /// <summary>In spacings, how far a likely cause draws a hotspot, and how far a mild vertex does.</summary>
    private const double Pull = 0.9, MildPull = 0.5;

    /// <summary>Beyond this many nested patches, the gain of each is too uncertain to plan on.</summary>
    private const int MostLevels = 3;

    // In spacings: a patch is two rings, and may overhang the rim a little.
    private const double PatchRadius = 2.05, Overhang = 0.6;
    private const double GainPerLevel = 5;
    private const double FirstLevel = 0.8;
    private const double MarkedShare = 0.1;
    private const double FinestSpacing = 1e-6;
    private readonly List<Centre> _centres = [.. basis.Centres];

    /// <summary>The spacing of the finest functions that reach a point.</summary>
    public static double SpacingAt(SourceBasis basis, Complex z)
    {
        double finest = basis.PolynomialSpacing;
        for (int k = 0; k < basis.Centres.Length; k++)
        {
            var (position, spacing) = basis.Centres[k];
            double dx = position.Real - z.Real, dy = position.Imaginary - z.Imaginary;
            if (spacing < finest && (dx * dx) + (dy * dy) < 0.5 * spacing * spacing)
                finest = spacing;
        }

        return finest;
    }

    /// <summary>The old centres and about so many more, at the hotspots whose errors are above a floor.</summary>
    public Centre[] Refine(List<Hotspot> hotspots, double floor, int most)
    {
        floor = Math.Max(floor, MarkedShare * hotspots[0].Error);
        double coarsest = Math.ScaleB(1, (int)Math.Floor(Math.Log2(FirstLevel * basis.PolynomialSpacing)));
        foreach (var spot in hotspots.TakeWhile(spot => spot.Error > floor && _centres.Count < basis.Centres.Length + most))
        {
            double spacing = spot.Spacing < basis.PolynomialSpacing ? spot.Spacing / 2 : coarsest;
            bool isServed =
                _centres.Skip(basis.Centres.Length)
                    .Any(c => c.Spacing <= spacing && (c.Position - spot.Peak).Magnitude < Serving * c.Spacing);
            if (isServed)
                continue;
            var anchor = Anchor(spot);
            int levels =
                anchor is null ? 1 : (int)Math.Clamp(Math.Ceiling(Math.Log(spot.Error / floor) / Math.Log(GainPerLevel)), 1, MostLevels);
            for (int level = 0; level < levels && spacing >= FinestSpacing; level++, spacing /= 2)
                AddPatch(anchor ?? spot.Peak, spacing);
        }

        return [.. _centres];
    }

    /// <summary>The vertex, feature or hole that is the likely cause of a hotspot, if any.</summary>
    public Complex? Anchor(Hotspot spot)
    {
        // The likelier a place is to be the cause, the further it draws a hotspot.
        var anchors = domain.Vertices.Select(vertex => (vertex.Position, Pull: vertex.IsSingular ? Pull : MildPull))
            .Concat(domain.Features.Select(feature => (feature.Position, Pull)))
            .Concat(domain.Region.Loops.Skip(1).Select(loop => (Position: loop.Core, Pull)));
        Complex? best = null;
        double nearest = spot.Spacing;
        foreach (var (position, pull) in anchors)
        {
            double distance = (position - spot.Peak).Magnitude / pull;
            if (distance < nearest)
                (best, nearest) = (position, distance);
        }

        return best;
    }

    private void AddPatch(Complex middle, double spacing)
    {
        int rings = (int)PatchRadius + 1;
        for (int i = -rings; i <= rings; i++)
        {
            for (int j = -rings; j <= rings; j++)
            {
                var offset = new Complex(i + (j / 2.0), j * Math.Sqrt(0.75));
                var z = middle + (spacing * offset);
                if (offset.Magnitude > PatchRadius
                    || _centres.Exists(c => c.Spacing == spacing && (c.Position - z).Magnitude < Crowding * spacing))
                {
                    continue;
                }

                if (domain.Region.IsInside(z) || domain.Region.Nearest(z).Distance < Overhang * spacing)
                    _centres.Add(new Centre(z, spacing));
            }
        }
    }
}
