using FracBem.Space;

namespace FracBem.Adaptivity;

/// <summary>Decides how the fictitious source grows: by polynomial degree where the error is spread, by multiquadrics where it is local.</summary>
internal sealed class SourcePlanner(Survey survey, double tolerance)
{
    private const int LargestDegree = 160;
    private const int MostLadders = 12;

    public static SourcePlan Polynomials(Survey survey, int degree)
    {
        double length = 1 / survey.HalfHeight;
        int along = (int)Math.Round(degree * Math.Pow(length, 0.4)), across = (int)Math.Round(degree * Math.Pow(length, -0.2));
        return new SourcePlan(Math.Min(along, LargestDegree), Math.Max(4, across), new(survey.Features));
    }

    public SourcePlan First() => Polynomials(survey, (int)Tuning.Get("D0", tolerance > 1e-5 ? 6 : 8)) with
    {
        Sites = new(survey.Sites),
        Ladders = new(survey.Features.Length > MostLadders ? [] : [.. survey.Features.SelectMany(Ladder)]),
    };

    /// <summary>A finer plan. Both degrees always rise, so that comparing two rounds tests the whole domain.</summary>
    /// <param name="latest">The round to improve on.</param>
    /// <param name="before">The one before it.</param>
    /// <param name="growth">1 for a full step, less to fit a budget.</param>
    public SourcePlan Next(Round latest, Round? before, double growth)
    {
        var (plan, basis) = (latest.Plan.Source, latest.Snapshots.Basis);
        double degree = Math.Sqrt(plan.DegreeX * plan.DegreeY), error = latest.InteriorError;
        bool isFast = before is null || (error < Tuning.Get("FAST", 0.1) * before.InteriorError && plan.Centres.Items.Length == 0);
        var placer = new CentrePlacer(survey, basis);
        var local = isFast ? [] : LocalSpots(latest, placer, degree);
        double localShare = local.Sum(spot => spot.Error * spot.Error) / (error * error);
        if (localShare > 0.05)
        {
            double floor = Math.Min(Tuning.Get("FLOOR", 0.1) * tolerance * latest.Peak, 0.5 * local[0].Error);
            int most = (int)(growth * Math.Max(40, Tuning.Get("GROW", 0.4) * basis.Count) * Math.Min(1, 2 * localShare));
            plan = plan with { Centres = new(placer.Refine(local, floor, most)) };
        }

        double factor = 1 + (Math.Max(2, growth * (localShare > 0.7 ? 2 : Math.Max(4, degree * Tuning.Get("STEP", 0.27)))) / degree);
        double tilt = before is null || error < 0.02 * before.InteriorError || localShare > 0.7 ? 1 : Math.Sqrt(latest.Stretch.Value * plan.DegreeY / plan.DegreeX);
        tilt = tilt is > 0.7 and < 1.4 ? 1 : Math.Clamp(tilt, 1 / (factor * factor), factor * factor);
        int Raised(int old, double by) => Math.Clamp((int)Math.Round(old * by), old + (old < 8 ? 1 : 2), Math.Max(old + 1, LargestDegree));
        (int along, int across) = (Raised(plan.DegreeX, factor * Math.Min(tilt, factor)), Raised(plan.DegreeY, factor / Math.Max(tilt, 1 / factor)));
        return plan with { DegreeX = along, DegreeY = across };
    }

    private static IEnumerable<Centre> Ladder(Centre feature)
    {
        for (double spacing = Tuning.Get("LADDER0", 0.3) * feature.Spacing; spacing < 0.15; spacing *= Tuning.Get("LADDER", 1.2))
            yield return feature with { Spacing = spacing };
    }

    // Polynomials crowd toward the rim, so they serve a layer there far longer than they serve one inside.
    private List<Hotspot> LocalSpots(Round latest, CentrePlacer placer, double degree)
    {
        var spots = latest.Hotspots.FindAll(spot => spot.Error > 0.02 * latest.Hotspots[0].Error);
        double total = latest.InteriorError, coarse = latest.Snapshots.Basis.PolynomialSpacing;
        bool IsAtRim(Hotspot spot) => survey.Region.Nearest(spot.Peak).Distance < 0.5 * spot.Spacing;
        bool hasLayer = spots.Where(spot => spot.Spacing == coarse && placer.Anchor(spot) is null && IsAtRim(spot)).Sum(spot => spot.Error * spot.Error) > 0.25 * total * total;
        return spots.FindAll(spot =>
        {
            if (spot.Spacing < coarse)
                return true;
            if (placer.Anchor(spot) is { } anchor)
                return !hasLayer || !survey.Vertices.Any(vertex => vertex.Position == anchor && vertex.Exponent > 0.95);
            return IsAtRim(spot) ? degree >= Tuning.Get("RIMD", 44) : degree >= Tuning.Get("IND", 28) || spot.Error > 0.55 * total;
        });
    }
}
