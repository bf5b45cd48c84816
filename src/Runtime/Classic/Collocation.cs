using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Classic;

/// <summary>The equation at the interior nodes, expanded in time: the system A Psi = B and its solution.</summary>
internal sealed class Collocation
{
    private readonly Problem problem;
    private readonly ClassicSpace space;
    private readonly ClassicFaults faults;
    private readonly Chebyshev basis;
    private readonly NodeSet nodes;

    /// <summary>u and the space operator at the nodes, from b followed by the boundary data.</summary>
    private readonly Matrix values, operated;

    public Collocation(Problem problem, ClassicScheme scheme, ClassicSpace space, CancellationToken cancellation)
    {
        (this.problem, this.space, faults) = (problem, space, new ClassicFaults(problem, scheme));
        var (mesh, equation) = (space.Potentials.Mesh, problem.Equation);
        nodes = new NodeSet(mesh.Region.Frame, mesh.Nodes);
        basis = new Chebyshev(scheme.K, problem.EndTime);

        double[] Sample(Field field) => nodes.Sample(field, equation.Span);
        double[] u = Sample(equation.U), ux = Sample(equation.Ux), uy = Sample(equation.Uy);
        double[] uxx = Sample(equation.Uxx), uxy = Sample(equation.Uxy), uyy = Sample(equation.Uyy);
        double unit = mesh.Region.Frame.AxisX.Real, area = unit * unit;
        values = space.Apply([.. mesh.Nodes.Select(node => new Functional(node, U: 1))]);
        cancellation.ThrowIfCancellationRequested();
        Functional Operator(int i) => new(mesh.Nodes[i], u[i], ux[i] / unit, uy[i] / unit, uxx[i] / area, uxy[i] / area, uyy[i] / area);
        operated = space.Apply([.. Enumerable.Range(0, u.Length).Select(Operator)]);
        cancellation.ThrowIfCancellationRequested();

        WeightedOrder[] terms = [.. equation.TimeTerms.Select(term => new WeightedOrder(term.Order, Sample(term.Weight)))];
        System = new TauSystem(values.ColumnRange(0, values.Rows), operated.ColumnRange(0, values.Rows), terms, basis, scheme.Weight);
    }

    public TauSystem System { get; }

    public ClassicSolution Solve(CancellationToken cancellation)
    {
        int m = values.Rows, n = values.Columns - m;
        var data = basis.Interpolate(n, new RimConditions(problem.Conditions, space.Potentials.Mesh).WriteData);
        var psi = System.Solve(RightSide(data), cancellation) ?? throw faults.Unsolvable("Tau equations");
        var states = Dense.Product(space.Response.ColumnRange(0, m), psi);
        Dense.Multiply(space.Response.ColumnRange(m, n), data, states, 1, 1);
        return new ClassicSolution(space.Potentials, basis, states);
    }

    /// <summary>
    /// The part of u that carries the boundary data, the paper's c, is differentiated by the same operational matrices as b.
    /// </summary>
    private Matrix RightSide(Matrix data)
    {
        int m = values.Rows, conditions = problem.Initial.Count;
        var lift = Dense.Product(values.ColumnRange(m, data.Rows), data);
        var forces = basis.Expand(m, (t, column) => nodes.Sample(problem.Equation.Source, problem.Equation.Span, t).CopyTo(column));
        Dense.Multiply(operated.ColumnRange(m, data.Rows), data, forces, 1, 1);

        var sides = Matrix.Uninitialized(m, basis.Count);
        var initial = sides.ColumnRange(basis.Count - conditions, conditions);
        System.Residual(lift, forces).CopyTo(sides);
        System.InitialValues(lift).CopyTo(initial);
        Vectors.Scale(-1, sides.Data);
        for (int i = 0; i < conditions; i++)
            Vectors.AddScaled(1, nodes.Sample(problem.Initial[i].Value, problem.Initial[i].Span), initial.Column(i));
        Lu.Factor(values.ColumnRange(0, m).Clone()).Solve(initial);
        return sides;
    }
}
