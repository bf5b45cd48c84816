using System.Numerics;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Bem.Elements;

/// <summary>Functions with given boundary data: each is a harmonic function plus a multiple of the paraboloid |z|^2 / 4.</summary>
/// <param name="Densities">
/// The harmonic parts, <c>Re F + sum(A log|z - core|)</c>: Re F at the nodes, then Im F at the nodes, then A for each hole.
/// </param>
/// <param name="Paraboloid">One row: the multiples of the paraboloid.</param>
/// <param name="Values">The harmonic parts at the nodes.</param>
/// <param name="Flux">Their normal derivatives times ds.</param>
internal sealed record Lifts(Matrix Densities, Matrix Paraboloid, Matrix Values, Matrix Flux);

/// <summary>Laplace's equation under a model's boundary operator, factored once.</summary>
internal sealed class LaplaceSolver
{
    private readonly BoundaryEquations _equations;
    private readonly Elimination _elimination;
    private readonly Matrix _logValues, _logFlux;
    private readonly double[]? _paraboloidData;
    private readonly Lu _factors;
    private readonly int _size;

    public LaplaceSolver(BoundaryMesh mesh, IReadOnlyList<BoundaryCondition> conditions)
    {
        Mesh = mesh;
        Samples = mesh.Samples();
        Conditions = Samples.Operators(conditions);
        _equations = new BoundaryEquations(mesh);
        _elimination = new Elimination(mesh, Conditions);
        (_logValues, _logFlux) = Logarithms(mesh);
        _paraboloidData = IsNearlySingular() ? ParaboloidData() : null;

        // After the nodal unknowns: each hole's logarithm, the constant in each hole's w, a slack that stands in for
        // the scale of the fundamental solution and comes out as zero, and the paraboloid if it is needed.
        int n = mesh.Count, holes = mesh.Cores.Length;
        _size = _paraboloidData is null ? _equations.Rows - 1 : _equations.Rows;
        var system = new Matrix(_size, _size);
        _equations.AddNodalColumns(_elimination, system);
        if (_size > n + 1)
            ExtraColumns().Block(0, 0, _size, _size - n).CopyTo(system.ColumnRange(n, _size - n));
        system.Column(n + (2 * holes))[..n].Fill(1);
        _factors = Lu.Factor(system);
    }

    public BoundaryMesh Mesh { get; }

    public RimSamples Samples { get; }

    public LocalCondition[] Conditions { get; }

    public bool UsesParaboloid => _paraboloidData is not null;

    /// <summary>Lifts each column of data, given at the nodes for the scaled operators in <see cref="Conditions"/>.</summary>
    public Lifts Lift(Matrix data)
    {
        int n = Mesh.Count, holes = Mesh.Cores.Length, count = data.Columns;
        Matrix values = Matrix.Uninitialized(n, count), flux = Matrix.Uninitialized(n, count);
        Matrix densities = Matrix.Uninitialized((2 * n) + holes, count);
        var conjugates = densities.RowRange(n, n);
        _elimination.SetFromData(data, values, flux);
        Mesh.Accumulate(flux, conjugates);
        var unknowns = _equations.Residuals(values, conjugates, flux).RowRange(0, _size);
        _factors.Solve(unknowns);
        for (int c = 0; c < count; c++)
            Vectors.Scale(-1, unknowns.Column(c));

        _elimination.AddUnknowns(unknowns.RowRange(0, n), values, flux);
        var paraboloid = _paraboloidData is null ? new Matrix(1, count) : unknowns.RowRange(_size - 1, 1).Clone();
        if (_paraboloidData is not null)
        {
            Matrix carriedValues = new(n, 1), carriedFlux = new(n, 1);
            _elimination.SetFromData(Matrix.OfColumn(_paraboloidData), carriedValues, carriedFlux);
            Dense.Multiply(carriedValues, paraboloid, values, alpha: -1, beta: 1);
            Dense.Multiply(carriedFlux, paraboloid, flux, alpha: -1, beta: 1);
        }

        var strengths = unknowns.RowRange(n, holes);
        var singleValuedFlux = holes == 0 ? flux : flux.Clone();
        values.CopyTo(densities.RowRange(0, n));
        strengths.CopyTo(densities.RowRange(2 * n, holes));
        Dense.Multiply(_logValues, strengths, densities.RowRange(0, n), alpha: -1, beta: 1);
        Dense.Multiply(_logFlux, strengths, singleValuedFlux, alpha: -1, beta: 1);
        Mesh.Accumulate(singleValuedFlux, conjugates);
        AddHoleConstants(unknowns.RowRange(n + holes, holes), conjugates);
        return new Lifts(densities, paraboloid, values, flux);
    }

