using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Refinement;

/// <summary>
/// Decides how the fictitious source grows: by polynomial degree where the error is spread, by multiquadrics where it is local.
/// The thresholds were chosen on the random study. They affect the cost of a solve, not the honesty of its estimate.
/// </summary>
internal sealed class SourcePlanner(DomainAnalysis domain, double tolerance)
{
    /// <summary>The first degree is the lower one above this tolerance, which it then often meets in two rounds.</summary>
    private const double LooseTolerance = 1e-5;
    private const int FirstLooseDegree = 6, FirstDegree = 8, LeastDegree = 4, LargestDegree = 160;

    /// <summary>A box n times as long as it is wide takes these powers of n as factors on its two degrees.</summary>
    private const double PowerAlong = 0.4, PowerAcross = -0.2;

    /// <summary>A round adds this part of the degree, which about triples its cost, and at least a step.</summary>
    private const double DegreeGrowth = 0.27, DegreeStep = 4, SmallDegreeStep = 2;

    /// <summary>While a round of polynomials alone gains this much, multiquadrics would only spoil their conditioning.</summary>
    private const double GoodGain = 10;

    /// <summary>Local spots get multiquadrics from this share of the squared error on, and most of the growth from the second.</summary>
    private const double SomewhatLocal = 0.05, MostlyLocal = 0.7;

    /// <summary>A spot below the first part of the worst is noise. One above the second part of the whole error is local.</summary>
    private const double FaintSpot = 0.02, DominantSpot = 0.55;

    /// <summary>From this degree on, a patch of multiquadrics costs less than the next degree.</summary>
    private const int LastCheapDegree = 28;

    /// <summary>Spots below this part of the error allowed are left alone.</summary>
    private const double HarmlessSpot = 0.1;

    /// <summary>A round may add this part of the basis as multiquadrics, and at least two patches.</summary>
    private const double CentreGrowth = 0.4, LeastCentres = 40;

    /// <summary>Concentric multiquadrics start at this part of a feature's width, and widen by a ratio until polynomials serve.</summary>
    private const double FinestRing = 0.3, RingRatio = 1.2, WidestRing = 0.15;
    private const int MostConcentricSets = 12;

    /// <summary>Polynomials of a total degree on a square box. A long box trades degree across for degree along.</summary>
    public static SourcePlan Polynomials(DomainAnalysis domain, int degree)
    {
        int Scaled(double power) => (int)Math.Round(degree * Math.Pow(1 / domain.HalfHeight, power));
        return new SourcePlan(
            Math.Min(Scaled(PowerAlong), LargestDegree), Math.Max(LeastDegree, Scaled(PowerAcross)), new(domain.Features));
    }

    public SourcePlan First() => Polynomials(domain, tolerance > LooseTolerance ? FirstLooseDegree : FirstDegree) with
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
        var local = gain > GoodGain && plan.Centres.Items.Length == 0 ? [] : LocalSpots(latest, placer);
        double localShare = local.Sum(spot => spot.Error * spot.Error) / (error * error);
        if (localShare > SomewhatLocal)
        {
            double floor = Math.Min(HarmlessSpot * goal.Allowed, local[0].Error / 2);
            int most = (int)(growth * Math.Max(LeastCentres, CentreGrowth * basis.Count) * Math.Min(1, 2 * localShare));
            plan = plan with { Centres = new(placer.Refine(local, floor, most)) };
        }

        double step = localShare > MostlyLocal ? 0 : growth * Math.Max(DegreeStep, DegreeGrowth * plan.MeanDegree);
        double factor = 1 + (Math.Max(step, SmallDegreeStep) / plan.MeanDegree);
        int Raised(int old) =>
            Math.Clamp((int)Math.Round(old * factor), old + (old < FirstDegree ? 1 : 2), Math.Max(old + 2, LargestDegree));
        return plan with { DegreeX = Raised(plan.DegreeX), DegreeY = Raised(plan.DegreeY), Generation = plan.Generation + 1 };
    }

    private static IEnumerable<Centre> ConcentricOn(Centre feature)
    {
        for (double spacing = FinestRing * feature.Spacing; spacing < WidestRing; spacing *= RingRatio)
            yield return feature with { Spacing = spacing };
    }

    /// <summary>The hotspots that multiquadrics serve better than a higher degree would. Polynomials cluster toward the rim.</summary>
    private List<Hotspot> LocalSpots(ErrorMap latest, CentrePlacer placer)
    {
        bool IsInside(Hotspot spot) => domain.Region.Nearest(spot.Peak).Distance >= spot.Spacing / 2;
        bool IsLocal(Hotspot spot) => spot.Spacing < latest.Snapshots.Basis.PolynomialSpacing || placer.Anchor(spot) is not null
            || (IsInside(spot) && (latest.Plan.Source.MeanDegree >= LastCheapDegree || spot.Error > DominantSpot * latest.Residual));
        return latest.Hotspots.FindAll(spot => spot.Error > FaintSpot * latest.Hotspots[0].Error && IsLocal(spot));
    }
}
