using FracBem.Adaptivity;
using FracBem.Cells.Basis;
using FracBem.Cells.Forms;
using FracBem.Cells.Meshing;
using FracBem.Features.Signals;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Cells;

/// <summary>Continuous polynomials of high degree on curved cells, as the adaptive loop drives them.</summary>
internal sealed class CellScheme : IGradedScheme
{
    private const long BytesPerEdge = 18_000;

    private readonly CellDomain _domain;
    private readonly CellModel _model;
    private readonly Budget _budget;
    private readonly CancellationToken _cancellation;

    public CellScheme(Problem problem, CellDomain domain, ControlPoints controls, double tolerance, Budget budget, CancellationToken cancellation)
    {
        (_domain, _budget, _cancellation) = (domain, budget, cancellation);
        _model = new CellModel(problem, domain.Form, domain.Mesh!, domain.Data.SampleTimes, SeparatedField.AccuracyFor(tolerance, problem.Leverage));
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

    public string? Obstacle => _domain.Obstacle;

    public double MissedShare => (_domain.Data.Found.Missed + _model.DataAccuracy) * _domain.Data.Leverage;

    /// <summary>A floor on the cost of the two rounds that any answer takes, known from the geometry alone.</summary>
    public static Cost LeastCost(Region region) => new(0, BytesPerEdge * region.Loops.Sum(loop => (long)loop.Edges.Count), false);

    public ISpacePlan FirstPlan()
    {
        var plan = new CellPlan(this, _domain.Cells) { IsSketch = !Varies };
        _budget.RequireRoomToStart(plan.Cost);
        return plan;
    }

    public CellSystem Discretise(CellPlan plan) => new(_model, plan.Cells, plan.KeepsBlocks, _cancellation);

    public ISpacePlan PlanOfSize(FixedResolution size) => FirstPlan();

    public IReadOnlyList<FixedResolution> Rising(IReadOnlyList<FixedResolution> levels) => levels;
}
