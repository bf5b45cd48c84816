using FracBem.Checking;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solving;
using FracBem.Space;
using FracBem.Time;

namespace FracBem.Adaptivity;

/// <summary>The default scheme: solve, estimate and refine, until the tolerance is met or plainly cannot be.</summary>
internal sealed class AdaptiveSolver
{
    private const int MostStalls = 3;
    private const double LargestAsymmetry = 0.7;

    /// <summary>The most that a round may cost once the reported values are within the tolerance: about a second.</summary>
    private const double OperationsForLaterQueries = 5e10;
    private readonly CheckedProblem _problem;
    private readonly SolveOptions _options;
    private readonly double _tolerance, _aim;
    private readonly Budget _budget;
    private readonly Survey _survey;
    private readonly Watchlist _watched;
    private readonly double[] _allTimes;
    private readonly RoundSolver _solver;
    private readonly SourcePlanner _sources;
    private readonly PanelPlanner _panels;

    public AdaptiveSolver(CheckedProblem problem, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        (_problem, _tolerance, _options) = (problem, tolerance, options);
        _aim = Math.Max(tolerance, 10 * ErrorEstimator.RoundingFloor);
        _budget = new Budget(options);
        var workspace = options.Workspace ?? Workspace.None;
        _survey = new Survey(problem, _aim, workspace);
        _watched = new Watchlist(problem, _survey, options);
        _allTimes = [.. _watched.Times.Union(_watched.LaterQueries).Order()];
        _solver = new RoundSolver(problem.Problem, _survey, _watched, _aim, workspace, cancellation);
        _sources = new SourcePlanner(_survey, _aim);
        _panels = new PanelPlanner(problem.Problem, _survey, _watched, _solver, _aim, _budget);
    }

    public Outcome Solve()
    {
        var (best, limit) = Refine();
        string? limitation = Limitations.Explain(best, limit, _tolerance, _survey, _options);
        double estimate = _survey.HasImpulse ? Math.Max(best.Estimate.Total, best.Round.Peak) : best.Estimate.Total;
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
        var workspace = _options.Workspace ?? Workspace.None;
        var plan = size is { N: null, M: null }
            ? workspace.GetOrBuild(nameof(SolveAt), ~Influence.None, () => Refine().Best.Round.Plan)
            : new UniformPlans(_survey, _solver, _budget).For(size);
        return _solver.Solve(plan, Goal(0, null) with { Tolerance = 0.01 * _aim, FixedDegree = size.K }, _watched.Times).Solution;
    }

    private (Candidate Best, Limit Limit) Refine()
    {
        Round? before = null;
        var latest = _solver.Solve(Sound(_panels.First(_sources.First())), Goal(0, null), _watched.Times);
        var (best, estimate) = (new Candidate(latest, null, Estimate.Unknown), Estimate.Unknown);
        Report(0, latest, estimate);
        bool isMet = false;
        for (int number = 1, stalls = 0; ; number++)
        {
            var (next, limit) = NextPlan(latest, before, estimate);
            if (limit is not null || (isMet && _solver.CostOf(next).Operations > OperationsForLaterQueries))
                return (best, limit ?? Limit.Rounding);
            (before, latest) = (latest, SolveSoundly(next, Goal(number, latest), isMet ? _allTimes : _watched.Times, latest));
            estimate = ErrorEstimator.Of(latest, before, _watched);
            Report(number, latest, estimate);

            var candidate = new Candidate(latest, before.Solution, estimate);
            bool isWhole = latest.Time.ReachedTime >= _problem.Problem.EndTime && before.Time.ReachedTime >= _problem.Problem.EndTime;
            if (!isWhole && !isMet && number >= 2 && Math.Abs(latest.Time.ReachedTime - before.Time.ReachedTime) <= 0.01 * latest.Time.ReachedTime)
                return (candidate, Limit.Stalled);
            bool meets = isWhole && estimate.Total <= _aim * latest.Peak;
            bool residualFalls = latest.InteriorError < 0.5 * before.InteriorError && before.InteriorError > 0.02 * best.Estimate.Total;
            stalls = estimate.Total < 0.7 * best.Estimate.Total || residualFalls ? 0 : stalls + 1;
            best = meets || (!isMet && (estimate.Total <= best.Estimate.Total || best.Round.Time.ReachedTime < _problem.Problem.EndTime)) ? candidate : best;
            isMet |= meets;
            if (meets && AnswersLaterQueries(latest, before))
                return (best, Limit.Rounding);
            if (stalls >= MostStalls || (_survey.HasImpulse && number >= 2))
                return (best, Limit.Stalled);
        }
    }

