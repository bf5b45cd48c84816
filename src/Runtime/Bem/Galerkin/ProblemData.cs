using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Diagnostics;
using FracBem.Features.Signals;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Bem.Galerkin;

/// <summary>
/// The boundary data and the source as shapes in space times signals in time.
/// The signals are the boundary's amplitudes, then the source's, then a zero for each initial function.
/// </summary>
internal sealed class ProblemData
{
    private readonly Problem _problem;
    private readonly RimSamples _rimPivots;
    private readonly double[] _rimScales, _sourceX, _sourceY;

    public ProblemData(
        Problem problem, SampleTimes times, RimSamples rim, LocalCondition[] conditions, DomainQuadrature quadrature, double accuracy)
    {
        (_problem, Accuracy) = (problem, accuracy);
        bool rimVaries = problem.Conditions.Any(condition => condition.Data.VariesInTime);
        bool sourceVaries = problem.Equation.Source.VariesInTime;
        IsSteady = !rimVaries && !sourceVaries;
        Rim = new SeparatedField(
            rim.Count, (t, values) => SampleRim(problem, rim, conditions, t, values), rimVaries ? times : null, accuracy);
        Source = new SeparatedField(quadrature.Count, SampleSource, sourceVaries ? times : null, accuracy, quadrature.Weights);
        _rimPivots = rim.Subset(Rim.Pivots);
        _rimScales = [.. Rim.Pivots.Select(j => 1 / conditions[j].Scale)];
        (_sourceX, _sourceY) = ([.. Source.Pivots.Select(i => quadrature.ModelX[i])], [.. Source.Pivots.Select(i => quadrature.ModelY[i])]);

        void SampleSource(double t, Span<double> values)
        {
            problem.Equation.Source.Evaluate(quadrature.InModel, t, values);
            Point At(int i) => new(quadrature.ModelX[i], quadrature.ModelY[i]);
            DataFaults.RequireFinite(values, At, sourceVaries ? t : null, "The equation's source", problem.Equation.Span);
        }
    }

    public SeparatedField Rim { get; }

    public SeparatedField Source { get; }

    public bool IsSteady { get; }

    /// <summary>The relative size of what the shapes may leave out.</summary>
    public double Accuracy { get; }

    /// <summary>The data at the nodes, for the scaled boundary operators.</summary>
    public static void SampleRim(Problem problem, LaplaceSolver laplace, double t, Span<double> values) =>
        SampleRim(problem, laplace.Samples, laplace.Conditions, t, values);

    public void Signals(double t, Span<double> values)
    {
        Span<double> rim = values[..Rim.Rank], source = values.Slice(Rim.Rank, Source.Rank);
        _rimPivots.Evaluate(c => _problem.Conditions[c].Data, t, rim);
        Vectors.Multiply(_rimScales, rim, rim);
        Rim.ToAmplitudes(rim);
        if (!source.IsEmpty)
            _problem.Equation.Source.Evaluate(new Points(_sourceX, _sourceY), t, source);
        Source.ToAmplitudes(source);
        values[(Rim.Rank + Source.Rank)..].Clear();
    }

    private static void SampleRim(Problem problem, RimSamples rim, LocalCondition[] conditions, double t, Span<double> values)
    {
        rim.Evaluate(c => problem.Conditions[c].Data, t, values);
        for (int j = 0; j < values.Length; j++)
            values[j] /= conditions[j].Scale;
        rim.RequireFinite(problem.Conditions, t, values);
    }
}
