using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bem.Galerkin;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time;

namespace FracBem.Bem.Refinement;

/// <summary>
/// Decides the boundary elements of each round. They are tried on a few functions alone, which costs far less than a round.
/// </summary>
internal sealed class PanelPlanner(
    Problem problem, DomainAnalysis domain, ObservedPoints observed, SpaceBuilder builder, double tolerance, Budget budget)
{
    /// <summary>
    /// The first elements aim at this part of the tolerance, but no lower than the second, since the data only stands in for u.
    /// </summary>
    private const double FirstShare = 0.3, FirstFloor = 1e-7;

    /// <summary>Later elements aim no lower than this part of the error allowed, or the second once they are many.</summary>
    private const double LeastShare = 0.01, LeastShareOfMany = 0.1;

    /// <summary>
    /// They aim at this part of the present error, which is about what the next round leaves, and to gain at least the second.
    /// </summary>
    private const double ShareOfError = 3e-3, LeastGain = 4;

    /// <summary>An error within this multiple of the aim is not worth another pass.</summary>
    private const double CloseEnough = 1.5;

    /// <summary>What a denser plan adds to the density; less is lost in the rounding of the orders.</summary>
    private const double DensityStep = 0.3;

    /// <summary>A system above this part of the most nodes is too dear to factor for a trial.</summary>
    private const double ShareForTrials = 0.6;

    private const int MostPasses = 12;

    /// <summary>With more nodes than this, the boundary's system costs as much as the rest of a round.</summary>
    private const int ManyNodes = 1000;

    /// <summary>Finer elements that raise the error by this much, with nodes next to a vertex, have run into rounding.</summary>
    private const double Setback = 10;

    /// <summary>The share of the error allowed that the rules of integration may take before they are made denser.</summary>
    private const double ShareOfRules = 0.2;

    /// <summary>The boundary's dense system may take half the memory.</summary>
    public static int MostNodes(Budget budget) => (int)Math.Sqrt(budget.Bytes / 16.0);

    public SpacePlan Coarsest(SourcePlan source) => new(source, new(PanelLayout.Coarsest(domain.Sides)));

    /// <summary>Before anything is solved, the boundary data and a uniform source stand in for the solution.</summary>
    public SpacePlan First(SpacePlan coarsest)
    {
        var plan = Resolved(coarsest);
        if (plan.Nodes > ManyNodes / 2)
            return plan;
        var basis = builder.Particular(plan.Source).Basis;
        var paraboloid = new Matrix(basis.Count, 2);
        paraboloid[SourceBasis.Paraboloid, 0] = 1;
        var lastData = new RimBlend([problem.EndTime * Timeline.JustBefore], Matrix.OfColumn([0, 1]).Transposed());
        PanelError[] Judge(SpacePlan trial)
        {
            var lifts = HarmonicParts(trial, basis, paraboloid, lastData);
            Vectors.Scale(4 / domain.HalfHeight, lifts.Densities.Column(0));
            double size = Vectors.MaxAbs(lifts.Values.Column(1)) + Math.Abs(lifts.Paraboloid[0, 1]);
            Vectors.Scale(1 / (size + 1e-300), lifts.Densities.Column(1));
            return PanelErrors.Of(builder.Laplace(trial.Panels.Items).Mesh, lifts.Densities, observed);
        }

        return Refined(plan, Judge(plan), Math.Max(FirstShare * tolerance, FirstFloor), Judge, ManyNodes);
    }

    public SpacePlan Next(SpacePlan plan, ErrorMap latest, RefinementGoal goal)
    {
        // Elements that change between rounds have their error tested by the comparison, so they do unless that is dear or pointless.
        double least = (plan.Nodes > ManyNodes ? LeastShareOfMany : LeastShare) * goal.Allowed;
        double wanted = Math.Max(2 * least, ShareOfError * Math.Min(latest.Residual, goal.Estimate));
        PanelError[] Judge(SpacePlan trial)
        {
            var lifts = HarmonicParts(trial, latest.Snapshots.Basis, latest.Snapshots.Particular, latest.RimData);
            return PanelErrors.Of(builder.Laplace(trial.Panels.Items).Mesh, lifts.Densities, observed);
        }

        double allowed = Math.Max(least, Math.Min(wanted, latest.Boundary / LeastGain));
        var refined = Refined(plan, latest.Panels, allowed, Judge, Math.Min(MostNodes(budget), ManyNodes + (2 * plan.Nodes)));
        bool rulesLimit = goal.FromRules > ShareOfRules * goal.Allowed;
        return rulesLimit && Denser(refined) is var denser && goal.IsAffordable(builder.CostOf(denser)) ? denser : refined;
    }

    /// <summary>The same basis on a denser quadrature and finer boundary elements.</summary>
    public SpacePlan Denser(SpacePlan plan) => Resolved(plan with
    {
        Source = plan.Source with { Density = plan.Source.Density + DensityStep },
        Panels = new([.. plan.Panels.Items.Select(panel => panel with { Order = Math.Min(Panel.LargestOrder, panel.Order + 1) })]),
    });

    private SpacePlan Refined(SpacePlan plan, PanelError[] errors, double allowed, Func<SpacePlan, PanelError[]> judge, int mostNodes)
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            var refined = Affordable(plan, errors, allowed, mostNodes);
            if (pass > 0 && refined.Panels.Equals(plan.Panels))
                break;
            var (earlier, earlierError) = (plan, PanelErrors.Total(errors));
            plan = pass == 0 ? Resolved(refined) : refined;
            if (!AllowsTrial(plan))
                break;
            errors = judge(plan);
            if (PanelErrors.Total(errors) > Setback * earlierError && earlier.Panels.Items.Any(PanelRefiner.NearsRounding))
                return pass == 0 ? Resolved(earlier) : earlier;
            if (!(PanelErrors.Total(errors) > CloseEnough * allowed))
                break;
        }

        return plan;
    }

    /// <summary>What the elements would have to carry, given some functions' particular parts and their boundary data.</summary>
    private Lifts HarmonicParts(SpacePlan plan, SourceBasis basis, Matrix particular, RimBlend given)
    {
        var laplace = builder.Laplace(plan.Panels.Items);
        var data = Expansion.Apply(basis, particular, LiftedBasis.BoundaryOperator(laplace));
        Blocks.AddScaled(-1, given.Sample(problem, laplace), data);
        return laplace.Lift(data);
    }

    // The largest systems are factored only once.
    private bool AllowsTrial(SpacePlan plan) => plan.Nodes < ShareForTrials * MostNodes(budget) && budget.SecondsLeft > 0;

    private SpacePlan Resolved(SpacePlan plan) =>
        plan with { Panels = new(PanelLayout.Resolving(plan.Panels.Items, builder.Particular(plan.Source), plan.Source)) };

    private static SpacePlan Affordable(SpacePlan plan, PanelError[] errors, double allowed, int mostNodes)
    {
        while (true)
        {
            var refined = plan with { Panels = new(PanelRefiner.Refine(plan.Panels.Items, errors, allowed)) };
            if (refined.Nodes <= mostNodes || !(allowed > 0 && allowed < PanelErrors.Total(errors)))
                return refined;
            allowed *= 2;
        }
    }
}
