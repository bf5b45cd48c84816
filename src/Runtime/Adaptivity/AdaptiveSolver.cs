using FracBem.Bem.Analysis;
using FracBem.Bem.Elements;
using FracBem.Bem.Refinement;
using FracBem.Checking;
using FracBem.Features;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>The default scheme: solve, estimate and refine, until the tolerance is met or plainly cannot be.</summary>
internal sealed class AdaptiveSolver
{
    /// <summary>The most that a round may cost once the reported values are within the tolerance: about a second.</summary>
    private const double OperationsForLaterQueries = 5e10;

    private readonly Problem _problem;
    private readonly SolveOptions _options;
    private readonly Workspace _workspace;
    private readonly double _tolerance, _aim;
    private readonly Budget _budget;
    private readonly DomainAnalysis _domain;
    private readonly ControlPoints _watched;
    private readonly RoundSolver _solver;

    public AdaptiveSolver(CheckedProblem problem, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        (_problem, _tolerance, _options, _workspace) = (problem.Problem, tolerance, options, options.Workspace ?? Workspace.None);
        _aim = Math.Max(tolerance, 10 * ErrorEstimator.RoundingFloor);
        _budget = new Budget(options, _problem.Domain.Span);
        _budget.RequireRoomToStart(new Cost(Panel.SmallestOrder * problem.Region.Loops.Sum(loop => loop.Edges.Count), 0, 0, 0));
        _domain = new DomainAnalysis(problem, _aim, _workspace, cancellation);
        _watched = new ControlPoints(problem, _domain, options);
        _solver = new RoundSolver(_problem, _domain, _watched, _aim, _workspace, cancellation);
    }

    public Outcome Solve()
    {
        var (best, limit) = Refine();
        string? limitation = RefusalMessages.Explain(best, limit, _tolerance, _domain, _options);
        bool isUnknown = _domain.IsBeyondReach;
        if (limitation is null && NarrowBands.MayBeSteppedOver(_problem.Equation, _domain.Region, best.Round.Solution))
            (limitation, isUnknown) = (RefusalMessages.NarrowBand, true);

        // Rounds that have not converged understate the error, and those far from it say nothing of it.
        double estimate = best.Estimate.Total * (limitation is null ? 1 : 2);
        if (limitation is not null && best.Round.Time.ReachedTime >= _problem.EndTime)
            estimate = Math.Max(estimate, isUnknown ? best.Round.Peak : estimate > 0.03 * best.Round.Range ? best.Round.Range : 0);
        return new Outcome(best.Round.Solution, limitation is null ? SolveStatus.ToleranceMet : SolveStatus.ToleranceNotMet, estimate)
        {
            Peak = best.Round.Peak,
            Limitation = limitation,
            Coarser = best.Coarser,
        };
    }

    /// <summary>Solves once at a given size. What is not given is refined until its error is negligible, or else kept in step.</summary>
    public DiscreteSolution SolveAt(FixedResolution size)
    {
        var plan = size is { N: null, M: null }
            ? _workspace.GetOrBuild(nameof(SolveAt), ~Influence.None, () => Refine().Best.Round.Plan)
            : new UniformPlans(_domain, _solver, _budget).For(size);
        return _solver.Solve(plan, Goal(0, null) with { Tolerance = 0.01 * _aim, FixedDegree = size.K }, _watched.Times).Solution;
    }

    /// <inheritdoc cref="UniformPlans.Rising"/>
    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels) =>
        new UniformPlans(_domain, _solver, _budget).Rising(levels);

    private (Candidate Best, Limit Limit) Refine()
    {
        var rounds = new RoundSequence(_problem, _domain, _watched, _solver, _aim, _budget);
        Round? before = null;
        var latest = rounds.First(Goal(0, null), _watched.Times);
        var verdicts = new RoundHistory(latest, _problem.EndTime);
        var estimate = Estimate.Unknown;
        Report(0, latest, estimate);
        for (int number = 1; !verdicts.IsHopeless && !(_domain.IsBeyondReach && number > 2); number++)
        {
            var (plan, limit) = rounds.Plan(latest, before, estimate);
            if (limit is not null || (verdicts.IsMet && _solver.CostOf(plan).Operations > OperationsForLaterQueries))
                return (verdicts.Best, limit ?? Limit.Time);
            before = latest;
            latest = rounds.Next(plan, Goal(number, before), verdicts.IsMet ? _watched.AllTimes : _watched.Times, before);
            estimate = ErrorEstimator.Of(latest, before, _watched);
            Report(number, latest, estimate);
            if (verdicts.Add(latest, before, estimate) && AnswersLaterQueries(latest, before))
                break;
        }

        return (verdicts.Best, Limit.Stalled);
    }

    private bool AnswersLaterQueries(Round latest, Round before)
    {
        Matrix Values(Round round) => round.Solution.Evaluate(Quantity.U, _watched.Points, _watched.LaterQueries);
        return _watched.LaterQueries.Length == 0 || _watched.DifferenceOnCover(Values(latest), Values(before)) <= latest.Goal;
    }

    private TimeGoal Goal(int number, Round? before)
    {
        double aim = before is { Peak: > 0 } ? before.Goal / before.Peak : _aim;

        // A nonlinear equation can amplify an early error beyond what the time solver sees, so each round is stricter than the last.
        if (_problem.Equation.Varying is { IsLinear: false })
            aim = Math.Min(aim, Math.Max(Math.Pow(0.1, number) * aim, 1e-12));

        // Early rounds only steer the refinement, so their time error need only be well below their space error.
        double spaceError = before is { Peak: > 0 } ? before.InteriorError / before.Peak : 0;
        double enough = before is null ? Math.Min(1e-6, 100 * _aim) : Math.Min(1e-4, 1e-3 * spaceError);
        return new TimeGoal
        {
            EndTime = _problem.EndTime,
            ReportTimes = _watched.AllTimes,
            Tolerance = Math.Max(0.15 * aim, enough),
            Scale = before is { Time.Stop: TimeStop.Finished } && spaceError < 0.01 ? before.Peak : 0,
            Breaks = _domain.Timeline.Breaks,
            Landmarks = _domain.Timeline.Landmarks,
            Variant = number,
            OutOfTime = () => _budget.SecondsLeft < 0,
            MemoryBudget = _options.MemoryBudget / 6,
        };
    }

    private void Report(int number, Round round, Estimate estimate) =>
        _options.Progress?.Report(new SolveProgress(number + 1, round.Solution.Resolution, estimate.Total));
}
