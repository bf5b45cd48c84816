using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Features.Signals;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>A problem with space discretised: <c>u = sum b_i(t) phi_i + Lift(h(t))</c>. It does not depend on the orders.</summary>
internal sealed class GalerkinSpace
{
    public const double HopelessAsymmetry = 5;
    private readonly SpaceMatrix[] _masses;
    private readonly SpaceMatrix _stiffness;

    public GalerkinSpace(Problem problem, SampleTimes times, LiftedBasis basis, double dataAccuracy, CancellationToken cancellation)
    {
        (Laplace, Quadrature) = (basis.Laplace, basis.Quadrature);
        Equation = new SampledEquation(problem, Frame, Quadrature);
        Data = new ProblemData(problem, times, Laplace.Samples, Laplace.Conditions, Quadrature, dataAccuracy);
        var trial = WithLifts(basis.Functions, Laplace.Lift(Data.Rim.Shapes));
        var assembly = new Assembly(trial, basis.Functions.Count, Equation, Data.Source.Shapes, Quadrature, cancellation);
        (var change, Asymmetry) = EnergyBasis.Of(assembly.Energy(basis.RimEnergy), basis);
        cancellation.ThrowIfCancellationRequested();
        Functions = new TrialSpace(trial, change);
        _masses = [.. assembly.Masses.Select(Functions.Project)];
        _stiffness = Functions.Project(assembly.Stiffness);
        Varying = problem.Equation.Varying is { } terms ? new VaryingOperator(terms, Functions, Quadrature, Equation) : null;
    }

    public LaplaceSolver Laplace { get; }

    public DomainQuadrature Quadrature { get; }

    public SampledEquation Equation { get; }

    public ProblemData Data { get; }

    public TrialSpace Functions { get; }

    /// <summary>How far the energy matrix is from symmetric, relative to its size; 0 in exact arithmetic.</summary>
    public double Asymmetry { get; }

    public VaryingOperator? Varying { get; }

    /// <summary>The unknowns, then the signals.</summary>
    public int StateSize => _stiffness.Columns;

    public Frame Frame => Laplace.Mesh.Region.Frame;

    /// <summary>The system in time for the equation's present orders, observed through u at some points.</summary>
    public SemiDiscreteSystem System(Equation equation, PointOperator observed)
    {
        int states = _stiffness.Columns, initialCount = Equation.Initial.Length;
        Matrix initial = new(states, initialCount), observer = new(observed.Count, states);
        Matrix.Identity(initialCount).CopyTo(initial.RowRange(states - initialCount, initialCount));
        Functions.Apply(observed).CopyTo(observer.ColumnRange(0, Functions.Count));
        return new SemiDiscreteSystem
        {
            Operators = [.. Equation.Groups.Select((group, g) => new TimeOperator(group.Terms(equation), _masses[g]))],
            Stiffness = _stiffness,
            Signals = Data.Signals,
            SignalsAreSteady = Data.IsSteady,
            Initial = initial,
            Observer = observer,
            Varying = Varying,
        };
    }

    /// <summary>The residual of all but the varying terms at some quadrature points, for states and each group's rates.</summary>
    public Matrix Residual(Matrix states, Matrix[] rates, int[] points)
    {
        var at = new PointOperator(Rows.Of(Equation.Operator.Table, points));
        var residual = Functions.Combine(states).Apply(at);
        Dense.Multiply(Rows.Of(Data.Source.Shapes, points), states.RowRange(Functions.Count, Data.Source.Rank), residual, beta: 1);
        var values = PointOperator.Of(Quantity.U, Frame, at.Table.Column(PointOperator.X), at.Table.Column(PointOperator.Y));
        for (int g = 0; g < rates.Length; g++)
        {
            var term = Functions.Combine(rates[g]).Apply(values);
            for (int k = 0, row = StateSize - Equation.Initial.Length; k < Equation.Initial.Length; k++, row++)
                Dense.Multiply(Rows.Of(Matrix.OfColumn(Equation.Initial[k]), points), rates[g].RowRange(row, 1), term, beta: 1);
            Scaling.ScaleRows([.. points.Select(i => Equation.Groups[g].Weight[i])], term);
            Blocks.AddScaled(-1, term, residual);
        }

        return residual;
    }

    private static Expansion WithLifts(Expansion functions, Lifts lifts)
    {
        var particular = new Matrix(functions.Particular.Rows, lifts.Densities.Columns);
        LiftedBasis.AddParaboloid(lifts, particular);
        return functions with
        {
            Particular = Matrix.Beside(functions.Particular, particular),
            Densities = Matrix.Beside(functions.Densities, lifts.Densities),
        };
    }
}
