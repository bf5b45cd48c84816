using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Refinement;
using FracBem.Modeling;
using FracBem.Time;

namespace FracBem.Adaptivity;

/// <summary>Plans and runs ever finer rounds within a budget, and cures those that show spurious modes.</summary>
internal sealed class RoundSequence
{
    private const double LargestAsymmetry = 0.7;
    private const double LargestDensity = 2;
    private readonly RoundSolver _solver;
    private readonly SourcePlanner _sources;
    private readonly PanelPlanner _panels;
    private readonly Budget _budget;

    public RoundSequence(Problem problem, DomainAnalysis domain, ControlPoints watched, RoundSolver solver, double tolerance, Budget budget)
    {
        (_solver, _budget) = (solver, budget);
        _sources = new SourcePlanner(domain, tolerance);
        _panels = new PanelPlanner(problem, domain, watched, solver, tolerance, budget);
    }

    public Round First(TimeGoal goal, double[] importantTimes)
    {
        var coarsest = _panels.Coarsest(_sources.First());
        _budget.RequireRoomToStart(_solver.CostOf(coarsest));
        return _solver.Solve(Sound(_panels.First(coarsest)), goal, importantTimes);
    }

    /// <summary>The next plan, and the budget that it would break, if any.</summary>
    public (SpacePlan Plan, Limit? Limit) Plan(Round latest, Round? before, Estimate estimate)
    {
        var plan = latest.Plan with { Source = _sources.Next(latest, before, growth: 1) };
        if (LimitOn(plan, latest) is not null)
            plan = plan with { Source = _sources.Next(latest, before, growth: 0.5) };
        if (LimitOn(plan, latest) is null)
            plan = _panels.Next(plan, latest, estimate.Total);
        return (plan, LimitOn(plan, latest));
    }

    // Growth that the round before did not see is most likely spurious. If it is real, it survives the denser plan.
    public Round Next(SpacePlan plan, TimeGoal goal, double[] importantTimes, Round before)
    {
        var round = _solver.Solve(Sound(plan), goal, importantTimes);
        if (round.Peak <= 3 * before.Peak || before.InteriorError > 1e-3 * before.Peak || round.Plan.Source.Density >= LargestDensity)
            return round;
        var denser = _panels.Denser(round.Plan);
        return LimitOn(denser, round) is null ? _solver.Solve(denser, goal, importantTimes) : round;
    }

    private Limit? LimitOn(SpacePlan plan, Round latest)
    {
        var cost = _solver.CostOf(plan);
        return !_budget.HasMemoryFor(cost) ? Limit.Memory : !_budget.HasTimeFor(cost, latest) ? Limit.Time : null;
    }

    // Spurious modes come from a basis that outruns its quadrature or its boundary elements, so those are refined before it is used.
    private SpacePlan Sound(SpacePlan plan)
    {
        for (int retry = 0; retry < 2 && plan.Source.Density < LargestDensity; retry++)
        {
            if (_solver.Discretise(plan).Asymmetry <= LargestAsymmetry)
                break;
            var denser = _panels.Denser(plan);
            if (!_budget.HasMemoryFor(_solver.CostOf(denser)) || _budget.SecondsLeft < 3 * _solver.SecondsToDiscretise)
                break;
            plan = denser;
        }

        return plan;
    }
}
