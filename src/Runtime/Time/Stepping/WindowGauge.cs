using FracBem.LinearAlgebra;
using FracBem.Time.Operators;

namespace FracBem.Time.Stepping;

/// <summary>The largest observed |u| on a window, an estimate of the largest error, and whether the series has stopped falling.</summary>
internal readonly record struct WindowReading(double Size, double Error, bool IsFlat);

/// <summary>Measures states through the observer.</summary>
internal sealed class WindowGauge
{
    private const int Samples = 4;
    private const int TailLength = 4;

    private readonly Matrix _observer;
    private readonly Matrix _sampler;
    private readonly Matrix _picked;
    private readonly Matrix _observed;
    private readonly int _unknowns;
    private double _gain;

    public WindowGauge(Matrix observer, int unknowns, int size)
    {
        (_observer, _unknowns) = (observer, unknowns);
        _sampler = new Matrix(size, Samples);
        ReadOnlySpan<double> places = [-0.6, 0, 0.55, 1];
        for (int i = 0; i < Samples; i++)
            WindowBasis.Legendre(places[i], _sampler.Column(i));
        _picked = new Matrix(observer.Columns, Samples + TailLength);
        _observed = new Matrix(observer.Rows, Samples + TailLength);
    }

    /// <summary>The largest observed value among a few states, or changes of the unknowns alone.</summary>
    public double Largest(Matrix states)
    {
        var values = _observed.ColumnRange(0, states.Columns);
        Dense.Multiply(_observer.ColumnRange(0, states.Rows), states, values);
        return Blocks.MaxAbs(values);
    }

    /// <summary>The largest observed value of a Legendre series of the unknowns alone.</summary>
    public double LargestOfSeries(Matrix series)
    {
        var samples = _picked.Block(0, 0, series.Rows, Samples);
        Dense.Multiply(series, _sampler, samples);
        return Largest(samples);
    }

    public WindowReading Read(Window window)
    {
        var increment = window.Increment.RowRange(0, _picked.Rows);
        Dense.Multiply(increment, _sampler, _picked.ColumnRange(0, Samples));
        for (int i = 0; i < Samples; i++)
            Vectors.AddScaled(1, window.Start.AsSpan(0, _picked.Rows), _picked.Column(i));
        int tail = Math.Min(TailLength, increment.Columns);
        increment.ColumnRange(increment.Columns - tail, tail).CopyTo(_picked.ColumnRange(_picked.Columns - tail, tail));
        Dense.Multiply(_observer, _picked, _observed);

        // Coefficients come in pairs because data that is even or odd about mid-window leaves every second one 0.
        double earlier = Blocks.MaxAbs(_observed.ColumnRange(Samples, 2));
        double penultimate = Vectors.MaxAbs(_observed.Column(Samples + 2)), last = Vectors.MaxAbs(_observed.Column(Samples + 3));
        double decay = Math.Clamp(Math.Sqrt(Math.Max(penultimate, last) / (earlier + double.Epsilon)), 0.3, 0.8);

        // The upwind scheme's error is largest at the start of the window, where it is twice the sum of the missing coefficients.
        double error = Math.Max(last, decay * penultimate) * 2 * decay / (1 - decay);
        return new WindowReading(Blocks.MaxAbs(_observed.ColumnRange(0, Samples)), error, IsFlat: decay > 0.6);
    }

    /// <summary>The size in u of one rounding of the window's increment, which need not cancel as the increment itself may.</summary>
    public double Rounding(Window window)
    {
        if (_gain == 0)
            _gain = Blocks.MaxAbs(_observer.ColumnRange(0, _unknowns));
        return 1e-16 * _gain * Blocks.MaxAbs(window.Increment.RowRange(0, _unknowns));
    }
}
