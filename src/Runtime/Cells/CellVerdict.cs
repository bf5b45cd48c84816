using FracBem.Adaptivity;
using FracBem.Cells.Refinement;
using FracBem.Time.Stepping;

namespace FracBem.Cells;

/// <summary>
/// A round's errors in space, and the plan that follows. While the indicated error is too large, rounds refine only where it is made.
/// Then a round refines everywhere, so that comparing the two tests the indicators as well.
/// </summary>
/// <param name="Plan">The round's plan, with what it has learnt.</param>
/// <param name="Errors">Of each kind.</param>
/// <param name="Time">The march.</param>
/// <param name="Fault">See <see cref="ISpaceErrors.Fault"/>.</param>
internal sealed record CellVerdict(CellPlan Plan, ErrorShares[] Errors, TimeSolution Time, string? Fault) : ISpaceErrors
{
    /// <summary>
    /// Steering aims each kind of error at this part of what is allowed, and stops once their sum is below the second. The indicators
    /// overstate an error tenfold or more.
    /// </summary>
    private const double SteeringAim = 0.4, SteeredEnough = 8;

    /// <summary>The indicators of a coarse mesh cannot plan for more than this fall.</summary>
    private const double SteepestFall = 3e-3;

    /// <summary>A round that refines everywhere also aims at this fall, so that singular cells are tested too.</summary>
    private const double FallInCheck = 0.15;

    /// <summary>An error above this part of u spills into cells that do not make it, so only the worst are refined.</summary>
    private const double Wild = 0.3, FallWhenWild = 0.1;

    private const int MostStalls = 10;

    public double Residual { get; } = Errors.Sum(kind => kind.Total);

    public double Pace => Errors.Where(kind => kind.Sum != ErrorSum.Largest).Sum(kind => kind.Total);

    public double Boundary => 0;

    public string? WorstResidual
    {
        get
        {
            double[] shares = Errors.MaxBy(kind => kind.Total)!.Shares;
            var (mesh, worst) = (Plan.Scheme.Mesh, Plan.Cells[Array.IndexOf(shares, shares.Max()) / 2]);
            return Residual > 0 ? mesh.Region.Frame.Describe(worst.At(mesh, 0.5, 0.5).Place) : null;
        }
    }

    public string? WorstBoundary => WorstResidual;

    public ISpacePlan Refine(RefinementGoal goal)
    {
        var (least, stalls) = Residual < Plan.Steering.Least / 2 ? (Residual, 0) : (Plan.Steering.Least, Plan.Steering.Stalls + 1);
        CellPlan Finer(double target, bool everywhere) => Plan with
        {
            Cells = CellRefiner.Refine(Plan.Scheme.Mesh, Plan.Cells, Errors, target, everywhere),
            IsFinerEverywhere = everywhere,
            Steering = (least, stalls),
            IsSketch = false,
        };
        bool isRough = Residual > SteeredEnough * goal.Allowed || (Plan.IsSketch && Time.ErrorEstimate > goal.Allowed / SteeredEnough);
        if (isRough && Time.Stop == TimeStop.Finished && Fault is null && stalls < MostStalls)
        {
            double fall = Residual > Wild * Time.Peak ? FallWhenWild : SteepestFall;
            var steered = Finer(Math.Max(SteeringAim * goal.Allowed, fall * Residual), everywhere: false);
            if (goal.IsAffordable(WithCheck(steered.Cost)))
                return steered;
        }

        var plan = Finer(FallInCheck * Math.Min(Residual, Math.Max(goal.Allowed, Residual / SteeredEnough)), everywhere: true);
        return goal.IsAffordable(plan.Cost) ? plan : Finer(Residual / 2, everywhere: true);
    }

    /// <summary>Steering is in vain unless the round that checks it, at nearly twice its size, can be paid for too.</summary>
    private static Cost WithCheck(Cost cost) => cost with { Operations = 3 * cost.Operations, Bytes = (long)(1.8 * cost.Bytes) };
}
