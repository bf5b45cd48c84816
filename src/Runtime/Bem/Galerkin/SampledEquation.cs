using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Diagnostics;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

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
            WeightGroup.Join(Groups, term, Sample(equation.TimeTerms[term].Weight, "The weight of a time derivative", equation.Span));
        Initial = [.. problem.Initial.Select(condition => Sample(condition.Value, "The initial value", condition.Span))];
    }

    /// <summary>The linear terms in space, in frame coordinates.</summary>
    public PointOperator Operator { get; }

    public List<WeightGroup> Groups { get; } = [];

    /// <summary>u, then its time derivatives, at t = 0.</summary>
    public double[][] Initial { get; }
}
