using FracBem.LinearAlgebra;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>Solves, estimates and refines, until the tolerance is met or plainly cannot be, on any discretisation of space.</summary>
internal sealed class AdaptiveSolver(
    Timeline timeline, ControlPoints controls, double tolerance, Budget budget, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>
    /// A round this many times higher than the one before is suspect, if that one had a residual below the second part of u.
    /// </summary>
    private const double SuddenGrowth = 3, Trusted = 1e-3;

    /// <summary>Each round of a nonlinear model is this much stricter in time than the last, down to what rounding allows.</summary>
    private const double Tightening = 0.1, Tightest = 1e-12;

    /// <summary>
    /// The first round has no error in space to go by, so its tolerance in time is the smaller of one and a multiple of the aim.
    /// </summary>
    private const double FirstTolerance = 1e-6, FirstLeeway = 100;

    /// <summary>Later rounds keep their error in time to this part of the last residual, and below the second in any case.</summary>
    private const double ShareOfResidual = 1e-3, LoosestInTime = 1e-4;

    /// <summary>A round with a residual below this part of u knows the scale of u.</summary>
    private const double KnowsScale = 0.01;

    /// <summary>At a fixed resolution, the error in time is this part of the aim, so that only that in space shows.</summary>
    private const double NegligibleShare = 0.01;

    /// <summary>The most that all further rounds may cost once the reported values are within the tolerance: about a second.</summary>
    private const double OperationsForLaterQueries = 6e10;

    /// <summary>Enough for rough values of a model that cannot be vouched for.</summary>
    private const int RoundsDespiteObstacle = 3;

    /// <summary>The part of the tolerance that the time solver may use.</summary>
    private const double TimeShare = 0.15;

    /// <summary>With rough terms, the time error may be this part of the error in space, and falls by this factor each round.</summary>
    private const double ShareOfJolts = 0.1, RoughTightening = 0.7;

    private const double Withheld = double.PositiveInfinity;

    private readonly double _aim = Attainable(tolerance);
    private readonly RoundRunner _runner = new(timeline, controls, Attainable(tolerance), cancellation);

    /// <summary>The tolerance to work toward, which rounding bounds from below.</summary>
    public static double Attainable(double tolerance) => Math.Max(tolerance, 10 * ErrorEstimator.RoundingFloor);

    public Outcome Solve(ISpaceScheme scheme) => Solve(scheme, double.PositiveInfinity)!;

    /// <summary>Gives up, with null, once the last round is projected to take more than so many operations.</summary>
    public Outcome? Solve(ISpaceScheme scheme, double mostOperations)
    {
        if (Refine(scheme, mostOperations) is not var (history, reason))
            return null;
        var best = history.Best;
        bool isMet = history.IsMet && best.Estimate.Total <= tolerance * best.Round.Peak;
        string? limitation = scheme.Obstacle ?? (isMet ? null : RefusalMessages.Explain(best, reason, timeline.End, options));
        double estimate = limitation is null ? best.Estimate.Total : scheme.Obstacle is null ? EstimateWhenRefused(best) : Withheld;
        return new Outcome(best.Round.Solution, limitation is null ? SolveStatus.ToleranceMet : SolveStatus.ToleranceNotMet, estimate)
        {
            Peak = best.Round.Peak,
            Limitation = limitation,
            Coarser = best.Coarser?.Solution,
            IsFinal = best.IsEndEstablished || tolerance < _aim,
        };
    }

    /// <summary>The plan that refinement ends on.</summary>
    public ISpacePlan BestPlan(ISpaceScheme scheme) => Refine(scheme, double.PositiveInfinity)!.Value.History.Best.Round.Plan;

    /// <summary>Solves once on a plan, with a given degree in time or else a negligible error there.</summary>
    public DiscreteSolution SolveOn(ISpacePlan plan, int? degree) =>
        _runner.Run(plan, Goal(0, null) with { Tolerance = NegligibleShare * _aim, FixedDegree = degree }, controls.Times).Solution;

    // Rounds that have not converged understate the error, and those far from it say nothing of it.
    private double EstimateWhenRefused(Candidate best)
    {
        var round = best.Round;
        if (best is not { Coarser: { } coarser, PartingTime: null } || round.Time.Overshoot.Depth > round.Goal)
            return Withheld;

        // Before the solution ends, its values are worth an estimate if both rounds got to them. Its range is then no yardstick.
        if (best.IsEndEstablished)
        {
            double last = controls.Times.LastOrDefault(t => t <= round.Time.ReachedTime);
            double largest = round.Values.Data.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
            bool isTelling = last <= Divergence.ShareOfLifetime * coarser.Time.ReachedTime && best.Estimate.Total <= largest;
            return isTelling ? 2 * best.Estimate.Total : Withheld;
        }

        double doubled = 2 * Math.Max(best.Estimate.Total, best.LaterChange);
        bool isWhole = Math.Min(round.Time.ReachedTime, coarser.Time.ReachedTime) >= timeline.End;
        double small = Math.Max(Divergence.SmallShare * round.Range, Precision.NoiseCeiling * round.Peak);
        return isWhole && doubled <= small ? doubled : Withheld;
    }

    private (RoundHistory History, StopReason Reason)? Refine(ISpaceScheme scheme, double mostOperations)
    {
        var first = scheme.FirstPlan();
        if (Outlook.Exceeds(mostOperations, first, null, null, Estimate.Unknown))
            return null;
        Round? before = null;
        var latest = _runner.Run(first, Goal(0, null), controls.Times);
        var history = new RoundHistory(latest, timeline, controls);
        var estimate = Estimate.Unknown;
        Report(0, latest, estimate);
        double spare = OperationsForLaterQueries;
        int mostRounds = scheme.Obstacle is null ? int.MaxValue : RoundsDespiteObstacle;
        for (int number = 1, judged = 0; number < mostRounds && !history.IsHopeless; number++)
        {
            var plan = NextPlan(latest, before, estimate);
            if (!history.IsMet && Outlook.Exceeds(mostOperations, plan, latest, before, estimate))
                return null;
            if (budget.Exceeded(plan.Cost, latest) is { } reason)
                return (history, reason);
            if (history.IsMet && (spare -= plan.Cost.Operations) < 0)
                break;
            before = latest;
            judged += plan.IsFinerEverywhere ? 1 : 0;
            var goal = Goal(judged, before) with { Variant = number };
            latest = NextRound(plan, goal, history.IsMet ? controls.AllTimes : controls.Times, before);
            if (!plan.IsFinerEverywhere)
            {
                history.Pass(latest);
                Report(number, latest, estimate = Estimate.Unknown);
                continue;
            }
            estimate = ErrorEstimator.Of(latest, before, controls);

            // Where u lies beyond the range of the equation, it is at least that far from any solution.
            estimate = estimate with { Space = estimate.Space + latest.Time.Overshoot.Depth };
            estimate = estimate with { Data = scheme.MissedShare(latest.Solution) * latest.Peak };
            Report(number, latest, estimate);
            if (history.Add(latest, before, estimate) && AnswersLaterQueries(latest, before))
                break;
        }

        return (history, StopReason.Stalled);
    }

    private ISpacePlan NextPlan(Round latest, Round? before, Estimate estimate) => latest.Space.Refine(new RefinementGoal(
        latest.Goal, estimate.Total, before?.Space.Residual ?? double.PositiveInfinity, cost => budget.Exceeded(cost, latest) is null)
    {
        FromRules = Math.Max(estimate.FromRules, estimate.Data),
    });

    // Growth that the round before did not see is most likely spurious. If it is real, it survives the safer plan.
    private Round NextRound(ISpacePlan plan, TimeGoal goal, double[] importantTimes, Round before)
    {
        var round = _runner.Run(plan, goal, importantTimes);
        bool isSuspect = round.Peak > SuddenGrowth * before.Peak && before.Space.Residual <= Trusted * before.Peak;
        return isSuspect && round.Plan.Safer() is { } safer && budget.Exceeded(safer.Cost, round) is null
            ? _runner.Run(safer, goal, importantTimes)
            : round;
    }

    private bool AnswersLaterQueries(Round latest, Round before)
    {
        Matrix Values(Round round) => round.Solution.Evaluate(Quantity.U, controls.Points, controls.LaterQueries);
        return controls.LaterQueries.Length == 0 || controls.DifferenceOnCover(Values(latest), Values(before)) <= latest.Goal;
    }

    private TimeGoal Goal(int number, Round? before)
    {
        double aim = before is { Peak: > 0 } ? before.Goal / before.Peak : _aim;

        // A nonlinear equation can amplify an early error beyond what the time solver sees, so each round is stricter than the last.
        if (before is { IsLinear: false })
            aim = Math.Min(aim, Math.Max(Math.Pow(Tightening, number) * aim, Tightest));

        // Early rounds only steer the refinement, so their time error need only be well below their space error.
        double spaceError = before is { Peak: > 0 } ? before.Space.Residual / before.Peak : 0;
        double enough =
            before is null ? Math.Min(FirstTolerance, FirstLeeway * _aim) : Math.Min(LoosestInTime, ShareOfResidual * spaceError);

        // Rough terms jolt u as each quadrature point meets their steep part. The jolts are errors in space, not worth following.
        if (before is { Time.Grain: > 0, Peak: > 0 })
        {
            double loosest = TimeShare * Math.Pow(RoughTightening, number) * before.Goal / before.Peak;
            enough = Math.Max(enough, Math.Min(ShareOfJolts * spaceError, loosest));
        }

        return new TimeGoal
        {
            EndTime = timeline.End,
            ReportTimes = controls.AllTimes,
            Tolerance = Math.Min(Math.Max(TimeShare * aim, enough), timeline.Accuracy),
            Scale = before is { Time.Stop: TimeStop.Finished } && spaceError < KnowsScale ? before.Peak : 0,
            Breaks = timeline.Breaks,
            Stretches = timeline.Stretches,
            OutOfTime = () => budget.SecondsLeft < 0,
            MemoryBudget = options.MemoryBudget / 6,
        };
    }

    private void Report(int number, Round round, Estimate estimate) =>
        options.Progress?.Report(new SolveProgress(number + 1, round.Solution.Resolution, estimate.Total));
}
