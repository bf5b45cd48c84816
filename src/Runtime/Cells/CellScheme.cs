using FracBem.Adaptivity;
using FracBem.Cells.Basis;
using FracBem.Cells.Forms;
using FracBem.Cells.Meshing;
using FracBem.Cells.Refinement;
using FracBem.Diagnostics;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Solutions;

namespace FracBem.Cells;

/// <summary>Continuous polynomials of high degree on curved cells, as the adaptive loop drives them.</summary>
internal sealed class CellScheme : IGradedScheme
{
    /// <summary>Measured on outlines of 5,000 to 30,000 vertices.</summary>
    private const long BytesPerEdge = 28_000;

    private const double Sides = 4;

    private readonly CellDomain _domain;
    private readonly CellModel _model;
    private readonly Budget _budget;
    private readonly CancellationToken _cancellation;

    public CellScheme(
        Problem problem, CellDomain domain, ControlPoints controls, double tolerance, Budget budget, CancellationToken cancellation)
    {
        (_domain, _budget, _cancellation) = (domain, budget, cancellation);
        _model = new CellModel(problem, domain.Form, domain.Mesh, domain.Data.SampleTimes, domain.Data.AccuracyFor(tolerance));
        CarriedArea = CarriedDetail.Finest(problem, domain.Data)?.Area ?? double.PositiveInfinity;

        // Where u is given, it is read from the condition.
        var free = controls.Points.Index().Where(entry => DirichletPoints.On(problem, Mesh.Region, entry.Item) is null);
        Watched = [.. free.Select(entry => (Mesh.Locate(entry.Item), controls.WeightOf(entry.Index)))];
    }

    public Problem Problem => _model.Problem;

    public PatchMesh Mesh => _model.Mesh;

    /// <summary>Whether the equation has nonlinear or time-dependent terms.</summary>
    public bool Varies => Array.Exists(_model.Parts, part => part.Varying is not null);

    /// <summary>The control points, and what an error at each counts for.</summary>
    public (PatchPoint Place, double Weight)[] Watched { get; }

    /// <summary>The least area on which an error that drift carries could gather.</summary>
    public double CarriedArea { get; }

    public string? Obstacle => _domain.Obstacle;

    /// <summary>A floor on the cost of the two rounds that any answer takes, known from the geometry alone.</summary>
    public static Cost LeastCost(Region region) => new(0, BytesPerEdge * region.Loops.Sum(loop => (long)loop.Edges.Count), false);

    public double MissedShare(DiscreteSolution solution) => (_domain.Data.MissedBy(solution) + _model.DataAccuracy) * _domain.Data.Leverage;

    public ISpacePlan FirstPlan()
    {
        var plan = new CellPlan(this, Balance.Of(Mesh, FirstCells.TowardOutflow(_model, _domain.Cells))) { IsSketch = !Varies };
        _budget.RequireRoomToStart(plan.Cost);
        return plan;
    }

    public CellSystem Discretise(CellPlan plan) => new(_model, plan.Cells, plan.KeepsBlocks, _cancellation);

    /// <summary>The first of a uniform series of plans to have M unknowns, or as many as a square with N nodes on its rim.</summary>
    public ISpacePlan PlanOfSize(FixedResolution size) => Uniform().First(plan => plan.Unknowns >= UnknownsOf(size));

    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels)
    {
        var plans = Uniform().SkipWhile(plan => plan.Unknowns < UnknownsOf(levels[0]));
        return [.. levels.Zip(plans, (level, plan) => level with { N = (int)(Sides * Math.Sqrt(plan.Unknowns)), M = (int)plan.Unknowns })];
    }

    private static double UnknownsOf(FixedResolution size) => size.M ?? Math.Pow(size.N!.Value / Sides, 2);

    /// <summary>Each has every degree one higher than the last, and one more halving toward each corner.</summary>
    private IEnumerable<CellPlan> Uniform()
    {
        var plan = (CellPlan)FirstPlan() with { IsSketch = false };
        for (; _budget.HasMemoryFor(plan.Cost); plan = plan with { Cells = CellRefiner.Uniformly(Mesh, plan.Cells) })
            yield return plan;
        string message = $"This level would not fit the memory budget of {_budget.Bytes >> 20} MB.";
        throw new ModelException(new ModelDiagnostic(Codes.LevelTooLarge, true, message, Mesh.Region.Span));
    }
}
