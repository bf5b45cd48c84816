using MathNet.Numerics.LinearAlgebra;

namespace FracBem.Studies.Fitting;

/// <summary>A proposed move.</summary>
/// <param name="Target">The new values.</param>
/// <param name="Held">Which params were stopped by a bound.</param>
/// <param name="Change">The norm of the change expected in the residuals.</param>
/// <param name="Misfit">The misfit expected.</param>
internal sealed record Step(double[] Target, bool[] Held, double Change, double Misfit);

/// <summary>
/// The residuals, linearised about a trial. Each param is measured by its effect on them, so nothing depends on units.
/// </summary>
internal sealed class Linearisation
{
    // No derivative is trusted beyond this, however small its own estimate of its error.
    private const double LeastError = 1e-5;

    // A param that takes less than this part in an undetermined combination is not spoilt by it.
    private const double Involvement = 0.05;

    private readonly IObjective _objective;
    private readonly Matrix<double> _columns;
    private readonly double _leastSingularValue;

    public Linearisation(IObjective objective, Trial at, Linearisation? last)
    {
        (_objective, At) = (objective, at);
        Sensitivities = [.. Enumerable.Range(0, at.Values.Length).Select(i => Sensitivity.Of(objective, at, i, last?.StepOf(i)))];
        _columns = Matrix<double>.Build.DenseOfColumnArrays(Sensitivities.Select(sensitivity => sensitivity.Slope));
        Norms = [.. _columns.ColumnNorms(2)];
        _columns.MapIndexedInplace((_, j, value) => Norms[j] > 0 ? value / Norms[j] : 0);
        _leastSingularValue = Sensitivities.Where(s => !s.IsNil).Select(s => s.Error).Append(LeastError).Max();
    }

    public Trial At { get; }

    public Sensitivity[] Sensitivities { get; }

    /// <summary>The norm of the residuals' derivative with respect to each param.</summary>
    public double[] Norms { get; }

    /// <summary>The damped Gauss-Newton step. A param that would pass a bound is held there, and the others are solved for again.</summary>
    public Step Propose(double damping, bool staySmooth)
    {
        int count = Norms.Length;
        double[] target = [.. At.Values];
        bool[] held = new bool[count];
        var residuals = Vector<double>.Build.Dense(At.Residuals);
        Vector<double> Change(Func<int, bool> moves) =>
            _columns * Vector<double>.Build.Dense(count, j => moves(j) ? (target[j] - At.Values[j]) * Norms[j] : 0);

        for (int blocked = 0; blocked >= 0;)
        {
            var free = _columns.MapIndexed((_, j, value) => held[j] ? 0 : value);
            var move = Inverse(free, damping) * free.TransposeThisAndMultiply(-(residuals + Change(j => held[j])));
            double shortest = double.PositiveInfinity;
            blocked = -1;
            for (int j = 0; j < count; j++)
            {
                if (held[j] || Norms[j] == 0)
                    continue;
                double wanted = At.Values[j] + (move[j] / Norms[j]);
                target[j] = ParameterMoves.Reach(_objective, At.Values, j, wanted, staySmooth);
                double fraction = (target[j] - At.Values[j]) / (wanted - At.Values[j]);
                if (target[j] != wanted && fraction < shortest)
                    (shortest, blocked) = (fraction, j);
            }

            if (blocked >= 0)
                held[blocked] = true;
        }

        var change = Change(_ => true);
        return new Step(target, held, change.L2Norm(), (residuals + change).L2Norm());
    }

    /// <summary>The covariance of the scaled params for unit noise, with a huge variance along what the data leaves open.</summary>
    public (Matrix<double> Covariance, bool[] Undetermined) Uncertainty()
    {
        var (values, vectors) = Spectrum(_columns);
        double least = _leastSingularValue * _leastSingularValue;
        bool[] undetermined = new bool[Norms.Length];
        for (int j = 0; j < Norms.Length; j++)
            undetermined[j] = Enumerable.Range(0, Norms.Length).Any(k => values[k] <= least && Math.Abs(vectors[j, k]) > Involvement);
        return (Compose(vectors, values.Map(value => 1 / Math.Max(value, least))), undetermined);
    }

    // The squared singular values and right singular vectors. Squaring loses nothing that the derivatives' own error has not.
    private static (Vector<double> Values, Matrix<double> Vectors) Spectrum(Matrix<double> columns)
    {
        var svd = columns.TransposeThisAndMultiply(columns).Svd();
        return (svd.S, svd.U);
    }

    private static Matrix<double> Compose(Matrix<double> vectors, Vector<double> values) =>
        vectors.MapIndexed((_, k, entry) => entry * values[k]).TransposeAndMultiply(vectors);

    private Matrix<double> Inverse(Matrix<double> columns, double damping)
    {
        var (values, vectors) = Spectrum(columns);
        return Compose(vectors, values.Map(value => value > _leastSingularValue * _leastSingularValue ? 1 / (value + damping) : 0));
    }

    private double? StepOf(int index) => Sensitivities[index].IsNil ? null : Sensitivities[index].Step;
}
