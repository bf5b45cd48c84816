using FracBem.LinearAlgebra;

namespace FracBem.Time;

/// <summary>
/// The whole past of a piecewise polynomial v, as the integrals of <c>exp(-rate (now - t)) dv(t)</c>, jumps included:
/// one column for each rate of an <see cref="ExponentialSum"/>.
/// </summary>
internal sealed class FadingModes(ExponentialSum sum, int rows, int size)
{
    private readonly Matrix lastIncrement = new(rows, size);
    private Matrix modes = new(rows, 0);
    private Matrix moments = new(size, 0);
    private Matrix factors = new(size, 0);
    private double[] weights = [];
    private double momentsLength;
    private double lastLength;
    private int count;

    /// <summary>Adds what the past contributes to <c>sum_j c_j D[nu_j] v</c> on the next window, as Legendre coefficients.</summary>
    public void AddHistory(ReadOnlySpan<OrderTerm> terms, double length, Matrix result)
    {
        if (lastLength == 0)
            return;
        Prepare(length);
        var active = weights.AsSpan(0, count);
        active.Clear();
        foreach (var term in terms)
            sum.AddWeights(term.Order, term.Coefficient, active);
        for (int l = 0; l < count; l++)
        {
            Span<double> moment = moments.Column(l), factor = factors.Column(l);
            for (int j = 0; j < size; j++)
                factor[j] = active[l] * moment[j] * (j % 2 == 0 ? (2 * j) + 1 : -(2 * j) - 1);
        }

        Dense.Multiply(modes.ColumnRange(0, count), factors.ColumnRange(0, count), result, beta: 1, transposeB: true);
    }

    /// <summary>Moves the present to the end of a window, given v on it less v at the end of the one before.</summary>
    public void Advance(double length, Matrix increment)
    {
        Prepare(length);
        count = sum.CountFor(length);
        Absorb(increment, length, 0, count);
        increment.CopyTo(lastIncrement);
        lastLength = length;
    }

    private void Prepare(double length)
    {
        int needed = sum.CountFor(length);
        if (needed > count)
        {
            Reserve(needed);
            modes.ColumnRange(count, needed - count).Clear();
            if (lastLength > 0)
            {
                // Modes this fast have forgotten everything before the last window.
                sum.Moments(lastLength, count, moments.ColumnRange(count, needed - count));
                Absorb(lastIncrement, lastLength, count, needed);
            }

            (count, momentsLength) = (needed, 0);
        }

        if (momentsLength != length)
            sum.Moments(length, 0, moments.ColumnRange(0, count));
        momentsLength = length;
    }

    private void Absorb(Matrix increment, double length, int from, int to)
    {
        for (int l = from; l < to; l++)
        {
            double decay = sum.Decay(l, length);
            Vectors.Scale(decay, modes.Column(l));

            // P_j jumps to (-1)^j at the start, and its slope is a sum of the lower polynomials of the other parity.
            Span<double> moment = moments.Column(l), factor = factors.Column(l);
            double current = decay, next = -decay;
            for (int j = 0; j < size; j++)
            {
                factor[j] = current;
                (current, next) = (next + (((4 * j) + 2) * moment[j]), current);
            }
        }

        Dense.Multiply(increment, factors.ColumnRange(from, to - from), modes.ColumnRange(from, to - from), beta: 1);
    }

    private void Reserve(int needed)
    {
        if (needed <= modes.Columns)
            return;
        int capacity = needed + 8;
        var larger = Matrix.Uninitialized(rows, capacity);
        modes.ColumnRange(0, count).CopyTo(larger);
        (modes, moments, factors, weights) = (larger, new Matrix(size, capacity), new Matrix(size, capacity), new double[capacity]);
    }
}
