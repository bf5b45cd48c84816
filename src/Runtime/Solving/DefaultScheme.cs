using FracBem.Adaptivity;
using FracBem.Bem;
using FracBem.Bem.Analysis;
using FracBem.Bem.Refinement;
using FracBem.Checking;
using FracBem.Features;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Solving;

/// <summary>Joins the adaptive loop to a discretisation of space. Nothing else knows both.</summary>
internal sealed class DefaultScheme
{
    private const int LeastCover = 6;

    private readonly Workspace _workspace;
    private readonly BemScheme _space;
    private readonly AdaptiveSolver _loop;

    public DefaultScheme(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        var problem = ready.Problem;
        double aim = AdaptiveSolver.Attainable(tolerance);
        _workspace = options.Workspace ?? Workspace.None;
        var budget = new Budget(options, problem.Domain.Span);
        budget.RequireRoomToStart(BemScheme.LeastCost(ready.Region));
        var domain = new DomainAnalysis(ready, aim, _workspace, cancellation);
        var controls = Controls(ready, options, domain.IsNearInterface);
        _space = new BemScheme(problem, domain, controls, aim, budget, new SpaceBuilder(problem, domain, aim, _workspace, cancellation));
        _loop = new AdaptiveSolver(domain.Timeline, controls, tolerance, budget, options, cancellation);
    }

    public Outcome Solve() => _loop.Solve(
        _space,
        solution => NarrowBands.MayBeSteppedOver(_space.Problem.Equation, _space.Domain.Region, solution)
            ? "A nonlinear term acts only in a narrow band of u, and the solution is so nearly uniform that it may have stepped over that band."
            : null);

    /// <summary>Solves once at a given size. What is not given is refined until its error is negligible, or else kept in step.</summary>
    public DiscreteSolution SolveAt(FixedResolution size)
    {
        var plan = size is { N: null, M: null }
            ? _workspace.GetOrBuild(nameof(SolveAt), ~Influence.None, () => _loop.BestPlan(_space))
            : _space.PlanOfSize(size);
        return _loop.SolveOn(plan, size.K);
    }

    /// <inheritdoc cref="BemScheme.Rising"/>
    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels) => _space.Rising(levels);

    private static ControlPoints Controls(CheckedProblem ready, SolveOptions options, Func<Point, bool> isNearInterface)
    {
        bool hasExact = ready.Problem.Exact is not null, wholeField = hasExact || !options.ReportedValuesOnly;
        var cover = ready.Region.Cover(wholeField ? Region.CoverCount : ControlPoints.SentinelCount);

        // Convergence is slow on an interface of the data, so there only the reported values are held to the tolerance.
        if (!hasExact && cover.Where(point => !isNearInterface(point)).ToList() is { Count: >= LeastCover } clear)
            cover = clear;
        return new(ready.Reported.Concat(options.Samples), cover, ready.Problem.EndTime, wholeField, !options.ReportedValuesOnly);
    }
}
