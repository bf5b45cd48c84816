using FracBem.Adaptivity;
using FracBem.Bem;
using FracBem.Bem.Analysis;
using FracBem.Bem.Refinement;
using FracBem.Checking;
using FracBem.Features;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Time;

namespace FracBem.Solving;

/// <summary>Joins the adaptive loop to a discretisation of space. Nothing else knows both.</summary>
internal sealed class DefaultScheme
{
    private const int LeastCover = 6;

    private readonly Workspace _workspace;
    private readonly BemScheme _space;
    private readonly AdaptiveSolver _loop;
    private readonly NarrowBands _bands;

    public DefaultScheme(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        var problem = ready.Problem;
        double aim = AdaptiveSolver.Attainable(tolerance);
        _workspace = options.Workspace ?? Workspace.None;
        var budget = new Budget(options, problem.Domain.Span);
        budget.RequireRoomToStart(BemScheme.LeastCost(ready.Region));
        Sample[] reported = [.. ready.Reported, .. options.Samples];
        var domain = new DomainAnalysis(ready, reported, aim, _workspace, cancellation);
        var controls = Controls(ready, reported, options, domain.IsNearInterface);
        _space = new BemScheme(problem, domain, controls, aim, budget, new SpaceBuilder(problem, domain, aim, _workspace, cancellation));
        _bands = new NarrowBands(problem, domain.Region, aim, cancellation);
        _loop = new AdaptiveSolver(domain.Timeline, controls, tolerance, budget, options, cancellation);
    }

    public Outcome Solve()
    {
        var (region, peaks) = (_space.Domain.Region, _space.Domain.Features.Select(peak => peak.Position));
        Point[] inside = [.. peaks.Where(region.IsInside).Select(region.Frame.ToModel)];
        return _loop.Solve(_space, solution => _bands.MayBeSteppedOver(solution, inside) ? Obstacles.NarrowBand : null);
    }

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

    private static ControlPoints Controls(CheckedProblem ready, Sample[] reported, SolveOptions options, Func<Point, bool> isNearInterface)
    {
        bool hasExact = ready.Problem.Exact is not null, wholeField = hasExact || !options.ReportedValuesOnly;
        var cover = ready.Region.Cover(wholeField ? Region.CoverCount : ControlPoints.SentinelCount);

        // Convergence is slow on an interface of the data, so there only the reported values are held to the tolerance.
        if (!hasExact && cover.Where(point => !isNearInterface(point)).ToList() is { Count: >= LeastCover } clear)
            cover = clear;
        return new(reported, cover, ready.Problem.EndTime, wholeField, !options.ReportedValuesOnly);
    }
}
