using System.Diagnostics;
using FracBem.Adaptivity;
using FracBem.Bem.Analysis;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bem.Galerkin;
using FracBem.Features.Signals;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Bem.Refinement;

/// <summary>Prices and builds plans for one problem, reusing what a workspace has kept.</summary>
internal sealed class SpaceBuilder(
    Problem problem, DomainAnalysis domain, double tolerance, Workspace workspace, CancellationToken cancellation)
{
    /// <summary>A smaller basis may show no gain for several rounds before it starts to resolve a wave or a layer.</summary>
    private const int FunctionsToConverge = 500;

    private const Influence OfRim = Influence.Geometry | Influence.BoundaryOperator;
    private LaplaceSolver? _latest;
    private (SpacePlan Plan, GalerkinSpace Space, double Seconds) _discretised;
    private (SourcePlan Plan, ParticularSolutions Solutions) _particular;

    /// <summary>The relative size of what the separated data may leave out.</summary>
    public double DataAccuracy => domain.Data.AccuracyFor(tolerance);

    /// <summary>How long the latest discretisation took.</summary>
    public double SecondsToDiscretise => _discretised.Seconds;

    // The quadrature follows the interfaces and details of the data, which may move with a param.
    private Influence OfBasis =>
        domain.Tiling is { Interfaces.Count: 0, Details.IsEmpty: true } ? OfRim : OfRim | Influence.Coefficients | Influence.Data;

    public LaplaceSolver Laplace(Panel[] panels)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_latest is not null && _latest.Mesh.Panels.SequenceEqual(panels))
            return _latest;
        _latest = null;
        long nodes = panels.Sum(panel => panel.Order);
        Budget.ReleaseBefore(16 * nodes * nodes);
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

    public static Cost CostOf(double nodes, double functions, double points, int storedFields)
    {
        double operations = (0.7 * nodes * nodes * nodes) + (60 * functions * functions * functions)
            + (points * functions * ((4 * nodes) + (7 * functions)) * (1 + storedFields));
        double numbers = (nodes * nodes) + (20 * functions * functions) + (8 * nodes * functions)
            + (points * (60 + (storedFields * functions))) + (6000 * functions);
        return new Cost(operations, (long)(8 * numbers), IsCoarse: functions < FunctionsToConverge);
    }

    public Cost CostOf(SpacePlan plan)
    {
        // Varying terms need tables over all points and functions.
        int storedFields = problem.Equation.Varying is { } terms ? 1 + terms.Reads.Count(q => q != Quantity.U) : 0;
        var particular = Particular(plan.Source);
        return CostOf(plan.Nodes, particular.Basis.Count, particular.Quadrature.Count, storedFields);
    }

    public GalerkinSpace Discretise(SpacePlan plan)
    {
        if (plan.Equals(_discretised.Plan))
            return _discretised.Space;
        long start = Stopwatch.GetTimestamp();
        var cost = CostOf(plan);
        _discretised = default;
        Budget.ReleaseBefore(cost.Bytes);

        // A change of orders can also change which initial values count. Weights without bounds are told apart by samples.
        var weights = problem.Equation.TimeTerms.SelectMany(term => domain.Region.Cover(6).Select(p => term.Weight.At(p.X, p.Y, 0)));
        double[] layout = workspace.Keeps(OfRim) ? [problem.Initial.Count, DataAccuracy, .. weights] : [];
        LiftedBasis Basis() => workspace.GetOrBuild(
            plan, OfBasis, () => new LiftedBasis(Particular(plan.Source), Laplace(plan.Panels.Items)), cost.Bytes / 16);
        var space = workspace.GetOrBuild(
            (plan, domain.Data.Weights, new Sequence<double>(layout)),
            ~Influence.Orders,
            () => new GalerkinSpace(problem, domain.Data.SampleTimes, Basis(), DataAccuracy, cancellation),
            cost.Bytes / 4);
        _discretised = (plan, space, Stopwatch.GetElapsedTime(start).TotalSeconds);
        return space;
    }
}
