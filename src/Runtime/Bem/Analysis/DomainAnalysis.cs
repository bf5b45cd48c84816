using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bem.Galerkin;
using FracBem.Checking;
using FracBem.Features;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Bem.Analysis;

/// <summary>All that can be known of a problem before it is solved: its working frame, and where in space and time it is rough.</summary>
internal sealed class DomainAnalysis
{
    public DomainAnalysis(CheckedProblem checkedProblem, double tolerance, Workspace workspace, CancellationToken cancellation)
    {
        var problem = checkedProblem.Problem;
        var frame = WorkingFrame.For(problem, checkedProblem.Region);
        Region = workspace.GetOrBuild((nameof(Region), frame), Influence.Geometry, () => checkedProblem.Region.InFrame(frame));
        var triangles = workspace.GetOrBuild((nameof(Triangulation), Region), Influence.Geometry, () => Triangulation.Of(Region));
        HalfHeight = WorkingFrame.HalfHeight(Region);

        var equation = problem.Equation;
        List<Field> inside = [equation.Source, equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy];
        inside.AddRange(equation.TimeTerms.Select(term => term.Weight).Concat(problem.Initial.Select(condition => condition.Value)));
        if (equation.Varying is { } varying)
            inside.Add(AtUnitState(varying));
        var triggers =
            inside.Concat(problem.Conditions.Select(condition => condition.Data)).SelectMany(field => field.Triggers).Distinct().ToList();
        Timeline = new Timeline(problem.EndTime, triggers, triggers.Count == 0 ? [] : Region.Cover(6));

        var data = inside.Concat(problem.Conditions.Select(condition => condition.Data));
        HasMovingJump = data.Any(field => field.Triggers.Any(trigger => JumpsOnTheMove(field, trigger)));

        double[] times =
        [
            .. Timeline.SampleSequences().First().Times.Take(5),
            .. Timeline.SpecialTimes().ToList().Spread(4),
            .. Timeline.Landmarks.Spread(4),
        ];
        var finder = new FeatureFinder(Region, tolerance, cancellation);
        foreach (var field in inside)
            finder.SearchDomain(field, times);
        Sides = new RimLayout(problem, Region, finder, times).Sides();
        (Features, HasImpulse, ThinFront) = ([.. finder.Features], finder.FoundImpulse, finder.ThinFront);
        Sites = new SingularityFinder(problem, Region, tolerance).Find(Sides);
        Vertices = [.. Sides.Select(side => side.Start).OfType<Vertex>()];
        var interfaces = inside.SelectMany(field => field.Triggers).Distinct().Where(IsInterface);
        Tiling = new Tiling(
            Region.Frame,
            triangles,
            [.. Vertices.Where(vertex => vertex.IsSingular).Select(vertex => vertex.Position)],
            [.. interfaces.Select(trigger => finder.InFrame(trigger.Argument, 0))]);
    }

    public Region Region { get; }

    public Tiling Tiling { get; }

    /// <summary>The domain lies in [-1, 1] by [-HalfHeight, HalfHeight].</summary>
    public double HalfHeight { get; }

    public Timeline Timeline { get; }

    public IReadOnlyList<Side> Sides { get; }

    public IReadOnlyList<Vertex> Vertices { get; }

    public Centre[] Features { get; }

    public SingularSite[] Sites { get; }

    /// <summary>Whether the equation differentiates a coefficient across a jump.</summary>
    public bool HasImpulse { get; }

    /// <summary>A point of a ridge or front in the data that is too thin to integrate.</summary>
    public Complex? ThinFront { get; }

    /// <summary>Whether the data jumps at different times in different places.</summary>
    public bool HasMovingJump { get; }

    /// <summary>Whether the data jumps or has a kink within a tenth of the domain's length of a point.</summary>
    public bool IsNearInterface(Point point)
    {
        const double Margin = 0.2;
        var z = Region.Frame.ToFrame(point);
        return Tiling.Interfaces.Any(curve =>
            Enumerable.Range(0, 8).Any(k => curve(z) * curve(z + Complex.FromPolarCoordinates(Margin, k * Math.PI / 4)) < 0));
    }

    private static bool IsInterface(Trigger trigger) =>
        trigger.Kind != TriggerKind.Steep && trigger.Argument is { VariesInSpace: true, VariesInTime: false };

    private bool JumpsOnTheMove(Field field, Trigger trigger) =>
        trigger is { Kind: TriggerKind.Jump, Argument: { VariesInSpace: true, VariesInTime: true } } && Region.Cover(24).Any(p =>
            Roots.Scan(t => trigger.Argument.At(p.X, p.Y, t), 0, Timeline.End, 128).SignChanges.Exists(t =>
            {
                double Change(double step) => Math.Abs(field.At(p.X, p.Y, t * (1 + step)) - field.At(p.X, p.Y, t * (1 - step)));
                return Change(1e-12) > 0.5 * Change(1e-7) && !Array.Exists(Timeline.Breaks, other => Math.Abs(other - t) <= 1e-11 * t);
            }));

    /// <summary>The varying terms for a made-up state, which shows how their coefficients vary.</summary>
    private static Field AtUnitState(VaryingTerms terms) => new(
        (in Points points, double t, Span<double> values) =>
        {
            var jets = new Matrix(values.Length, 12);
            Array.Fill(jets.Data, 0.4321);
            terms.Kernel(points, t, Jets.Of(jets), values, Jets.Of(jets.ColumnRange(6, 6)));
        },
        Dependence.Space | Dependence.Time,
        [.. terms.Triggers]);
}
