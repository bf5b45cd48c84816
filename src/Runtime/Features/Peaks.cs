using System.Numerics;
using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Geometry.Plane;

namespace FracBem.Features;

/// <summary>
/// Picks the narrow peaks of a formula, on which a basis may centre functions. They speed a solve, and vouch for nothing.
/// </summary>
internal static class Peaks
{
    private const int MostForOneFormula = 24;

    /// <summary>Polynomials serve a wider peak as well as functions of its own do.</summary>
    private const double WidestSpacing = 0.08;

    /// <summary>A Gaussian is negligible this many of its spacings from its centre.</summary>
    private const double Reach = 16;

    /// <summary>A bend this much lower than a wider one around it is only that one's tip or skirt.</summary>
    private const double Overshadowed = 0.5;

    /// <summary>Adds the peaks of the highest bends, except where one that is known already serves.</summary>
    public static void Add(ShapeAnalysis analysis, PlaneChart chart, List<Centre> peaks)
    {
        List<(Centre Place, double Height)> higher = [];
        int tried = 0;
        foreach (var bend in analysis.StrongBends.OrderByDescending(bend => bend.Height))
        {
            var here = new Centre(chart.Position(bend.Point), bend.Step / 2 * chart.Stretching(bend.Box));
            if (higher.Exists(other => bend.Height < Overshadowed * other.Height && IsWithin(other.Place, here.Position, Reach)))
                continue;
            if (!higher.Exists(other => Serves(other.Place, here, Reach / 4)))
                higher.Add((here, bend.Height));
            if (here.Spacing > WidestSpacing || peaks.Exists(peak => Serves(peak, here, Reach))
                || analysis.Formula.HasFixedSwitch(bend.Box))
            {
                continue;
            }

            if (++tried > MostForOneFormula)
                break;
            var found = here with { Position = chart.Position(Climb.ToSharpest(analysis.Formula, bend.Point, bend.Box, bend.Step)) };
            peaks.RemoveAll(coarser => !Serves(coarser, found, 1) && IsWithin(coarser, found.Position, 1));
            if (!peaks.Exists(peak => Serves(peak, found, 2)))
                peaks.Add(found);
        }
    }

    private static bool IsWithin(Centre peak, Complex place, double spacings) =>
        (peak.Position - place).Magnitude < spacings * peak.Spacing;

    private static bool Serves(Centre peak, Centre wanted, double spacings) =>
        peak.Spacing <= 3 * wanted.Spacing
            && IsWithin(peak with { Spacing = Math.Max(peak.Spacing, wanted.Spacing) }, wanted.Position, spacings);
}
