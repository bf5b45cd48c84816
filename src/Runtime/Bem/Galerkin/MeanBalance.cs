using FracBem.Adaptivity;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Features.Signals;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>Builds the balance law of a round on finer rules than the round's own, so that it checks those too.</summary>
internal static class MeanBalance
{
    /// <summary>Enough to move every point and gain digits, at under twice the points.</summary>
    private const double ExtraDensity = 0.3;

    /// <summary>The round's own rules turn away an operator that does not conserve u before any finer ones are paid for.</summary>
    private const double LeakOnOwnRules = 1e-4;

    /// <summary>An operator that conserves u leaks only by rounding, and this much could not pass for an error.</summary>
    private const double LeakOnFinerRules = 1e-11;

    /// <summary>Null if the equation has no such law.</summary>
    public static BalanceLaw? For(Problem problem, SampleTimes sampleTimes, Tiling tiling, SourcePlan plan, GalerkinSpace space)
    {
        var laplace = space.Laplace;
        if (Conservation.Of(problem.Equation, space.Equation, space.Quadrature, laplace.Mesh, laplace.Conditions, LeakOnOwnRules) is null)
            return null;
        var quadrature = new DomainQuadrature(tiling, space.Functions.Basis, plan with { Density = plan.Density + ExtraDensity });
        var mesh = new BoundaryMesh(laplace.Mesh.Region, [.. laplace.Mesh.Panels.SelectMany(Finer)]);
        var samples = mesh.Samples();
        var conditions = samples.Operators(problem.Conditions);
        var equation = new SampledEquation(problem, space.Frame, quadrature);
        if (Conservation.Of(problem.Equation, equation, quadrature, mesh, conditions, LeakOnFinerRules) is not { } law)
            return null;
        var data = new ProblemData(problem, sampleTimes, samples, conditions, quadrature, space.Data.Accuracy);
        if (!data.Rim.IsComplete || !data.Source.IsComplete)
            return null;

        var group = equation.Groups[0];
        double[] shares = [.. group.Weight.Select((weight, i) => weight * quadrature.Weights[i])];
        double capacity = shares.Sum(Math.Abs);
        Vectors.Scale(1 / capacity, shares);
        double[] inflows =
        [
            .. Dense.Product(data.Rim.Shapes, Matrix.OfColumn(law.RimWeights), transposeA: true).Data,
            .. Dense.Product(data.Source.Shapes, Matrix.OfColumn(quadrature.Weights), transposeA: true).Data,
        ];
        double[] amplitudes = new double[inflows.Length];
        var initial = new Matrix(2, equation.Initial.Length);
        for (int k = 0; k < initial.Columns; k++)
            initial[0, k] = Vectors.Dot(shares, equation.Initial[k]);

        // The state is the mean, then the inflow.
        var system = new SemiDiscreteSystem
        {
            Operators = [new TimeOperator(group.Terms(problem.Equation), Row(1, 0))],
            Stiffness = Row(law.Loss, -1),
            Signals = (t, values) =>
            {
                data.Signals(t, amplitudes);
                values[0] = Vectors.Dot(inflows, amplitudes) / capacity;
            },
            SignalsAreSteady = data.IsSteady,
            Initial = initial,
            Observer = Row(1, 0),
        };
        return new BalanceLaw(system, MeanOf);

        double[] MeanOf(TimeSolution time, double[] times)
        {
            var at = PointOperator.Of(Quantity.U, space.Frame, quadrature.X, quadrature.Y);
            var values = space.Functions.Combine(time.States(times)).Apply(at);
            return Dense.Product(values, Matrix.OfColumn(shares), transposeA: true).Data;
        }
    }

    private static Matrix Row(double first, double second) => Matrix.OfColumn([first, second]).Transposed();

    private static Panel[] Finer(Panel panel) => [panel.Part(-1, 0, Panel.LargestOrder), panel.Part(0, 1, Panel.LargestOrder)];
}
