using FracBem.LinearAlgebra;
using FracBem.Time.Systems;

namespace FracBem.Time.Operators;

/// <summary>
/// The whole past of a piecewise polynomial v, as the integrals of <c>exp(-rate (now - t)) dv(t)</c>, jumps included:
/// one column for each rate of an <see cref="ExponentialSum"/>.
/// </summary>
internal sealed class FadingModes(ExponentialSum sum, int rows, int size)
{
    private readonly Matrix _lastIncrement = new(rows, size);
    private Matrix _modes = new(rows, 0);
    private Matrix _moments = new(size, 0);
    private Matrix _factors = new(size, 0);
    private double[] _weights = [];
    private double _momentsLength;
    private double _lastLength;
    private int _count;

    /// <summary>Adds what the past contributes to <c>sum_j c_j D[nu_j] v</c> on the next window, as Legendre coefficients.</summary>
    public void AddHistory(ReadOnlySpan<OrderTerm> terms, double length, Matrix result)
    {
        if (_lastLength == 0)
            return;
        Prepare(length);
        var active = _weights.AsSpan(0, _count);
        active.Clear();
        foreach (var term in terms)
            sum.AddWeights(term.Order, term.Coefficient, active);
        for (int l = 0; l < _count; l++)
        {
            Span<double> moment = _moments.Column(l), factor = _factors.Column(l);
            for (int j = 0; j < size; j++)
                factor[j] = active[l] * moment[j] * (j % 2 == 0 ? (2 * j) + 1 : -(2 * j) - 1);
        }

        Dense.Multiply(_modes.ColumnRange(0, _count), _factors.ColumnRange(0, _count), result, beta: 1, transposeB: true);
    }

    /// <summary>Moves the present to the end of a window, given v on it less v at the end of the one before.</summary>
    public void Advance(double length, Matrix increment)
    {
        Prepare(length);
        _count = sum.CountFor(length);
        Absorb(increment, length, 0, _count);
        increment.CopyTo(_lastIncrement);
        _lastLength = length;
    }

    private void Prepare(double length)
    {
        int needed = sum.CountFor(length);
        if (needed > _count)
        {
            Reserve(needed);
            _modes.ColumnRange(_count, needed - _count).Clear();
            if (_lastLength > 0)
            {
                // Modes this fast have forgotten everything before the last window.
                sum.Moments(_lastLength, _count, _moments.ColumnRange(_count, needed - _count));
                Absorb(_lastIncrement, _lastLength, _count, needed);
            }

            (_count, _momentsLength) = (needed, 0);
        }

        if (_momentsLength != length)
            sum.Moments(length, 0, _moments.ColumnRange(0, _count));
        _momentsLength = length;
    }

    private void Absorb(Matrix increment, double length, int from, int to)
    {
        for (int l = from; l < to; l++)
        {
            double decay = sum.Decay(l, length);
            Vectors.Scale(decay, _modes.Column(l));

            // P_j jumps to (-1)^j at the start, and its slope is a sum of the lower polynomials of the other parity.
            Span<double> moment = _moments.Column(l), factor = _factors.Column(l);
            double current = decay, next = -decay;
            for (int j = 0; j < size; j++)
            {
                factor[j] = current;
                (current, next) = (next + (((4 * j) + 2) * moment[j]), current);
            }
        }

        Dense.Multiply(increment, _factors.ColumnRange(from, to - from), _modes.ColumnRange(from, to - from), beta: 1);
    }

    private void Reserve(int needed)
    {
        if (needed <= _modes.Columns)
            return;
        int capacity = needed + 8;
        var larger = Matrix.Uninitialized(rows, capacity);
        _modes.ColumnRange(0, _count).CopyTo(larger);
        (_modes, _moments, _factors, _weights) = (larger, new Matrix(size, capacity), new Matrix(size, capacity), new double[capacity]);
    }
}
