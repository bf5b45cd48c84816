using FracBem.Boundary;
using FracBem.Space;

namespace FracBem.Adaptivity;

/// <summary>Decides the boundary elements of each round.</summary>
internal sealed class PanelPlanner(Survey survey, RoundSolver solver, double tolerance, Budget budget)
{
    private const int MostPanelPasses = 12;

    public SpacePlan First(SourcePlan source) => Resolved(new SpacePlan(source, new(PanelLayout.Coarsest(survey.Sides))));

    /// <summary>Refines the boundary elements by trying them on the latest solution alone, which costs far less than a round.</summary>
    public SpacePlan WithPanels(SpacePlan plan, Round latest, double estimate)
    {
        double goal = tolerance * latest.Peak;
        double wanted = Math.Max(0.2 * goal, Tuning.Get("BREL", 3e-3) * Math.Min(latest.InteriorError, estimate));

        // Elements that change between rounds have their error tested by the comparison, so they do unless that is dear or pointless.
        double allowed = Math.Max((plan.Nodes > 1000 ? 0.1 : 0.01) * goal, Math.Min(wanted, latest.BoundaryError / 4));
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
