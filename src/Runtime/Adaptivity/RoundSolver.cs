using System.Diagnostics;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bem.Galerkin;
using FracBem.Bem.Refinement;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>Carries out plans for one problem, reusing what a workspace has kept.</summary>
internal sealed class RoundSolver(
    Problem problem, DomainAnalysis domain, ControlPoints watched, double tolerance, Workspace workspace, CancellationToken cancellation)
{
    private const Influence OfRim = Influence.Geometry | Influence.BoundaryOperator;
    private static readonly double[] EarlierFractions = [0.37, 0.61, 0.83];
    private LaplaceSolver? _latest;
    private (SpacePlan Plan, GalerkinSpace Space, double Seconds) _discretised;
    private (SourcePlan Plan, ParticularSolutions Solutions) _particular;

    /// <summary>How long the latest discretisation took.</summary>
    public double SecondsToDiscretise => _discretised.Seconds;

    // The quadrature follows the interfaces of the data, which may move with a param.
    private Influence OfBasis => domain.Tiling.Interfaces.Count == 0 ? OfRim : OfRim | Influence.Coefficients | Influence.Data;

    public LaplaceSolver Laplace(Panel[] panels)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_latest is not null && _latest.Mesh.Panels.SequenceEqual(panels))
            return _latest;
        _latest = null;
        long nodes = panels.Sum(panel => panel.Order);
        ReleaseBefore(16 * nodes * nodes);
        return _latest = workspace.GetOrBuild(
            new Sequence<Panel>(panels),
            OfRim,
            () => new LaplaceSolver(new BoundaryMesh(domain.Region, panels), problem.Conditions),
            8 * nodes * nodes);
    }

    public ParticularSolutions Particular(SourcePlan plan)
    {
        ParticularSolutions Build()
        {
            var basis = new SourceBasis(plan, domain.HalfHeight);
            return new ParticularSolutions(basis, new DomainQuadrature(domain.Tiling, basis, plan));
        }

        if (!plan.Equals(_particular.Plan))
            _particular = (plan, workspace.GetOrBuild((plan, domain.Region), OfBasis, Build, 1L << 20));
        return _particular.Solutions;
    }

    public Cost CostOf(SpacePlan plan) =>
        new(plan.Nodes, Particular(plan.Source).Basis.Count, Particular(plan.Source).Quadrature.Count, Cost.FieldsFor(problem.Equation));

    /// <summary>Solves on a plan, and judges the result at about the times given.</summary>
    public Round Solve(SpacePlan plan, TimeGoal goal, double[] importantTimes)
    {
        var space = Discretise(plan);
        long start = Stopwatch.GetTimestamp();
        double[] givenValues = GivenValues(space);
        double given = Vectors.MaxAbs(givenValues);
        var time = TimeMarcher.March(
            space.System(problem.Equation, watched.Observed), goal with { Scale = Math.Max(goal.Scale, given) }, cancellation);
        var solution = new WindowedSolution(problem, space, time);
        double[] judged = JudgedTimes(space, importantTimes, time);
        var snapshots = space.Functions.Combine(time.States(judged));
        var values = solution.Evaluate(Quantity.U, watched.Points, watched.Times);
        double[] seen = [.. givenValues, .. values.Data.Where(double.IsFinite)];
        double peak = Math.Max(time.Peak, Vectors.MaxAbs(seen)), range = seen.Max() - seen.Min();
        var quadrature = space.Quadrature;
        return new Round
        {
            Plan = plan,
            Time = time,
            Solution = solution,
            Values = values,
            Peak = peak,
            Range = range,
            Goal = GoalFor(peak, range),
            JudgedTimes = judged,
            Snapshots = snapshots,
            Hotspots = judged.Length == 0 ? [] : ResidualMap.Of(space, problem.Equation, time, judged, watched),
            PanelErrors = PanelErrors.Of(snapshots.Mesh, snapshots.Densities, watched),
            DataIsComplete = space.Data.Rim.IsComplete && space.Data.Source.IsComplete,
            IsSound = space.Asymmetry < GalerkinSpace.HopelessAsymmetry,
            Stretch = new(() => Anisotropy.Of(snapshots, quadrature)),
            Cost = CostOf(plan),
            Seconds = SecondsToDiscretise + Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
    }

    public GalerkinSpace Discretise(SpacePlan plan)
    {
        if (plan.Equals(_discretised.Plan))
            return _discretised.Space;
        long start = Stopwatch.GetTimestamp();
        var cost = CostOf(plan);
        _discretised = default;
        ReleaseBefore(cost.Bytes);
        double accuracy = Math.Clamp(1e-5 * tolerance, 1e-13, 1e-9);

        // Terms are sorted by order, so a change of orders can permute the weights and change which initial values count.
        var weights = problem.Equation.TimeTerms.SelectMany(term => domain.Region.Cover(6).Select(p => term.Weight.At(p.X, p.Y, 0)));
        double[] layout = workspace.Keeps(OfRim) ? [problem.Initial.Count, accuracy, .. weights] : [];
        LiftedBasis Basis() => workspace.GetOrBuild(
            plan, OfBasis, () => new LiftedBasis(Particular(plan.Source), Laplace(plan.Panels.Items)), cost.Bytes / 16);
        var space = workspace.GetOrBuild(
            (plan, new Sequence<double>(layout)),
            ~Influence.Orders,
            () => new GalerkinSpace(problem, domain.Timeline, Basis(), accuracy, cancellation),
            cost.Bytes / 4);
        _discretised = (plan, space, Stopwatch.GetElapsedTime(start).TotalSeconds);
        return space;
    }

    // The collector would let several rounds' dead matrices pile up, and the memory budget with them.
    private static void ReleaseBefore(long bytes)
    {
        if (bytes > 150L << 20)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>The initial values, and the values that the rim holds at the end.</summary>
    private double[] GivenValues(GalerkinSpace space)
    {
        var conditions = space.Laplace.Conditions;
        double[] data = new double[conditions.Length];
        ProblemData.SampleRim(problem, space.Laplace, problem.EndTime * ProblemData.JustBefore, data);
        var held = Enumerable.Range(0, data.Length).Where(j => conditions[j].IsDirichlet).Select(j => data[j] / conditions[j].Value);
        return [.. space.Equation.Initial[0], .. held];
    }

    // Rounds can agree with each other while both miss the solution's shape. So however loose the tolerance is beside the range
    // of u, as when u is a temperature in kelvin, the estimate must be a small part of that range.
    private double GoalFor(double peak, double range) =>
        Math.Min(tolerance * peak, range > tolerance * peak ? Math.Max(0.005 * range, 1e-10 * peak) : peak);

    // With steady data and no inertia, the error at a time is made at about that time. Otherwise any earlier time may be to blame.
    private double[] JudgedTimes(GalerkinSpace space, double[] importantTimes, TimeSolution time)
    {
        double reached = time.ReachedTime;
        IEnumerable<double> times = DomainAnalysis.Spread(importantTimes, 5).Select(t => Math.Min(t, reached));
        if (!space.Data.IsSteady || space.Varying is not null || problem.Initial.Count > 1)
        {
            var timeline = domain.Timeline;
            double last = Math.Min(importantTimes[^1], reached);
            var others = EarlierFractions
                .Select(f => f * last)
                .Concat(DomainAnalysis.Spread(timeline.Landmarks, 3))
                .Concat(DomainAnalysis.Spread(timeline.Breaks, 3));
            times = times.Concat(others.Where(t => t < last));
        }

        return [.. times.Where(t => t > 0).Select(t => space.Varying is null ? t : NearestGaussNode(time, t)).Distinct().Order()];
    }

    // Varying terms leave a residual in time too, which says nothing of space but vanishes at a window's Gauss nodes.
    private static double NearestGaussNode(TimeSolution time, double t)
    {
        int window = time.WindowEnds.Count(end => end < t * ProblemData.JustBefore);
        var span = new Interval(window == 0 ? 0 : time.WindowEnds[window - 1], time.WindowEnds[window]);
        return GaussRule.Legendre(time.Degree + 1).Nodes.Select(span.At).MinBy(node => Math.Abs(node - t));
    }
}
