using FracBem.Boundary;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time;

namespace FracBem.Space;

/// <summary>A problem with space discretised: <c>u = sum b_i(t) phi_i + Lift(h(t))</c>. It does not depend on the orders.</summary>
internal sealed class Discretisation
{
    private readonly Matrix[] _masses;
    private readonly Matrix _stiffness;
    private readonly ReductionCache _reductions = new();

    public Discretisation(Problem problem, Timeline timeline, LiftedBasis basis, double dataAccuracy, CancellationToken cancellation)
    {
        (Laplace, Quadrature) = (basis.Laplace, basis.Quadrature);
        Equation = new SampledEquation(problem, Frame, Quadrature);
        Data = new ProblemData(problem, timeline, basis, dataAccuracy);
        var trial = WithLifts(basis.Functions, Laplace.Lift(Data.Rim.Shapes));
        var assembly = new Assembly(trial, basis.Functions.Count, Equation, Data.Source.Shapes, Quadrature, cancellation);
        (var change, Asymmetry) = EnergyBasis.Of(assembly.Energy(basis.RimEnergy), basis);
        cancellation.ThrowIfCancellationRequested();
        Unknowns = change.Columns;
        _masses = [.. assembly.Masses.Select(mass => Dense.Product(change, ChangeColumns(mass, change), transposeA: true))];
        _stiffness = Dense.Product(change, ChangeColumns(assembly.Stiffness, change), transposeA: true);
        Functions = trial with { Particular = ChangeColumns(trial.Particular, change), Densities = ChangeColumns(trial.Densities, change) };
        Varying = problem.Equation.Varying is { } terms ? new VaryingOperator(terms, Functions, Unknowns, Quadrature) : null;
    }

    public LaplaceSolver Laplace { get; }

    public DomainQuadrature Quadrature { get; }

    public SampledEquation Equation { get; }

    public ProblemData Data { get; }

    /// <summary>The function that each unknown multiplies, then the lift of each shape of the boundary data.</summary>
    public Expansion Functions { get; }

    public int Unknowns { get; }

    /// <summary>How far the energy matrix is from symmetric, relative to its size; 0 in exact arithmetic.</summary>
    public double Asymmetry { get; }

    public VaryingOperator? Varying { get; }

    public Frame Frame => Laplace.Mesh.Region.Frame;

    /// <summary>The system in time for the equation's present orders, observed through u at some points.</summary>
    public SemiDiscreteSystem System(Equation equation, PointOperator observed)
    {
        int states = _stiffness.Columns, initialCount = Equation.Initial.Length;
        Matrix initial = new(states, initialCount), observer = new(observed.Count, states);
        Matrix.Identity(initialCount).CopyTo(initial.RowRange(states - initialCount, initialCount));
        Functions.Apply(observed, observer.ColumnRange(0, Functions.Count));
        return new SemiDiscreteSystem
        {
            Operators = [.. Equation.Groups.Select((group, g) => new TimeOperator(group.Terms(equation), _masses[g]))],
            Stiffness = _stiffness,
            Signals = Data.Signals,
            SignalsAreSteady = Data.IsSteady,
            Initial = initial,
            Observer = observer,
            Varying = Varying,
            Reductions = _reductions,
        };
    }

    private static Expansion WithLifts(Expansion functions, Lifts lifts)
    {
        var particular = new Matrix(functions.Particular.Rows, lifts.Densities.Columns);
        LiftedBasis.AddParaboloid(lifts, particular);
        return functions with { Particular = Matrix.Beside(functions.Particular, particular), Densities = Matrix.Beside(functions.Densities, lifts.Densities) };
    }

    /// <summary>Changes the basis of the leading columns, and keeps the rest.</summary>
    private static Matrix ChangeColumns(Matrix matrix, Matrix change)
    {
        int rest = matrix.Columns - change.Rows;
        var result = Matrix.Uninitialized(matrix.Rows, change.Columns + rest);
        Dense.Multiply(matrix.ColumnRange(0, change.Rows), change, result.ColumnRange(0, change.Columns));
        matrix.ColumnRange(change.Rows, rest).CopyTo(result.ColumnRange(change.Columns, rest));
        return result;
    }
}
