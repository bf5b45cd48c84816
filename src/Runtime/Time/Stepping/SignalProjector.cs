using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>Projects the prescribed signals onto a window's polynomials in L2.</summary>
internal sealed class SignalProjector(SemiDiscreteSystem system, WindowBasis basis)
{
    // The rule has points to spare, so a series that falls this fast has no aliasing to speak of.
    private const double SmoothFall = 0.03;

    private readonly double[] _middle = new double[system.Stiffness.Columns - system.Stiffness.Rows];
    private Matrix _samples;

    /// <summary>
    /// The likely quadrature error in the mean of each signal on the last window; it betrays jumps that were not announced.
    /// </summary>
    public Matrix Defect { get; } = new(system.Stiffness.Columns - system.Stiffness.Rows, 1);

    /// <summary>Writes the coefficients of the signals less their start values. False if a signal is not finite in the window.</summary>
    public bool TryProject(double begin, double end, bool restarts, ReadOnlySpan<double> start, Matrix increment)
    {
        if (_middle.Length == 0)
            return true;
        system.Signals((begin + end) / 2, _middle);
        if (!system.SignalsAreSteady)
            ProjectVariation(begin, end, restarts ? basis.Graded : basis.Lobatto, increment);
        for (int i = 0; i < _middle.Length; i++)
            increment[i, 0] += _middle[i] - start[i];
        return double.IsFinite(Vectors.MaxAbs(increment.Column(0)));
    }

    // Only the departure from the middle value is integrated, so that a constant signal leaves no rounding in the higher coefficients.
    private void ProjectVariation(double begin, double end, SamplingRule rule, Matrix increment)
    {
        int count = rule.Fractions.Length;
        if (_samples.Columns < count)
            _samples = new Matrix(_middle.Length, count);

        // The data may jump at either end, so samples keep a few roundings away.
        double earliest = begin * (1 + Window.Coincidence), latest = end * (1 - Window.Coincidence), previous = double.NaN;
        for (int q = 0; q < count; q++)
        {
            double t = Math.Min(Math.Max(begin + (rule.Fractions[q] * (end - begin)), earliest), latest);
            var sample = _samples.Column(q);
            if (t == previous)
            {
                _samples.Column(q - 1).CopyTo(sample);
                continue;
            }

            previous = t;
            system.Signals(t, sample);
            Vectors.AddScaled(-1, _middle, sample);

            // A formula with a finite limit at 0 can still overflow on the way there, where the weight is negligible.
            if (rule.Weights[q] < 1e-15 && !double.IsFinite(Vectors.MaxAbs(sample)))
                sample.Clear();
        }

        Dense.Multiply(_samples.ColumnRange(0, count), rule.Projector, increment);
        for (int i = 0; i < _middle.Length; i++)
        {
            if (rule != basis.Graded)
            {
                WindowBasis.EstimateAliasing(increment.RowRange(i, 1), SmoothFall, isSingular: false, Defect.Column(0).Slice(i, 1));
            }
            else
            {
                // Every second point makes a rule of its own.
                Defect[i, 0] = 0;
                for (int q = 0; q < count; q++)
                    Defect[i, 0] += (q % 2 == 0 ? 1 : -1) * rule.Weights[q] * _samples[i, q];
            }

            if (Math.Abs(Defect[i, 0]) < 1e-14 * (Math.Abs(_middle[i]) + Math.Abs(increment[i, 0])))
                Defect[i, 0] = 0;
        }
    }
}
