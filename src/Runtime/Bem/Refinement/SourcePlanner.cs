using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Refinement;

/// <summary>
/// Decides how the fictitious source grows: by polynomial degree where the error is spread, by multiquadrics where it is local.
/// The thresholds are empirical. They affect the cost of a solve, not the honesty of its estimate.
/// </summary>
internal sealed class SourcePlanner(DomainAnalysis domain, double tolerance)
{
    private const int LargestDegree = 160;
    private const int MostConcentricSets = 12;

    // Polynomials cluster toward the rim, so they serve a layer there far longer than they serve one inside.
    private const int LastDegreeForLayerAtRim = 44, LastDegreeForLayerInside = 28;

    /// <summary>Polynomials of a total degree on a square box. A long box trades degree across for degree along.</summary>
    public static SourcePlan Polynomials(DomainAnalysis domain, int degree)
    {
        double length = 1 / domain.HalfHeight;
        int along = (int)Math.Round(degree * Math.Pow(length, 0.4)), across = (int)Math.Round(degree * Math.Pow(length, -0.2));
        return new SourcePlan(Math.Min(along, LargestDegree), Math.Max(4, across), new(domain.Features));
    }

    public SourcePlan First() => Polynomials(domain, tolerance > 1e-5 ? 6 : 8) with
    {
        Sites = new(domain.Sites),
        Concentric = new(domain.Features.Length > MostConcentricSets ? [] : [.. domain.Features.SelectMany(ConcentricOn)]),
    };

    /// <summary>A finer plan. Both degrees always rise, so that comparing two rounds tests the whole domain.</summary>
    /// <param name="latest">The round to improve on.</param>
    /// <param name="goal">What for.</param>
    /// <param name="growth">1 for a full step, less to fit a budget.</param>
    public SourcePlan Next(ErrorMap latest, RefinementGoal goal, double growth)
    {
        var (plan, basis) = (latest.Plan.Source, latest.Snapshots.Basis);
        double error = latest.Residual, gain = goal.EarlierResidual / error;
        var placer = new CentrePlacer(domain, basis);
        var local = gain > 10 && plan.Centres.Items.Length == 0 ? [] : LocalSpots(latest, placer);
        double localShare = Squares(local) / (error * error);
        if (localShare > 0.05)
        {
            double floor = Math.Min(0.1 * goal.Allowed, 0.5 * local[0].Error);
            int most = (int)(growth * Math.Max(40, 0.4 * basis.Count) * Math.Min(1, 2 * localShare));
            plan = plan with { Centres = new(placer.Refine(local, floor, most)) };
        }

        bool isMostlyLocal = localShare > 0.7;
        double step = isMostlyLocal ? 2 : Math.Max(2, growth * Math.Max(4, 0.27 * plan.MeanDegree));
        double tilt = isMostlyLocal || gain > 50 ? 1 : Math.Sqrt(latest.Stretch.Value * plan.DegreeY / plan.DegreeX);
        return WithHigherDegrees(plan, 1 + (step / plan.MeanDegree), tilt is > 0.7 and < 1.4 ? 1 : tilt);
    }

    private static SourcePlan WithHigherDegrees(SourcePlan plan, double factor, double tilt)
    {
        int Raised(int old, double by) =>
            Math.Clamp((int)Math.Round(old * factor * Math.Min(by, factor)), old + (old < 8 ? 1 : 2), Math.Max(old + 2, LargestDegree));
        return plan with
        {
            DegreeX = Raised(plan.DegreeX, tilt),
            DegreeY = Raised(plan.DegreeY, 1 / tilt),
            Generation = plan.Generation + 1,
        };
    }

    private static IEnumerable<Centre> ConcentricOn(Centre feature)
    {
        for (double spacing = 0.3 * feature.Spacing; spacing < 0.15; spacing *= 1.2)
            yield return feature with { Spacing = spacing };
    }

    private static double Squares(IEnumerable<Hotspot> spots) => spots.Sum(spot => spot.Error * spot.Error);

    /// <summary>The hotspots that multiquadrics serve better than a higher degree would.</summary>
    private List<Hotspot> LocalSpots(ErrorMap latest, CentrePlacer placer)
    {
        var spots = latest.Hotspots.FindAll(spot => spot.Error > 0.02 * latest.Hotspots[0].Error);
        double total = latest.Residual, coarse = latest.Snapshots.Basis.PolynomialSpacing, degree = latest.Plan.Source.MeanDegree;
        bool IsAtRim(Hotspot spot) => domain.Region.Nearest(spot.Peak).Distance < 0.5 * spot.Spacing;
        var alongRim = spots.Where(spot => spot.Spacing == coarse && placer.Anchor(spot) is null && IsAtRim(spot));
        bool hasLayer = Squares(alongRim) > 0.25 * total * total;
        return spots.FindAll(spot =>
        {
            if (spot.Spacing < coarse)
                return true;
            if (placer.Anchor(spot) is { } anchor)
                return !hasLayer || !domain.Vertices.Any(vertex => vertex.Position == anchor && !vertex.IsSingular);
            return IsAtRim(spot) ? degree >= LastDegreeForLayerAtRim : degree >= LastDegreeForLayerInside || spot.Error > 0.55 * total;
        });
    }
}
