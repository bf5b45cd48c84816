using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Adaptivity;

/// <summary>
/// A way to discretise space, for one problem. The adaptive loop knows space only through this file: a plan is priced and built,
/// its system is marched in time, the errors in space are assessed, and the assessment gives the next plan.
/// </summary>
internal interface ISpaceScheme
{
    /// <summary>Why no plan can represent the model, in words for the user; null if nothing stands in the way.</summary>
    string? Obstacle { get; }

    /// <summary>The share of the data that a solution missed, as its bounds measure it. Two rounds miss much of it alike.</summary>
    double MissedShare(DiscreteSolution solution);

    /// <exception cref="ModelException">Even the coarsest plan does not fit the budget.</exception>
    ISpacePlan FirstPlan();
}

/// <summary>A scheme that also has plans of given sizes, for convergence studies.</summary>
internal interface IGradedScheme : ISpaceScheme
{
    /// <summary>A plan of about the given size.</summary>
    ISpacePlan PlanOfSize(FixedResolution size);

    /// <summary>The levels given if each is finer than the one before throughout the domain, or else levels that are.</summary>
    IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels);
}

/// <summary>Every choice that fixes a discretisation, before it is paid for.</summary>
internal interface ISpacePlan
{
    Cost Cost { get; }

    /// <summary>
    /// Whether it is finer than the plan before everywhere, if only slightly, so that comparing their rounds tests the whole domain.
    /// Any other round only steers the refinement, and gets no estimate. A scheme must not steer for ever.
    /// </summary>
    bool IsFinerEverywhere => true;

    ISpace Build();

    /// <summary>About the same resolution with a wider margin against spurious modes; null if none is to be had.</summary>
    ISpacePlan? Safer();
}

/// <summary>A problem with space discretised.</summary>
internal interface ISpace
{
    /// <summary>What was built: the plan asked for, or a safer one.</summary>
    ISpacePlan Plan { get; }

    /// <summary>The time that building this plan took.</summary>
    double Seconds { get; }

    /// <summary>Values that the solution is known to take, such as its initial and Dirichlet values. They set its scale.</summary>
    double[] GivenValues { get; }

    SemiDiscreteSystem System { get; }

    /// <summary>Solves the system, or a smaller one that stands for it.</summary>
    TimeSolution March(TimeGoal goal, CancellationToken cancellation) => TimeMarcher.March(System, goal, cancellation);

    DiscreteSolution Solution(TimeSolution states);

    /// <summary>Null if the equation conserves nothing that the data settles.</summary>
    BalanceLaw? Balance();

    /// <summary>Judges the errors in space that are left at some times.</summary>
    ISpaceErrors Assess(TimeSolution states, JudgedTimes times);
}

/// <summary>The times at which a round is judged, positive and rising.</summary>
/// <param name="Instants">Those at which the residual is sampled.</param>
/// <param name="Reports">Those at which every earlier error counts, as far as it has not faded.</param>
/// <param name="Events">Those at which the data changes abruptly.</param>
internal sealed record JudgedTimes(double[] Instants, double[] Reports, double[] Events)
{
    /// <summary>The residual at an instant stands for the time since the event before it.</summary>
    public double StartOfPresent(double t) => Events.LastOrDefault(start => start < t * Timeline.JustBefore);
}

/// <summary>What a solution shows of its own errors in space: their effect on the control points, in absolute terms.</summary>
internal interface ISpaceErrors
{
    /// <summary>From the residual of the equation. It falls as the error does, but its scale is rough.</summary>
    double Residual { get; }

    /// <summary>The part of <see cref="Residual"/> that comes from afar, whose fall tells how much a round leaves of the error.</summary>
    double Pace => Residual;

    /// <summary>An estimate of what the residual cannot show, such as the error in meeting the boundary conditions.</summary>
    double Boundary { get; }

    /// <summary>Why this round proves nothing, in words for the user; null if it is sound.</summary>
    string? Fault { get; }

    /// <summary>Where <see cref="Residual"/> is largest, as a message shows a place; null if it is 0.</summary>
    string? WorstResidual { get; }

    /// <summary>The same for <see cref="Boundary"/>.</summary>
    string? WorstBoundary { get; }

    ISpacePlan Refine(RefinementGoal goal);
}

/// <summary>A rough price of a round, known before it is paid.</summary>
/// <param name="Operations">Floating-point operations.</param>
/// <param name="Bytes">Peak memory.</param>
/// <param name="IsCoarse">Whether the plan is so small that it may not yet have started to converge.</param>
internal readonly record struct Cost(double Operations, long Bytes, bool IsCoarse);

/// <summary>What the next plan is for. Errors are absolute.</summary>
/// <param name="Allowed">The error to aim for.</param>
/// <param name="Estimate">That of the latest round; infinite after the first.</param>
/// <param name="EarlierResidual">The residual of the round before the latest; infinite if there was none.</param>
/// <param name="IsAffordable">Whether a plan of this cost fits what is left of the budgets.</param>
internal sealed record RefinementGoal(double Allowed, double Estimate, double EarlierResidual, Func<Cost, bool> IsAffordable)
{
    /// <summary>The part of the estimate that points to the rules of integration, and not to the basis.</summary>
    public double FromRules { get; init; }
}
