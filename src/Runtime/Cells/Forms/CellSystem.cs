using FracBem.Cells.Basis;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Time.Systems;

namespace FracBem.Cells.Forms;

/// <summary>A problem's matrices and data on one mesh. It does not depend on the orders.</summary>
internal sealed class CellSystem
{
    private const string Coefficient = "A coefficient of the equation";

    private readonly List<WeightGroup> _groups = [];
    private readonly SignalKernel _signals;
    private readonly bool _isSteady;
    private readonly int _initialCount;

    public CellSystem(CellModel model, IReadOnlyList<MeshCell> cells, bool keepsBlocks, CancellationToken cancellation)
    {
        Basis = new CellBasis(model.Mesh, cells, model.IsGiven);
        var (problem, points, pattern) = (model.Problem, new CellQuadrature(model, Basis), new CellPattern(Basis));
        var (form, data) = (new WeakForm(Basis, points), new CellData(model, Basis, points));
        cancellation.ThrowIfCancellationRequested();
        double[] Sample(Field field, int count, string what, SourceSpan span)
        {
            double[] values = new double[count];
            points.Sample(field, 0, values, what, span);
            return values;
        }
        double[] scale = Sample(model.Form.Scale, points.InsideCount, Coefficient, problem.Equation.Span);
        foreach (var (index, term) in problem.Equation.TimeTerms.Index())
        {
            double[] weight = Sample(term.Weight, points.InsideCount, "The weight of a time derivative", problem.Equation.Span);
            Vectors.Multiply(scale, weight, weight);
            WeightGroup.Join(_groups, index, weight);
        }
        double[][] initial = [.. problem.Initial.Select(start => Sample(start.Value, points.InsideCount, "The initial value", start.Span))];
        double[]?[,] coefficients = new double[3, 3][];
        for (int k = 0; k < 9; k++)
        {
            var part = model.Parts[k / 3];
            if ((k % 3) switch { 0 => part.U, 1 => part.Ux, _ => part.Uy } is { IsZero: false } field)
                coefficients[k / 3, k % 3] = Sample(field, k < 3 ? points.InsideCount : points.Count, Coefficient, problem.Equation.Span);
        }
        (_signals, _isSteady, _initialCount, Lifts, IsComplete) =
            (data.Signals, data.IsSteady, initial.Length, data.Lifts, data.IsComplete);
        Sizes = [.. data.Sizes, .. initial.Select(_ => 1.0)];
        var stiffness = new CellMatrix(pattern, CellBlocks.Of(form, coefficients, -1, keepsBlocks));
        Stiffness = stiffness.With(Sizes.Length, new(0, Lifted(stiffness)), new(Lifts.Columns, Loads(form, data, coefficients)));
        Masses = [.. _groups.Select(group => Mass(form, pattern, group.Weight, initial, keepsBlocks))];
        bool varies = Array.Exists(model.Parts, part => part.Varying is not null);
        Varying = varies ? new CellVarying(model, form, pattern, data, _groups[0].SignedWeight, initial[0].Min()) : null;
        GivenValues = [initial[0].Min(), initial[0].Max(), .. data.GivenAtEnd];
    }

    public CellBasis Basis { get; }

    public CellMatrix Stiffness { get; }

    public CellMatrix[] Masses { get; }

    public CellVarying? Varying { get; }

    /// <inheritdoc cref="CellData.Lifts"/>
    public Matrix Lifts { get; }

    /// <summary>About the largest value of each signal.</summary>
    public double[] Sizes { get; }

    /// <summary>Whether the shapes hold all of the data.</summary>
    public bool IsComplete { get; }

    /// <summary>The extremes of the initial value, and the Dirichlet values at the end.</summary>
    public double[] GivenValues { get; }

    /// <summary>The system for the equation's present orders. It observes nothing yet.</summary>
    public SemiDiscreteSystem InTime(Equation equation)
    {
        var initial = new Matrix(Stiffness.Columns, _initialCount);
        Matrix.Identity(_initialCount).CopyTo(initial.RowRange(initial.Rows - _initialCount, _initialCount));
        return new SemiDiscreteSystem
        {
            Operators = [.. _groups.Select((group, g) => new TimeOperator(group.Terms(equation), Masses[g]))],
            Stiffness = Stiffness,
            Signals = _signals,
            SignalsAreSteady = _isSteady,
            Initial = initial,
            Observer = new Matrix(0, Stiffness.Columns),
            Varying = Varying,
        };
    }

    /// <summary>The stiffness's columns for the data other than Dirichlet's. They stand on the left, and so are negated.</summary>
    private static Matrix Loads(WeakForm form, CellData data, double[]?[,] coefficients)
    {
        var (points, loads) = (form.Quadrature, new Matrix(form.Basis.Free, data.Count - data.Lifts.Columns));
        for (int j = 0; j < data.Open.Columns; j++)
        {
            Matrix[] flux = [new(points.Count, 1), new(points.Count, 1)];
            for (int i = 0, k = points.InsideCount; i < data.Open.Rows; i++, k++)
            {
                var gradient = data.Open[i, j] * points.Sides[i].PerData;
                for (int a = 1; a < 3; a++)
                {
                    flux[a - 1][k, 0] =
                        ((coefficients[a, 1]?[k] ?? 0) * gradient.Real) + ((coefficients[a, 2]?[k] ?? 0) * gradient.Imaginary);
                }
            }
            form.Test([null, flux[0], flux[1]], loads.ColumnRange(j, 1));
        }
        for (int a = 0, first = data.Open.Columns; a < 3; first += data.Sources[a++].Columns)
        {
            var terms = new Matrix?[3];
            terms[a] = data.Sources[a];
            form.Test(terms, loads.ColumnRange(first, data.Sources[a].Columns));
        }
        Vectors.Scale(-1, loads.Data);
        return loads;
    }

    private Matrix Lifted(CellMatrix matrix)
    {
        Matrix unknowns = new(Basis.Count, Lifts.Columns), columns = new(Basis.Free, Lifts.Columns);
        Lifts.CopyTo(unknowns.RowRange(Basis.Free, Lifts.Rows));
        matrix.AddSquareProduct(1, unknowns, columns);
        return columns;
    }

    private CellMatrix Mass(WeakForm form, CellPattern pattern, double[] weight, double[][] initial, bool keepsBlocks)
    {
        double[]?[,] coefficients = new double[3, 3][];
        coefficients[0, 0] = weight;
        var mass = new CellMatrix(pattern, CellBlocks.Of(form, coefficients, 1, keepsBlocks));
        Matrix weighted = new(weight.Length, initial.Length), starts = new(Basis.Free, initial.Length);
        for (int k = 0; k < initial.Length; k++)
            Vectors.Multiply(weight, initial[k], weighted.Column(k));
        form.Test([weighted, null, null], starts);
        return mass.With(Sizes.Length, new(0, Lifted(mass)), new(Sizes.Length - initial.Length, starts));
    }
}