    // Growth that the round before did not see is most likely spurious. If it is real, it survives the denser plan.
    private Round SolveSoundly(SpacePlan plan, TimeGoal goal, double[] importantTimes, Round before)
    {
        var round = _solver.Solve(Sound(plan), goal, importantTimes);
        if (round.Peak <= 3 * before.Peak || before.InteriorError > 1e-3 * before.Peak || round.Plan.Source.Density >= 2)
            return round;
        var denser = _panels.Denser(round.Plan);
        var cost = _solver.CostOf(denser);
        return _budget.HasMemoryFor(cost) && _budget.HasTimeFor(cost, round) ? _solver.Solve(denser, goal, importantTimes) : round;
    }

    // Spurious modes come from a basis that outruns its quadrature or its boundary elements, so those are refined before it is used.
    private SpacePlan Sound(SpacePlan plan)
    {
        for (int retry = 0; retry < 2 && plan.Source.Density < 2 && _solver.Discretise(plan).Asymmetry > LargestAsymmetry; retry++)
        {
            var denser = _panels.Denser(plan);
            Tuning.Log($"#  denser: {_solver.Discretise(plan).Asymmetry:G2}");
            if (!_budget.HasMemoryFor(_solver.CostOf(denser)) || _budget.SecondsLeft < 0)
                break;
            plan = denser;
        }

        return plan;
    }

    private bool AnswersLaterQueries(Round latest, Round before)
    {
        Matrix Values(Round round) => round.Solution.Evaluate(Quantity.U, _watched.Points, _watched.LaterQueries);
        return _watched.LaterQueries.Length == 0 || _watched.DifferenceOnCover(Values(latest), Values(before)) <= _aim * latest.Peak;
    }

    private (SpacePlan Plan, Limit? Limit) NextPlan(Round latest, Round? before, Estimate estimate)
    {
        Limit? LimitOn(SpacePlan plan) =>
            _solver.CostOf(plan) is var cost && !_budget.HasMemoryFor(cost) ? Limit.Memory : !_budget.HasTimeFor(cost, latest) ? Limit.Time : null;
        var plan = latest.Plan with { Source = _sources.Next(latest, before, growth: 1) };
        if (LimitOn(plan) is not null)
            plan = plan with { Source = _sources.Next(latest, before, growth: 0.5) };
        if (LimitOn(plan) is null)
            plan = _panels.Next(plan, latest, estimate.Total);
        return (plan, LimitOn(plan));
    }

    // Early rounds only steer the refinement, so their time error need only be well below their space error.
    private TimeGoal Goal(int number, Round? before) => new()
    {
        EndTime = _problem.Problem.EndTime,
        ReportTimes = _allTimes,
        Tolerance = Math.Max(0.15 * _aim, before is null ? Math.Min(1e-6, 100 * _aim) : before.Peak > 0 ? Math.Min(1e-4, 1e-3 * before.InteriorError / before.Peak) : 0),
        Scale = before is null || before.Time.Stop != TimeStop.Finished || before.InteriorError > 0.01 * before.Peak ? 0 : before.Peak,
        Breaks = _survey.Timeline.Breaks,
        Landmarks = _survey.Timeline.Landmarks,
        Variant = number,
        OutOfTime = () => _budget.SecondsLeft < 0,
        MemoryBudget = _options.MemoryBudget / 6,
    };

    private void Report(int number, Round round, Estimate estimate)
    {
        _options.Progress?.Report(new SolveProgress(number + 1, round.Solution.Resolution, estimate.Total));
        if (!Tuning.Trace)
            return;
        string truth = "";
        if ((_problem.Problem.Exact is { } e ? e.U.At : Tuning.Truth) is { } exact)
        {
            var values = round.Values.Clone();
            for (int j = 0; j < values.Columns; j++)
            {
                for (int i = 0; i < values.Rows; i++)
                    values[i, j] = exact(_watched.Points[i].X, _watched.Points[i].Y, _watched.Times[j]);
            }

            truth = $" TRUE {_watched.Difference(values, round.Values, double.MaxValue) / round.Peak:E1}";
        }

        double p = round.Peak;
        Tuning.Log($"#{number} d{round.Plan.Source.DegreeX}/{round.Plan.Source.DegreeY} mq{round.Plan.Source.Centres.Items.Length} Q{round.Cost.Points} {round.Solution.Resolution.ToString()[12..]} change {estimate.Change / p:E1} est {estimate.Total / p:E1} int {round.InteriorError / p:E1} bnd {round.BoundaryError / p:E1} time {round.Time.ErrorEstimate / p:E1} {round.Time.Stop} peak {p:G3} {round.Seconds * 1000:F0}ms u {round.Values[0, 0]:G10} ops {round.Cost.Operations:E2}{truth}");
        if (round.Hotspots.Count > 0)
            Tuning.Log("    hot " + string.Join(" ", round.Hotspots.Take(4).Select(h => $"({h.Peak.Real:F3},{h.Peak.Imaginary:F3}|{h.Spacing:G2}|{h.Error / p:E0})")));
    }
}

/// <summary>A round, the solution it was compared with, and the verdict.</summary>
internal sealed record Candidate(Round Round, DiscreteSolution? Coarser, Estimate Estimate);
