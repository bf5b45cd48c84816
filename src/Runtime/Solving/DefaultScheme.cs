using FracBem.Adaptivity;
using FracBem.Bem;
using FracBem.Bem.Analysis;
using FracBem.Bem.Refinement;
using FracBem.Checking;
using FracBem.CompilerServices;
using FracBem.Features;
using FracBem.Features.State;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Solving;

/// <summary>Joins the adaptive loop to a discretisation of space. Nothing else knows both.</summary>
internal sealed class DefaultScheme
{
    private const int LeastCover = 6;

    /// <summary>The most solves that may be spent on features that depend on the solution.</summary>
    private const int MostSolves = 4;

    private readonly Workspace _workspace;
    private readonly BemScheme _space;
    private readonly AdaptiveSolver _loop;
    private readonly NarrowBands _bands;

    public DefaultScheme(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
        : this(ready, tolerance, options, new Budget(options, ready.Problem.Domain.Span), [], cancellation)
    {
    }

    private DefaultScheme(
        CheckedProblem ready, double tolerance, SolveOptions options, Budget budget, List<Term> held, CancellationToken cancellation)
    {
        var problem = ready.Problem;
        double aim = AdaptiveSolver.Attainable(tolerance);

        // What a workspace keeps was built without these features.
        _workspace = held.Count > 0 ? Workspace.None : options.Workspace ?? Workspace.None;
        budget.RequireRoomToStart(BemScheme.LeastCost(ready.Region));
        Sample[] reported = [.. ready.Reported, .. options.Samples];
        var domain = new DomainAnalysis(ready, reported, aim, held, _workspace, cancellation);
        var controls = Controls(ready, reported, options, domain.IsNearInterface);
        _space = new BemScheme(problem, domain, controls, aim, budget, new SpaceBuilder(problem, domain, aim, _workspace, cancellation));
        _bands = new NarrowBands(problem, domain.Region, aim, cancellation);
        _loop = new AdaptiveSolver(domain.Timeline, controls, tolerance, budget, options, cancellation);
    }

    /// <summary>Where a solution is sampled for the values that it takes.</summary>
    private Point[] Places => field ??= _space.Domain is { Region: var region, Features: var peaks }
        ? [.. region.Cover(StateRanges.Places), .. peaks.Select(peak => peak.Position).Where(region.IsInside).Select(region.Frame.ToModel)]
        : [];

    /// <summary>Solves to a tolerance, and again for as long as the values that u takes show new features in the nonlinear terms.</summary>
    public static Outcome Solve(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        var (budget, terms) = (new Budget(options, ready.Problem.Domain.Span), ready.Problem.Equation.Varying);
        var entangled = new EntangledParts(terms?.Formula, ready.Region, ready.Problem.EndTime, cancellation);
        var held = entangled.Exist ? entangled.HeldAcross(StateRanges.AtStart(ready.Problem, ready.Region)) : [];
        for (int solves = 1; ; solves++)
        {
            var scheme = new DefaultScheme(ready, tolerance, options, budget, held, cancellation);
            var outcome =
                scheme._loop.Solve(scheme._space, best =>
                    scheme._bands.MayBeSteppedOver(best, scheme.Places) ? Obstacles.NarrowBand : null);
            if (!entangled.Exist || outcome.ErrorEstimate is double.PositiveInfinity)
                return outcome;
            held = entangled.HeldAcross(StateRanges.Of(outcome.Best, terms!.Reads, scheme.Places));
            if (scheme._space.Domain.Data.ArePlain(held))
                return outcome;
            if (solves == MostSolves)
            {
                return outcome with
                {
                    Status = SolveStatus.ToleranceNotMet,
                    ErrorEstimate = double.PositiveInfinity,
                    Limitation = Obstacles.Entangled,
                };
            }
        }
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
