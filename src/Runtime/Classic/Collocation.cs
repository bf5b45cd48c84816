using FracBem.Classic.Nodes;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Modeling;

namespace FracBem.Classic;

/// <summary>The equation at the interior nodes, expanded in time: the system A Psi = B and its solution.</summary>
internal sealed class Collocation
{
    private readonly Problem _problem;
    private readonly ClassicSpace _space;
    private readonly ClassicFaults _faults;
    private readonly Chebyshev _basis;
    private readonly NodeSet _nodes;

    /// <summary>u and the space operator at the nodes, from b followed by the boundary data.</summary>
    private readonly Matrix _values, _operated;

    public Collocation(Problem problem, ClassicScheme scheme, ClassicSpace space, CancellationToken cancellation)
    {
        (_problem, _space, _faults) = (problem, space, new ClassicFaults(problem, scheme));
        var (mesh, equation) = (space.Potentials.Mesh, problem.Equation);
        _nodes = new NodeSet(mesh.Region.Frame, mesh.Nodes);
        _basis = new Chebyshev(scheme.K, problem.EndTime);

        double[] Sample(Field field) => _nodes.Sample(field, equation.Span);
        double[] u = Sample(equation.U), ux = Sample(equation.Ux), uy = Sample(equation.Uy);
        double[] uxx = Sample(equation.Uxx), uxy = Sample(equation.Uxy), uyy = Sample(equation.Uyy);
        double unit = mesh.Region.Frame.AxisX.Real, area = unit * unit;
        _values = space.Apply([.. mesh.Nodes.Select(node => new Functional(node, U: 1))]);
        cancellation.ThrowIfCancellationRequested();
        Functional Operator(int i) => new(mesh.Nodes[i], u[i], ux[i] / unit, uy[i] / unit, uxx[i] / area, uxy[i] / area, uyy[i] / area);
        _operated = space.Apply([.. Enumerable.Range(0, u.Length).Select(Operator)]);
        cancellation.ThrowIfCancellationRequested();

        WeightedOrder[] terms = [.. equation.TimeTerms.Select(term => new WeightedOrder(term.Order, Sample(term.Weight)))];
        System = new TauSystem(_values.ColumnRange(0, _values.Rows), _operated.ColumnRange(0, _values.Rows), terms, _basis, scheme.Weight);
    }

    public TauSystem System { get; }

    public ClassicSolution Solve(CancellationToken cancellation)
    {
        int m = _values.Rows, n = _values.Columns - m;
        var data = _basis.Interpolate(n, new RimConditions(_problem.Conditions, _space.Potentials.Mesh).WriteData);
        var psi = System.Solve(RightSide(data), cancellation) ?? throw _faults.Unsolvable("Tau equations");
        var states = Dense.Product(_space.Response.ColumnRange(0, m), psi);
        Dense.Multiply(_space.Response.ColumnRange(m, n), data, states, 1, 1);
        return new ClassicSolution(_space.Potentials, _basis, states);
    }

    /// <summary>
    /// The part of u that carries the boundary data, the paper's c, is differentiated by the same operational matrices as b.
    /// </summary>
    private Matrix RightSide(Matrix data)
    {
        int m = _values.Rows, conditions = _problem.Initial.Count;
        var lift = Dense.Product(_values.ColumnRange(m, data.Rows), data);
        var forces = _basis.Expand(m, (t, column) => _nodes.Sample(_problem.Equation.Source, _problem.Equation.Span, t).CopyTo(column));
        Dense.Multiply(_operated.ColumnRange(m, data.Rows), data, forces, 1, 1);

        var sides = Matrix.Uninitialized(m, _basis.Count);
        var initial = sides.ColumnRange(_basis.Count - conditions, conditions);
        System.Residual(lift, forces).CopyTo(sides);
        System.InitialValues(lift).CopyTo(initial);
        Vectors.Scale(-1, sides.Data);
        for (int i = 0; i < conditions; i++)
            Vectors.AddScaled(1, _nodes.Sample(_problem.Initial[i].Value, _problem.Initial[i].Span), initial.Column(i));
        Lu.Factor(_values.ColumnRange(0, m).Clone()).Solve(initial);
        return sides;
    }
}
