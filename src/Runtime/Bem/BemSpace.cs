using FracBem.Adaptivity;
using FracBem.Bem.Basis;
using FracBem.Bem.Galerkin;
using FracBem.Bem.Refinement;
using FracBem.Features;
using FracBem.LinearAlgebra;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Bem;

/// <summary>One discretisation by the boundary method, as the adaptive loop sees it.</summary>
internal sealed class BemSpace(BemScheme scheme, SpacePlan choices, GalerkinSpace space) : ISpace
{
    public required ISpacePlan Plan { get; init; }

    public required double Seconds { get; init; }

    /// <summary>The initial values, and the Dirichlet values at the end.</summary>
    public double[] GivenValues
    {
        get
        {
            var conditions = space.Laplace.Conditions;
            double[] data = new double[conditions.Length];
            ProblemData.SampleRim(scheme.Problem, space.Laplace, scheme.Problem.EndTime * Timeline.JustBefore, data);
            var nodes = Enumerable.Range(0, data.Length).Where(j => conditions[j].IsDirichlet);
            return [.. space.Equation.Initial[0], .. nodes.Select(j => data[j] / conditions[j].Value)];
        }
    }

    public SemiDiscreteSystem System => space.System(scheme.Problem.Equation, scheme.Observed.Observer);

    private string? Fault
    {
        get
        {
            if (!space.Data.Rim.IsComplete || !space.Data.Source.IsComplete)
                return Obstacles.TooManyShapes;
            return space.Asymmetry < GalerkinSpace.HopelessAsymmetry
                ? null
                : "Laplace's equation is nearly singular under these boundary conditions, as it can be when a Robin condition feeds u.";
        }
    }

    public DiscreteSolution Solution(TimeSolution states) => new WindowedSolution(scheme.Problem, space, states);

    public BalanceLaw? Balance() =>
        MeanBalance.For(scheme.Problem, scheme.Domain.Data.SampleTimes, scheme.Domain.Tiling, choices.Source, space);

    public ISpaceErrors Assess(TimeSolution states, JudgedTimes times)
    {
        var (hotspots, means) = times.Reports.Length == 0
            ? ([], new Matrix(space.StateSize, 0))
            : ResidualMap.Of(space, scheme.Problem.Equation, states, times, scheme.Observed);
        var instants = states.States(times.Instants);
        var snapshots = space.Functions.Combine(Matrix.Beside(instants, means));
        var panels = PanelErrors.Of(snapshots.Mesh, snapshots.Densities, scheme.Observed);
        var map = new ErrorMap(choices, RimBlend.Of(space, states, times.Instants, means), snapshots, hotspots, panels);
        return new Errors(scheme, map, Fault);
    }

    // A round outlives its matrices, so this keeps only what the next plan needs.
    private sealed record Errors(BemScheme Scheme, ErrorMap Map, string? Fault) : ISpaceErrors
    {
        public double Residual => Map.Residual;

        public double Boundary => Map.Boundary;

        public string? WorstResidual => Map.Hotspots is [var worst, ..] ? Scheme.Domain.Region.Frame.Describe(worst.Peak) : null;

        public string? WorstBoundary =>
            Scheme.Domain.Region.Frame.Describe(Map.Plan.Panels.Items.Zip(Map.Panels).MaxBy(pair => pair.Second.Largest).First.Position(0));

        public ISpacePlan Refine(RefinementGoal goal) => Scheme.Refine(Map, goal);
    }
}
