using FracBem.Checking;
using FracBem.Classic;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Benchmarks;

/// <summary>The published scheme's system for the operator of the paper's Example 3, at alpha = 1.9, N = 80, M = 400 and K = 16.</summary>
internal sealed class TauProblem
{
    private static readonly ClassicScheme Scheme = new(80, 400, 16);

    private readonly Matrix _field, _space;
    private readonly WeightedOrder _term;

    public TauProblem()
    {
        var one = Field.Constant(1);
        var problem = new Problem
        {
            Domain = new Shape([new Polyline([new(0, 0), new(1, 0), new(1, 1), new(0, 1), new(0, 0)])], default),
            EndTime = 1,
            Equation = new Equation([new TimeTerm(1, one)], default) { Uxx = one, Uyy = one },
            Initial = [new InitialCondition(0, one, default)],
            Conditions = [new BoundaryCondition(one, default) { U = one }],
        };
        var square = ClassicSpace.Of(ProblemChecker.Check(problem).Problem!, Scheme, null);
        var mesh = square.Potentials.Mesh;
        double first = 1 / mesh.Region.Frame.AxisX.Real, second = first * first;
        _field = square.Apply([.. mesh.Nodes.Select(node => new Functional(node, U: 1))]).ColumnRange(0, mesh.Nodes.Length);
        _space = square.Apply([.. mesh.Nodes.Select(node => new Functional(node, 0, -5 * first, -5 * first, second, 0, second))])
            .ColumnRange(0, _field.Rows);
        _term = new WeightedOrder(1.9, [.. Enumerable.Repeat(1.0, _field.Rows)]);
        Sides = Inputs.Random(_field.Rows, Scheme.K + 1);
    }

    public Matrix Sides { get; }

    /// <summary>All of the structured solve: operational matrix, both reductions and the polishing.</summary>
    public Matrix SolveStructured() => Build().Solve(Sides, CancellationToken.None)!.Value;

    public Matrix FormMatrix()
    {
        var system = Build();
        int size = Sides.Data.Length;
        Matrix whole = Matrix.Uninitialized(size, size), unit = new(Sides.Rows, Sides.Columns);
        for (int j = 0; j < size; j++)
        {
            unit.Data[j] = 1;
            system.Apply(unit).Data.CopyTo(whole.Column(j));
            unit.Data[j] = 0;
        }

        return whole;
    }

    private TauSystem Build() => new(_field, _space, [_term], new Chebyshev(Scheme.K, 1), Scheme.Weight);
}
