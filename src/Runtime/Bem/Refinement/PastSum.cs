using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Galerkin;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Bem.Refinement;

/// <summary>
/// A solution summed over all the time before each of some reports, with every instant weighted by a mode's response to it. Each
/// window's Gauss nodes take part, so nothing falls between samples, and the rates include the impulse of every jump.
/// </summary>
internal sealed class PastSum
{
    /// <summary>Bounds the memory that the varying terms take at all the points.</summary>
    private const int WindowsAtOnce = 2;

    private readonly double[] _reports, _presentStarts;
    private readonly ModeResponse[] _responses;
    private readonly Complex[] _presentWeights;
    private readonly int[] _points;
    private readonly bool _leavesOutPresent;

    /// <param name="space">What was solved on.</param>
    /// <param name="judged">Its reports are the times to sum up to.</param>
    /// <param name="response">The mode, for each of them.</param>
    /// <param name="residualAt">
    /// The quadrature points at which the sum's residual is wanted, if any. What the report's own instant stands for is then left out.
    /// </param>
    public PastSum(GalerkinSpace space, JudgedTimes judged, Func<double, ModeResponse> response, int[] residualAt)
    {
        double[] reports = judged.Reports;
        _presentStarts = Array.ConvertAll(reports, judged.StartOfPresent);
        (_reports, _responses, _presentWeights) = (reports, [.. reports.Select(response)], new Complex[reports.Length]);
        (_points, _leavesOutPresent) = (residualAt, residualAt.Length > 0);
        int columns = reports.Length * (_responses.Any(mode => mode.Rings) ? 2 : 1);
        States = new Matrix(space.StateSize, columns);
        Rates = [.. space.Equation.Groups.Select(_ => new Matrix(space.StateSize, columns))];
        VaryingTerms = new Matrix(residualAt.Length, columns);
    }

    /// <summary>A column for each report, then their imaginary parts if the mode rings.</summary>
    public Matrix States { get; }

    public Matrix[] Rates { get; }

    /// <summary>A row for each point at which the residual is wanted.</summary>
    public Matrix VaryingTerms { get; }

    /// <summary>Fills several sums in one pass over the windows.</summary>
    public static void Fill(IReadOnlyList<PastSum> sums, GalerkinSpace space, TimeSolution time)
    {
        var (rule, ends) = (GaussRule.Legendre(time.Degree + 1), time.WindowEnds);
        int size = time.Degree + 1;
        Matrix[] weights = [.. sums.Select(sum => new Matrix(WindowsAtOnce * size, sum.States.Columns))];
        var terms = new Matrix(space.Varying is null ? 0 : space.Quadrature.Count, WindowsAtOnce * size);
        for (int first = 0; first < ends.Count; first += WindowsAtOnce)
        {
            double[] times = new double[Math.Min(WindowsAtOnce, ends.Count - first) * size];
            bool[] counts = new bool[sums.Count];
            for (int row = 0, window = first; row < times.Length; row += size, window++)
            {
                double begin = window == 0 ? 0 : ends[window - 1], end = ends[window];
                for (int k = 0; k < size; k++)
                    times[row + k] = begin + ((end - begin) * (1 + rule.Nodes[k]) / 2);
                for (int s = 0; s < sums.Count; s++)
                    counts[s] |= sums[s].Weigh(begin, end, rule, weights[s].RowRange(row, size));
            }

            if (!counts.Contains(true))
                continue;
            var states = time.States(times);
            Matrix[] rates = [.. space.Equation.Groups.Select((_, g) => time.Rates(g, times))];
            space.Varying?.AtPoints(times, states, terms, time.Grain);
            for (int s = 0; s < sums.Count; s++)
            {
                if (counts[s])
                    sums[s].Add(weights[s].RowRange(0, times.Length), states, rates, terms);
            }
        }
    }

    private void Add(Matrix weights, Matrix states, Matrix[] rates, Matrix terms)
    {
        Dense.Multiply(states, weights, States, beta: 1);
        for (int g = 0; g < rates.Length; g++)
            Dense.Multiply(rates[g], weights, Rates[g], beta: 1);
        if (terms.Rows == 0 || _points.Length == 0)
            return;
        using var own = Scratch.Rent(_points.Length, weights.Rows);
        Rows.Gather(terms, _points, own.Matrix);
        Dense.Multiply(own.Matrix, weights, VaryingTerms, beta: 1);
    }

    /// <summary>Writes the weights of one window's nodes, and returns whether any report feels them.</summary>
    private bool Weigh(double begin, double end, GaussRule rule, Matrix weights)
    {
        weights.Clear();
        bool counts = false;
        Span<Complex> column = stackalloc Complex[weights.Rows];
        for (int j = 0; j < _reports.Length; j++)
        {
            double report = _reports[j];
            if (begin >= report * Timeline.JustBefore || (end < report && _responses[j].HasForgotten(report - end)))
                continue;
            counts = true;
            Weigh(_responses[j], report - begin, end - begin, rule, column);
            for (int k = 0; k < column.Length; k++)
                _presentWeights[j] += begin + ((end - begin) * (1 + rule.Nodes[k]) / 2) > _presentStarts[j] ? column[k] : 0;
            if (_leavesOutPresent && end >= report * Timeline.JustBefore)
                column[Math.Max(0, rule.Nodes.Count(x => (end - begin) * (1 + x) / 2 < report - begin) - 1)] -= _presentWeights[j];
            for (int k = 0; k < column.Length; k++)
            {
                weights[k, j] = column[k].Real;
                if (_responses[j].Rings)
                    weights[k, _reports.Length + j] = column[k].Imaginary;
            }
        }

        return counts;
    }

    // Gauss's rule is exact for the impulses that the rates hold. Where the response is too brisk for it, each node holds for a while.
    private static void Weigh(ModeResponse response, double lag, double length, GaussRule rule, Span<Complex> weights)
    {
        if (lag > 1.5 * length && response.ChangesWithin(length) < weights.Length)
        {
            for (int k = 0; k < weights.Length; k++)
                weights[k] = length * rule.Weights[k] / 2 * response.ToImpulse(lag - (length * (1 + rule.Nodes[k]) / 2));
            return;
        }

        var earlier = response.ToStep(lag);
        for (int k = 0; k < weights.Length; k++)
        {
            lag -= length * rule.Weights[k] / 2;
            var later = response.ToStep(lag);
            (weights[k], earlier) = (earlier - later, later);
        }
    }
}