    private static (Matrix Values, Matrix Flux) Logarithms(BoundaryMesh mesh)
    {
        Matrix values = new(mesh.Count, mesh.Cores.Length), flux = new(mesh.Count, mesh.Cores.Length);
        for (int hole = 0; hole < mesh.Cores.Length; hole++)
        {
            for (int j = 0; j < mesh.Count; j++)
            {
                var offset = mesh.Node(j) - mesh.Cores[hole];
                (values[j, hole], flux[j, hole]) = (Math.Log(offset.Magnitude), (mesh.Step(j) / offset).Imaginary);
            }
        }

        return (values, flux);
    }

    // When nothing holds u's level firmly, harmonic functions cannot carry a net flux. The paraboloid carries it instead,
    // and the mean of the harmonic part on the rim is set to zero.
    private bool IsNearlySingular()
    {
        double hold = 0;
        for (int j = 0; j < Mesh.Count; j++)
        {
            if (Conditions[j].Normal == 0)
                return false;
            hold += Mesh.Ds[j] * Conditions[j].Value / Conditions[j].Normal;
        }

        return Math.Abs(hold) < 0.5;
    }

    private double[] ParaboloidData()
    {
        double[] data = new double[Mesh.Count];
        for (int j = 0; j < data.Length; j++)
        {
            var z = Mesh.Node(j);
            var slope = z / 2 * Complex.Conjugate(Mesh.Step(j) / Mesh.Ds[j]);
            var (a, normal, tangential, _) = Conditions[j];
            data[j] = (a * z.Magnitude * z.Magnitude / 4) - (normal * slope.Imaginary) + (tangential * slope.Real);
        }

        return data;
    }

    private Matrix ExtraColumns()
    {
        int n = Mesh.Count, holes = Mesh.Cores.Length, count = (2 * holes) + 2;
        Matrix values = new(n, count), flux = new(n, count), conjugates = new(n, count);
        _logValues.CopyTo(values.ColumnRange(0, holes));
        _logFlux.CopyTo(flux.ColumnRange(0, holes));
        if (_paraboloidData is not null)
            _elimination.SetFromData(Matrix.OfColumn(_paraboloidData), values.ColumnRange(count - 1, 1), flux.ColumnRange(count - 1, 1));
        for (int c = 0; c < count; c++)
        {
            Vectors.Scale(-1, values.Column(c));
            Vectors.Scale(-1, flux.Column(c));
        }

        Mesh.Accumulate(flux, conjugates);
        AddHoleConstants(Matrix.Identity(holes), conjugates.ColumnRange(holes, holes));
        return _equations.Residuals(values, conjugates, flux);
    }

    private void AddHoleConstants(Matrix constants, Matrix conjugates)
    {
        for (int hole = 0; hole < constants.Rows; hole++)
        {
            var (first, count) = Mesh.NodesOfLoop(hole + 1);
            for (int c = 0; c < constants.Columns; c++)
            {
                foreach (ref double w in conjugates.Column(c).Slice(first, count))
                    w += constants[hole, c];
            }
        }
    }
}
