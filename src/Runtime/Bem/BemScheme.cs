using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bem.Refinement;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Bem;

/// <summary>The boundary method as the adaptive loop drives it: it plans the source and the elements, and cures spurious modes.</summary>
internal sealed class BemScheme : IGradedScheme
{
    private const double LargestAsymmetry = 0.7;
    private const double LargestDensity = 2;

    private readonly Budget _budget;
    private readonly SpaceBuilder _builder;
    private readonly SourcePlanner _sources;
    private readonly PanelPlanner _panels;

    public BemScheme(Problem problem, DomainAnalysis domain, ControlPoints controls, double tolerance, Budget budget, SpaceBuilder builder)
    {
        (Problem, Domain, _budget, _builder) = (problem, domain, budget, builder);
        Observed = new ObservedPoints(problem, domain, controls);
        _sources = new SourcePlanner(domain, tolerance);
        _panels = new PanelPlanner(problem, domain, Observed, builder, tolerance, budget);
    }

    public Problem Problem { get; }

    public DomainAnalysis Domain { get; }

    public ObservedPoints Observed { get; }

    public string? Obstacle => Domain.Obstacle;

    public double MissedShare(DiscreteSolution solution) => (Domain.Data.MissedBy(solution) + _builder.DataAccuracy) * Domain.Data.Leverage;

    /// <summary>A floor on the cost of any plan, known from the geometry alone.</summary>
    public static Cost LeastCost(Region region) =>
        SpaceBuilder.CostOf(Panel.SmallestOrder * region.Loops.Sum(loop => loop.Edges.Count), 0, 0, 0);

    public ISpacePlan FirstPlan()
    {
        var coarsest = _panels.Coarsest(_sources.First());
        _budget.RequireRoomToStart(_builder.CostOf(coarsest));
        return new Plan(this, _panels.First(coarsest), IsFinal: false);
    }

    public ISpacePlan PlanOfSize(FixedResolution size) => new Plan(this, Uniform().For(size), IsFinal: true);

    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels) => Uniform().Rising(levels);

    public ISpacePlan Refine(ErrorMap errors, RefinementGoal goal)
    {
        bool Fits(SpacePlan plan) => goal.IsAffordable(_builder.CostOf(plan));
        var plan = errors.Plan with { Source = _sources.Next(errors, goal, growth: 1) };
        if (!Fits(plan))
            plan = plan with { Source = _sources.Next(errors, goal, growth: 0.5) };
        return new Plan(this, Fits(plan) ? _panels.Next(plan, errors, goal) : plan, IsFinal: false);
    }

    private UniformPlans Uniform() => new(Domain, _builder, PanelPlanner.MostNodes(_budget));

    // Spurious modes come from a basis that outruns its quadrature or its boundary elements, so those are refined before it is used.
    private SpacePlan Sound(SpacePlan plan)
    {
        for (int retry = 0; retry < 2 && plan.Source.Density < LargestDensity; retry++)
        {
            if (_builder.Discretise(plan).Asymmetry <= LargestAsymmetry)
                break;
            var denser = _panels.Denser(plan);
            if (!_budget.HasMemoryFor(_builder.CostOf(denser)) || _budget.SecondsLeft < 3 * _builder.SecondsToDiscretise)
                break;
            plan = denser;
        }

        return plan;
    }

    /// <summary>A plan that is final is built as it stands. Any other is made denser first if it shows spurious modes.</summary>
    private sealed record Plan(BemScheme Scheme, SpacePlan Choices, bool IsFinal) : ISpacePlan
    {
        public Cost Cost => Scheme._builder.CostOf(Choices);

        public ISpace Build()
        {
            var built = IsFinal ? this : new Plan(Scheme, Scheme.Sound(Choices), IsFinal: true);
            var space = Scheme._builder.Discretise(built.Choices);
            return new BemSpace(Scheme, built.Choices, space) { Plan = built, Seconds = Scheme._builder.SecondsToDiscretise };
        }

        public ISpacePlan? Safer() =>
            Choices.Source.Density < LargestDensity ? new Plan(Scheme, Scheme._panels.Denser(Choices), IsFinal: true) : null;
    }
}
