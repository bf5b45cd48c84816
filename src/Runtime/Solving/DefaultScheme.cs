using FracBem.Adaptivity;
using FracBem.Bem;
using FracBem.Bem.Analysis;
using FracBem.Bem.Refinement;
using FracBem.Cells;
using FracBem.Checking;
using FracBem.Diagnostics;
using FracBem.Features;
using FracBem.Features.Effects;
using FracBem.Features.State;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Solutions;
using FracBem.Time;

namespace FracBem.Solving;

/// <summary>Joins the adaptive loop to a discretisation of space. Nothing else knows both.</summary>
internal sealed class DefaultScheme
{
    private const int LeastCover = 6;

    /// <summary>A second method is tried only with this much of the time left.</summary>
    private const double LeastShareOfTime = 0.2;

    private readonly CheckedProblem _ready;
    private readonly SolveOptions _options;
    private readonly Budget _budget;
    private readonly CancellationToken _cancellation;
    private readonly Workspace _workspace;
    private readonly ModelFeatures _features;
    private readonly Timeline _timeline;
    private readonly Sample[] _reported;
    private readonly Attempt[] _attempts;
    private readonly double _tolerance;

    public DefaultScheme(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
        : this(ready, tolerance, options, new Budget(options, ready.Problem.Domain.Span), Lessons.None, cancellation)
    {
    }

    private DefaultScheme(
        CheckedProblem ready, double tolerance, SolveOptions options, Budget budget, Lessons lessons, CancellationToken cancellation)
    {
        (_ready, _tolerance, _options, _budget, _cancellation) = (lessons.AppliedTo(ready), tolerance, options, budget, cancellation);

        // What a workspace keeps was built without these features.
        _workspace = lessons.AffectSpace ? Workspace.None : options.Workspace ?? Workspace.None;
        var frame = WorkingFrame.For(Problem, ready.Region);
        var region = _workspace.GetOrBuild((nameof(Region), frame), Influence.Geometry, () => ready.Region.InFrame(frame));
        _reported = [.. ready.Reported, .. options.Samples];
        _features = new ModelFeatures(Problem, region, _reported, Aim, lessons.Held, cancellation);
        _timeline = lessons.AppliedTo(_features.Timeline);
        _attempts = MethodChoice.For(Problem, _features);
    }

    private Problem Problem => _ready.Problem;

    private double Aim => AdaptiveSolver.Attainable(_tolerance);

    /// <summary>Solves to a tolerance, and again for as long as the solution shows features that the solve did not follow.</summary>
    public static Outcome Solve(CheckedProblem ready, double tolerance, SolveOptions options, CancellationToken cancellation)
    {
        ready = CommonFactor.DividedOut(ready, cancellation);
        var budget = new Budget(options, ready.Problem.Domain.Span);
        return new Hindsight(ready, options, AdaptiveSolver.Attainable(tolerance), cancellation).Settle(lessons =>
        {
            var scheme = new DefaultScheme(ready, tolerance / lessons.Margin, options, budget, lessons, cancellation);
            var outcome = scheme.Solve();
            return (outcome with { ErrorEstimate = lessons.Margin * outcome.ErrorEstimate }, scheme._features);
        });
    }

    /// <summary>Solves once at a given size. What is not given is refined until its error is negligible, or else kept in step.</summary>
    public DiscreteSolution SolveAt(FixedResolution size)
    {
        var (space, loop) = Prepare(_attempts[0].Method);
        var plan = size is { N: null, M: null }
            ? _workspace.GetOrBuild(nameof(SolveAt), ~Influence.None, () => loop.BestPlan(space))
            : space.PlanOfSize(size);
        return loop.SolveOn(plan, size.K);
    }

    /// <inheritdoc cref="IGradedScheme.Rising"/>
    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels) =>
        Prepare(_attempts[0].Method).Space.Rising(levels);

    private Outcome Solve()
    {
        Outcome? best = null;
        HashSet<SolveMethod> spent = [];
        foreach (var (index, attempt) in _attempts.Index().Where(entry => !spent.Contains(entry.Item.Method)))
        {
            if (best is not null && _budget.SecondsLeft < LeastShareOfTime * _options.TimeBudget.TotalSeconds)
                break;
            if (Try(attempt, isLastHope: best is null && index == _attempts.Length - 1, hasRefusal: best is not null) is not { } outcome)
                continue;
            if (outcome.Status == SolveStatus.ToleranceMet || outcome.IsFinal || _features.Found.Obstacle is not null)
                return outcome;
            spent.Add(attempt.Method);
            best = best is null || outcome.ErrorEstimate < best.ErrorEstimate ? outcome : best;
        }

        return best!;
    }

    /// <summary>Null if the method gave way to the next one.</summary>
    private Outcome? Try(Attempt attempt, bool isLastHope, bool hasRefusal)
    {
        try
        {
            var (space, loop) = Prepare(attempt.Method);
            bool mayGiveWay = hasRefusal || double.IsFinite(attempt.MostOperations);
            return mayGiveWay && space.Obstacle is not null && _features.Found.Obstacle is null
                ? null
                : loop.Solve(space, attempt.MostOperations);
        }
        catch (ModelException refusal) when (!isLastHope && refusal.Diagnostics[0].Code is Codes.NoRoomToStart or Codes.MethodCannotTake)
        {
            return null;
        }
    }

    private (IGradedScheme Space, AdaptiveSolver Loop) Prepare(SolveMethod method)
    {
        AdaptiveSolver Loop(ControlPoints controls) => new(_timeline, controls, _tolerance, _budget, _options, _cancellation);
        if (method == SolveMethod.Cells)
        {
            var everywhere = Controls(_ => false);
            var cells = new CellDomain(Problem, _features, _workspace, _budget.Bytes, _cancellation);
            if (_features.Found.Interfaces.Count > 0)
                ProblemChecker.RequireWellPosed(_ready, cells.Middles);
            return (new CellScheme(Problem, cells, everywhere, Aim, _budget, _cancellation), Loop(everywhere));
        }

        _budget.RequireRoomToStart(BemScheme.LeastCost(_ready.Region));
        var domain = new DomainAnalysis(Problem, _features, Aim, _workspace);
        var controls = Controls(domain.IsNearInterface);
        var builder = new SpaceBuilder(Problem, domain, Aim, _workspace, _cancellation);
        return (new BemScheme(Problem, domain, controls, Aim, _budget, builder), Loop(controls));
    }

    private ControlPoints Controls(Func<Point, bool> isNearInterface)
    {
        bool hasExact = Problem.Exact is not null, wholeField = hasExact || !_options.ReportedValuesOnly;
        var cover = _ready.Region.Cover(wholeField ? Region.CoverCount : ControlPoints.SentinelCount);

        // Convergence is slow on an interface of the data, so there only the reported values are held to the tolerance.
        if (!hasExact && cover.Where(point => !isNearInterface(point)).ToList() is { Count: >= LeastCover } clear)
            cover = clear;
        return new(_reported, cover, Problem.EndTime, wholeField, !_options.ReportedValuesOnly);
    }
}
