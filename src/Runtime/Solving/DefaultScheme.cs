using FracBem.Adaptivity;
using FracBem.Bem;
using FracBem.Bem.Analysis;
using FracBem.Bem.Refinement;
using FracBem.Checking;
using FracBem.Features.Effects;
using FracBem.Features.State;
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
        : this(ready, tolerance, options, new Budget(options, ready.Problem.Domain.Span), Lessons.None, cancellation)
    {
    }

    private DefaultScheme(
        CheckedProblem ready, double tolerance, SolveOptions options, Budget budget, Lessons lessons, CancellationToken cancellation)
    {
        ready = lessons.AppliedTo(ready);
        var problem = ready.Problem;
        double aim = AdaptiveSolver.Attainable(tolerance);

        // What a workspace keeps was built without these features.
        _workspace = lessons.AffectSpace ? Workspace.None : options.Workspace ?? Workspace.None;
        budget.RequireRoomToStart(BemScheme.LeastCost(ready.Region));
        Sample[] reported = [.. ready.Reported, .. options.Samples];
        var domain = new DomainAnalysis(ready, reported, aim, lessons.Held, _workspace, cancellation);
        var controls = Controls(ready, reported, options, domain.IsNearInterface);
        _space = new BemScheme(problem, domain, controls, aim, budget, new SpaceBuilder(problem, domain, aim, _workspace, cancellation));
        _loop = new AdaptiveSolver(lessons.AppliedTo(domain.Timeline), controls, tolerance, budget, options, cancellation);
    }

    /// <summary>Solves to a tolerance, and again for as long as the solution shows features that the solve did not follow.</summary>
    public static Outcome Solve(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        ready = CommonFactor.DividedOut(ready, cancellation);
        var budget = new Budget(options, ready.Problem.Domain.Span);
        return new Hindsight(ready, options, AdaptiveSolver.Attainable(tolerance), cancellation).Settle(lessons =>
        {
            var scheme = new DefaultScheme(ready, tolerance, options, budget, lessons, cancellation);
            return (scheme._loop.Solve(scheme._space), scheme._space.Domain.Data);
        });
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
