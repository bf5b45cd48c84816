using FracBem.Boundary;
using FracBem.Space;

namespace FracBem.Adaptivity;

/// <summary>Decides what the next round refines.</summary>
internal sealed class Planner(Survey survey, RoundSolver solver, double tolerance, Budget budget)
{
    private const int MostPanelPasses = 12;

    public SpacePlan First()
    {
        int degree = (int)Tuning.Get("D0", tolerance > 1e-5 ? 6 : 8);
        return Resolved(new SpacePlan(new SourcePlan(degree, new([]), new(survey.Features)), new(PanelLayout.Coarsest(survey.Sides))));
    }

    /// <summary>A finer plan. The degree always rises, so that comparing two rounds tests the whole domain.</summary>
    /// <param name="latest">The round to improve on.</param>
    /// <param name="before">The one before it.</param>
    /// <param name="growth">1 for a full step, less to fit a budget.</param>
    public SourcePlan NextSource(Round latest, Round? before, double growth)
    {
        var (plan, basis) = (latest.Plan.Source, latest.Snapshots.Basis);
        double goal = tolerance * latest.Peak, interior = latest.InteriorError;
        bool polynomialsServe = before is null ? survey.Tiling.Singular.Count == 0 && survey.Features.Length == 0 : interior < Tuning.Get("FAST", 0.1) * before.InteriorError && plan.Centres.Items.Length == 0;
        var centres = plan.Centres.Items;
        if (!polynomialsServe && latest.Hotspots.Count > 0)
        {
            double floor = Math.Min(Tuning.Get("FLOOR", 0.1) * goal, 0.5 * latest.Hotspots[0].Error);
            centres = new CentrePlacer(survey, basis).Refine(latest.Hotspots, floor, (int)(growth * Math.Max(40, Tuning.Get("GROW", 0.4) * basis.Count)));
        }

        int step = Math.Max(2, 2 * (int)Math.Round(growth * (centres.Length > plan.Centres.Items.Length ? Tuning.Get("STEP", 1) : Math.Max(2, plan.Degree / 8.0))));
        return plan with { Degree = plan.Degree + step, Centres = new(centres) };
    }

    /// <summary>Refines the boundary elements by trying them on the latest solution alone, which costs far less than a round.</summary>
    public SpacePlan WithPanels(SpacePlan plan, Round latest, double estimate)
    {
        double goal = tolerance * latest.Peak;
        double wanted = Math.Max(0.2 * goal, Tuning.Get("BREL", 3e-3) * Math.Min(latest.InteriorError, estimate));
        double allowed = Math.Max(Tuning.Get("BFLOOR", 0.1) * goal, Math.Min(wanted, latest.BoundaryError / 4));
        var errors = latest.PanelErrors;
        for (int pass = 0; pass < MostPanelPasses; pass++)
        {
            var refined = Affordable(plan, errors, allowed);
            if (pass > 0 && refined.Panels.Equals(plan.Panels))
                break;
            plan = pass == 0 ? Resolved(refined) : refined;
            if (!budget.AllowsTrial(plan.Nodes) || latest.JudgedTimes.Length == 0)
                break;
            errors = solver.Judge(plan.Panels.Items, latest.Snapshots.Basis, latest.Snapshots.Particular, latest.JudgedTimes);
            Tuning.Log($"    panels {plan.Panels.Items.Length} nodes {plan.Nodes} error {PanelErrors.Total(errors) / latest.Peak:E1} allowed {allowed / latest.Peak:E1}");
            if (!(PanelErrors.Total(errors) > 1.5 * allowed))
                break;
        }

        return plan;
    }

    /// <summary>The same basis on a denser quadrature and finer boundary elements.</summary>
    public SpacePlan Denser(SpacePlan plan) => Resolved(plan with
    {
        Source = plan.Source with { Density = plan.Source.Density + 0.3 },
        Panels = new([.. plan.Panels.Items.Select(panel => panel with { Order = Math.Min(Panel.LargestOrder, panel.Order + 1) })]),
    });

    private SpacePlan Resolved(SpacePlan plan) =>
        plan with { Panels = new(PanelLayout.Resolving(plan.Panels.Items, solver.Particular(plan.Source), plan.Source)) };

    private SpacePlan Affordable(SpacePlan plan, PanelError[] errors, double allowed)
    {
        while (true)
        {
            var refined = plan with { Panels = new(PanelRefiner.Refine(plan.Panels.Items, errors, allowed)) };
            if (refined.Nodes <= budget.MostNodes || !(allowed < PanelErrors.Total(errors)))
                return refined;
            allowed *= 2;
        }
    }
}
