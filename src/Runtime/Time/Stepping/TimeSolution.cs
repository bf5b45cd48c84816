using FracBem.LinearAlgebra;
using FracBem.Time.Operators;
using FracBem.Time.Systems;

namespace FracBem.Time.Stepping;

/// <summary>The state as a piecewise polynomial in time. Immutable, and safe to share between threads.</summary>
internal sealed record TimeSolution
{
    private readonly Window[] _windows;
    private readonly double[] _ends;
    private readonly double[] _initial;
    private readonly double[] _remainder;

    /// <summary>The remainder is the part of the initial state that the windows carry as their last row.</summary>
    public TimeSolution(Window[] windows, int degree, double[] initial, double[] remainder)
    {
        _windows = windows;
        _initial = initial;
        _remainder = remainder;
        _ends = Array.ConvertAll(windows, window => window.End);
        Degree = degree;
    }

    public IReadOnlyList<double> WindowEnds => _ends;

    public int Degree { get; }

    /// <summary>The largest observed |u|.</summary>
    public double Peak { get; init; }

    /// <summary>Absolute, for the observed u from the first report time on.</summary>
    public double ErrorEstimate { get; init; }

    /// <summary>The part of the estimate that is noise, grown on an unstable state.</summary>
    public double AmplifiedNoise { get; init; }

    /// <summary>That of the <see cref="Softening"/> of the varying terms; 0 if they needed none.</summary>
    public double Grain { get; init; }

    /// <summary>The deepest from the first report time on. It is no part of <see cref="ErrorEstimate"/>.</summary>
    public Overshoot Overshoot { get; init; }

    public double ReachedTime => _ends.Length == 0 ? 0 : _ends[^1];

    public TimeStop Stop { get; init; }

    /// <summary>A column for each time: the limit from the left at a break, the given state at 0, NaN past the time reached.</summary>
    public Matrix States(IReadOnlyList<double> times) => Tabulate(times, (window, t, legendre, state) =>
    {
        if (t <= 0)
        {
            _initial.CopyTo(state);
            return;
        }

        window.Start.CopyTo(state);
        AddCombination(window.Increment, legendre, state);
    });

    /// <summary>One operator's <c>sum_j c_j D[alpha_j] z</c> as the scheme represents it; a column for each time.</summary>
    public Matrix Rates(int operatorIndex, IReadOnlyList<double> times) => Tabulate(times, (window, _, legendre, rate) =>
    {
        var (block, known) = window.Derivatives[operatorIndex];
        var weights = new double[legendre.Length];
        for (int j = 0; j < weights.Length; j++)
            weights[j] = Vectors.Dot(block.Column(j), legendre);
        AddCombination(known, legendre, rate);
        AddCombination(window.Increment, weights, rate);
        Vectors.AddScaled(rate[^1], _remainder, rate.AsSpan(0, _remainder.Length));
    });

    /// <summary>Some times, with 0 moved to just after it: only from then on do the unknowns stand for the initial value.</summary>
    public double[] AfterStart(IEnumerable<double> times) => [.. times.Select(t => t > 0 || _ends.Length == 0 ? t : 1e-9 * _ends[0])];

    private static void AddCombination(Matrix columns, double[] weights, double[] sum)
    {
        for (int j = 0; j < weights.Length; j++)
            Vectors.AddScaled(weights[j], columns.Column(j), sum);
    }

    private Matrix Tabulate(IReadOnlyList<double> times, Action<Window, double, double[], double[]> evaluate)
    {
        var table = new Matrix(_initial.Length, times.Count);
        var legendre = new double[Degree + 1];
        var column = new double[_initial.Length + 1];
        for (int i = 0; i < times.Count; i++)
        {
            double t = times[i];
            int index = Array.BinarySearch(_ends, t * (1 - Window.Coincidence));
            index = index < 0 ? ~index : index;
            if (index == _ends.Length)
            {
                if (t <= 0)
                    _initial.CopyTo(table.Column(i));
                else
                    table.Column(i).Fill(double.NaN);
                continue;
            }

            var window = _windows[index];
            WindowBasis.Legendre(Math.Clamp((2 * (t - window.Begin) / window.Length) - 1, -1, 1), legendre);
            Array.Clear(column);
            evaluate(window, t, legendre, column);
            column.AsSpan(0, _initial.Length).CopyTo(table.Column(i));
        }

        return table;
    }
}
