using FracBem.Adaptivity;
using FracBem.LinearAlgebra;
using FracBem.Time.Systems;

namespace FracBem.Features;

/// <summary>
/// Data at fixed points, written as a few shapes times amplitudes in time by cross approximation. The amplitudes at any time
/// follow from the data at one pivot point for each shape, so the time solver never samples all the points.
/// </summary>
internal sealed class SeparatedField
{
    private const int LargestRank = 240;
    private const int QuietSamplesNeeded = 12;
    private readonly List<double[]> _shapes = [];
    private readonly List<int> _pivots = [];
    private readonly double _accuracy;
    private double _typical;

    /// <param name="count">The number of points.</param>
    /// <param name="sample">Writes the data at all points for a time.</param>
    /// <param name="timeline">Where to look in time; null if the data is steady.</param>
    /// <param name="accuracy">The relative size of what may be left out.</param>
    public SeparatedField(int count, SignalKernel sample, Timeline? timeline, double accuracy)
    {
        _accuracy = accuracy;
        double[] values = new double[count];
        bool Absorbs(double t, bool isTypical)
        {
            sample(t, values);
            return Absorb(values, isTypical);
        }

        if (timeline is null)
        {
            Absorbs(0, true);
        }
        else
        {
            foreach (var (times, isTypical) in timeline.SampleSequences())
            {
                int quiet = 0;
                foreach (double t in times.TakeWhile(_ => quiet < QuietSamplesNeeded && IsComplete))
                    quiet = Absorbs(t, isTypical) ? 0 : quiet + 1;
            }

            foreach (double t in timeline.SpecialTimes().TakeWhile(_ => IsComplete))
                Absorbs(t, false);
        }

        Shapes = new Matrix(count, Rank);
        for (int k = 0; k < Rank; k++)
            _shapes[k].CopyTo(Shapes.Column(k));
        _shapes.Clear();
    }

    public int Rank => _pivots.Count;

    /// <summary>False if the data has more shapes than are kept, as a moving jump has.</summary>
    public bool IsComplete => Rank < LargestRank;

    public IReadOnlyList<int> Pivots => _pivots;

    public Matrix Shapes { get; }

    /// <summary>Turns the data at the pivots into the amplitudes of the shapes.</summary>
    public void ToAmplitudes(Span<double> values)
    {
        for (int k = 0; k < Rank; k++)
        {
            for (int later = k + 1; later < Rank; later++)
                values[later] -= values[k] * Shapes[_pivots[later], k];
        }
    }

    private bool Absorb(double[] values, bool isTypical)
    {
        double size = Vectors.MaxAbs(values);
        _typical = isTypical ? Math.Max(_typical, size) : _typical;
        for (int k = 0; k < Rank; k++)
            Vectors.AddScaled(-values[_pivots[k]], _shapes[k], values);
        double left = Vectors.MaxAbs(values);
        if (!(left > _accuracy * Math.Max(size, 0.1 * _typical)) || left < 1e-290)
            return false;

        int pivot = Array.FindIndex(values, value => Math.Abs(value) == left);
        double[] shape = [.. values];
        Vectors.Scale(1 / values[pivot], shape);
        _shapes.Add(shape);
        _pivots.Add(pivot);
        return true;
    }
}
