using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Diagnostics;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>The time terms whose weights are multiples of one function.</summary>
/// <param name="Weight">That function at the quadrature points, at most 1 in size.</param>
/// <param name="Members">Each term's place in the equation, and its multiple.</param>
internal sealed record WeightGroup(double[] Weight, List<(int Term, double Multiple)> Members)
{
    public bool IsUniform { get; } = Weight.AsSpan().IndexOfAnyExcept(1.0) < 0;

    public OrderTerm[] Terms(Equation equation) => [.. Members.Select(m => new OrderTerm(equation.TimeTerms[m.Term].Order, m.Multiple))];
}

/// <summary>An equation's coefficients and initial values at the quadrature points.</summary>
internal sealed class SampledEquation
{
    public SampledEquation(Problem problem, Frame frame, DomainQuadrature quadrature)
    {
        var equation = problem.Equation;
        double[] Sample(Field field, string what, SourceSpan span)
        {
            double[] values = new double[quadrature.Count];
            field.Evaluate(quadrature.InModel, 0, values);
            DataFaults.RequireFinite(values, i => new Point(quadrature.ModelX[i], quadrature.ModelY[i]), null, what, span);
            return values;
        }

        Field[] fields = [equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy];
        double[][] coefficients = [.. fields.Select(field => Sample(field, "A coefficient of the equation", equation.Span))];
        Operator = new PointOperator(quadrature.X, quadrature.Y);
        Span<double> local = stackalloc double[fields.Length];
        for (int i = 0; i < quadrature.Count; i++)
        {
            for (int k = 0; k < local.Length; k++)
                local[k] = coefficients[k][i];
            Operator.SetFromModel(i, frame, local);
        }

        for (int term = 0; term < equation.TimeTerms.Count; term++)
            Group(term, Sample(equation.TimeTerms[term].Weight, "The weight of a time derivative", equation.Span));
        Initial = [.. problem.Initial.Select(condition => Sample(condition.Value, "The initial value", condition.Span))];
    }

    /// <summary>The linear terms in space, in frame coordinates.</summary>
    public PointOperator Operator { get; }

    public List<WeightGroup> Groups { get; } = [];

    /// <summary>u, then its time derivatives, at t = 0.</summary>
    public double[][] Initial { get; }

    private void Group(int term, double[] weight)
    {
        double size = Vectors.MaxAbs(weight);
        if (size == 0)
            return;
        double multiple = weight[Array.FindIndex(weight, w => Math.Abs(w) == size)];
        double[] shape = Array.ConvertAll(weight, w => w / multiple);
        var group = Groups.Find(g => Enumerable.Range(0, shape.Length).All(i => Math.Abs(g.Weight[i] - shape[i]) <= 1e-14));
        if (group is null)
            Groups.Add(group = new WeightGroup(shape, []));
        group.Members.Add((term, multiple));
    }
}
