using FracBem.Adaptivity;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Features;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Modeling;
using FracBem.Time;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>A problem with space discretised: <c>u = sum b_i(t) phi_i + Lift(h(t))</c>. It does not depend on the orders.</summary>
internal sealed class GalerkinSpace
{
    public const double HopelessAsymmetry = 5;
    private readonly SpaceMatrix[] _masses;
    private readonly Matrix _leadingMass;
    private readonly SpaceMatrix _stiffness;

    public GalerkinSpace(Problem problem, SampleTimes times, LiftedBasis basis, double dataAccuracy, CancellationToken cancellation)
    {
        (Laplace, Quadrature) = (basis.Laplace, basis.Quadrature);
        Equation = new SampledEquation(problem, Frame, Quadrature);
        Data = new ProblemData(problem, times, basis, dataAccuracy);
        var trial = WithLifts(basis.Functions, Laplace.Lift(Data.Rim.Shapes));
        var assembly = new Assembly(trial, basis.Functions.Count, Equation, Data.Source.Shapes, Quadrature, cancellation);
        (var change, Asymmetry) = EnergyBasis.Of(assembly.Energy(basis.RimEnergy), basis);
        cancellation.ThrowIfCancellationRequested();
        Functions = new TrialSpace(trial, change);
        var masses = Array.ConvertAll(assembly.Masses, Functions.Project);
        (_leadingMass, _masses) = (masses[0], [.. masses]);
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

    /// <summary>How far the initial value is from the nearest function that the unknowns can stand for, at each quadrature point.</summary>
    public double[] InitialDefect(double justAfterStart)
    {
        int unknowns = Functions.Unknowns, states = _stiffness.Columns;
        var state = new Matrix(states, 1);
        Data.Signals(justAfterStart, state.Column(0)[unknowns..]);
        state[states - Equation.Initial.Length, 0] = -1;
        var moments = Dense.Product(_leadingMass, state);
        var mass = _leadingMass.ColumnRange(0, unknowns).Clone();
        double floor = 1e-14 * Vectors.MaxAbs(mass.Data);
        for (int k = 0; k < unknowns; k++)
            mass[k, k] += floor;
        Lu.Factor(mass).Solve(moments);
        Vectors.AddScaled(-1, moments.Column(0), state.Column(0)[..unknowns]);
        double[] defect = Functions.Combine(state).Apply(PointOperator.Of(Quantity.U, Frame, Quadrature.X, Quadrature.Y)).Data;
        Vectors.AddScaled(-1, Equation.Initial[0], defect);

        // A disagreement with the rim rings through the whole projection, but only in the fastest modes, which die at once.
        double ringing = Data.StartMismatch(Laplace, justAfterStart, 0.3 * Functions.Basis.PolynomialSpacing);
        return Array.ConvertAll(defect, value => Math.Max(0, Math.Abs(value) - ringing));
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
