using FracBem.LinearAlgebra;
using FracBem.Time.Systems;

namespace FracBem.Features.Signals;

/// <summary>
/// Data at fixed points, written as a few shapes times amplitudes in time by cross approximation. The amplitudes at any time
/// follow from the data at one pivot point for each shape, so the time solver never samples all the points.
/// </summary>
internal sealed class SeparatedField
{
    private const int LargestRank = 480;

    /// <summary>Times that are sampled together, so that the known shapes are taken out by one matrix product.</summary>
    private const int Batch = 12;

    /// <summary>What elimination leaves of a tall spike, relative to it. No further shape removes that.</summary>
    private const double Rounding = 1e-14;

    private readonly List<int> _pivots = [];
    private readonly List<double> _sizes = [];
    private readonly double _accuracy;
    private readonly double[]? _weights, _weighted;
    private Matrix _store;
    private (double Largest, double Weighted) _typical;

    /// <param name="count">The number of points.</param>
    /// <param name="sample">Writes the data at all points for a time.</param>
    /// <param name="times">Where to look in time; null if the data is steady.</param>
    /// <param name="accuracy">The relative size of what may be left out.</param>
    /// <param name="weights">What each point stands for. A tall, narrow spike then cannot make the rest look negligible.</param>
    public SeparatedField(int count, SignalKernel sample, SampleTimes? times, double accuracy, double[]? weights = null)
    {
        (_accuracy, _weights, _weighted) = (accuracy, weights, weights is null ? null : new double[count]);
        _store = Matrix.Uninitialized(count, times is null ? 1 : 4);
        using var values = Scratch.Rent(count, times is null ? 1 : Batch);
        foreach (var (sequence, quietNeeded, isTypical) in times?.Sequences ?? [new([0], 1)])
        {
            int quiet = 0;
            foreach (double[] batch in sequence.Chunk(Math.Clamp(quietNeeded, 1, Batch)).TakeWhile(_ => quiet < quietNeeded && IsComplete))
            {
                for (int k = 0; k < batch.Length; k++)
                    sample(batch[k], values.Matrix.Column(k));
                int last = Absorb(values.Matrix.ColumnRange(0, batch.Length), isTypical);
                quiet = last < 0 ? quiet + batch.Length : batch.Length - 1 - last;
            }
        }

        _store = Shapes.Clone();
    }

    public int Rank => _pivots.Count;

    /// <summary>False if the data has more shapes than are kept, as a narrow feature that travels far has.</summary>
    public bool IsComplete => Rank < LargestRank;

    public IReadOnlyList<int> Pivots => _pivots;

    /// <summary>The largest amplitude of each shape in the samples.</summary>
    public IReadOnlyList<double> Sizes => _sizes;

    public Matrix Shapes => _store.ColumnRange(0, Rank);

    /// <summary>The accuracy that leaves a tolerance untouched, when the data has so much leverage on u.</summary>
    public static double AccuracyFor(double tolerance, double leverage) => Math.Max(Math.Min(1e-5 * tolerance, 1e-9) / leverage, 1e-13);

    /// <summary>Turns the data at the pivots into the amplitudes of the shapes.</summary>
    public void ToAmplitudes(Span<double> values)
    {
        for (int k = 0; k < Rank; k++)
        {
            for (int later = k + 1; later < Rank; later++)
                values[later] -= values[k] * _store[_pivots[later], k];
        }
    }

    /// <summary>Adds a shape for each column that shows something new, and returns the last such column, or -1.</summary>
    private int Absorb(Matrix samples, bool isTypical)
    {
        var amplitudes = new Matrix(Rank, samples.Columns);
        var sizes = new (double Largest, double Weighted)[samples.Columns];
        for (int c = 0; c < samples.Columns; c++)
        {
            sizes[c] = SizeOf(samples.Column(c));
            _typical =
                isTypical ? (Math.Max(_typical.Largest, sizes[c].Largest), Math.Max(_typical.Weighted, sizes[c].Weighted)) : _typical;
            for (int k = 0; k < Rank; k++)
                amplitudes[k, c] = samples[_pivots[k], c];
            ToAmplitudes(amplitudes.Column(c));
        }

        Dense.Multiply(Shapes, amplitudes, samples, alpha: -1, beta: 1);
        int last = -1;
        for (int c = 0; c < samples.Columns && IsComplete; c++)
        {
            // The product leaves rounding at the old pivots, where every new shape must vanish exactly.
            var rest = samples.Column(c);
            for (int k = 0; k < Rank; k++)
            {
                _sizes[k] = Math.Max(_sizes[k], Math.Abs(k < amplitudes.Rows ? amplitudes[k, c] : rest[_pivots[k]]));
                if (k >= amplitudes.Rows)
                    Vectors.AddScaled(-rest[_pivots[k]], _store.Column(k), rest);
                rest[_pivots[k]] = 0;
            }

            if (IsNew(SizeOf(rest), sizes[c]))
            {
                AddShape(rest);
                last = c;
            }
        }

        return last;
    }

    private bool IsNew((double Largest, double Weighted) rest, (double Largest, double Weighted) whole)
    {
        bool Matters(double part, double of, double typical) => part > _accuracy * Math.Max(of, 0.1 * typical) && part > 1e-290;
        return Matters(rest.Largest, whole.Largest, _typical.Largest)
            || (rest.Largest > Rounding * whole.Largest && Matters(rest.Weighted, whole.Weighted, _typical.Weighted));
    }

    private (double Largest, double Weighted) SizeOf(ReadOnlySpan<double> values)
    {
        if (_weights is null)
            return (Vectors.MaxAbs(values), 0);
        Vectors.Multiply(_weights, values, _weighted);
        return (Vectors.MaxAbs(values), Vectors.MaxAbs(_weighted));
    }

    private void AddShape(ReadOnlySpan<double> rest)
    {
        if (Rank == _store.Columns)
        {
            var larger = Matrix.Uninitialized(_store.Rows, Math.Min(2 * Rank, LargestRank));
            _store.CopyTo(larger);
            _store = larger;
        }

        double largest = Vectors.MaxAbs(rest);
        int pivot = rest.IndexOfAny(largest, -largest);
        rest.CopyTo(_store.Column(Rank));
        Vectors.Scale(1 / rest[pivot], _store.Column(Rank));
        _pivots.Add(pivot);
        _sizes.Add(largest);
    }
}
