using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.LinearAlgebra;
using FracBem.Time;

namespace FracBem.Features.Signals;

/// <summary>Times to try in turn, until so many in a row have shown nothing new.</summary>
internal sealed record TimeSequence(IEnumerable<double> Times, int QuietNeeded, bool IsTypical = false);

/// <summary>
/// The times at which the source and the boundary data must be sampled to show every shape that they take. The timeline cuts the
/// interval into pieces on each of which the data is smooth, so each piece is sampled until it has nothing more to show.
/// </summary>
internal sealed class SampleTimes
{
    private const int Quiet = 12, QuietAmongMany = 6, ManyPieces = 24;
    private const int MostSignals = 100;
    private const double GoldenFraction = 0.6180339887498949;

    private readonly double[] _ends;
    private readonly double[] _origins;
    private readonly double[]? _keyTimes;

    /// <param name="timeline">The breaks and stretches.</param>
    /// <param name="data">Each formula that varies in time, as shapes times signals; null for one that has no bounds.</param>
    public SampleTimes(Timeline timeline, IReadOnlyList<List<SeparatedTerm>?> data)
    {
        _ends = [.. timeline.Stretches.SelectMany(s => new[] { s.Begin, s.End })
            .Concat([0, timeline.End, .. timeline.Breaks]).Distinct().Order()];
        _origins = [0, .. timeline.Breaks, timeline.End];
        bool isSeparable = data.All(terms => terms?.TrueForAll(term => !term.Shape.Has(Variables.Time)) == true);
        Term[] signals = isSeparable ? [.. data.SelectMany(terms => terms!).Select(term => term.Signal).Distinct()] : [];
        if (isSeparable && signals.Length <= MostSignals)
            _keyTimes = _ends.Length == 2 ? [] : KeyTimes(Array.ConvertAll(signals, signal => new Tape(signal)));
    }

    public IEnumerable<TimeSequence> Sequences
    {
        get
        {
            TimeSequence[] whole =
                [Evenly(0, _ends[^1]) with { IsTypical = true }, TowardStart(0, _ends[^1]), new([_ends[^1] * (1 - 1e-9)], 1)];
            return whole.Concat(_keyTimes is null ? Pieces() : [new(_keyTimes, _keyTimes.Length)]);
        }
    }

    private static IEnumerable<double> Fractions() => Enumerable.Range(1, 4096).Select(k => k * GoldenFraction % 1);

    private static TimeSequence Evenly(double from, double to, int quiet = Quiet) =>
        new(Fractions().Select(f => double.Lerp(from, to, f)), quiet);

    private static TimeSequence TowardStart(double from, double to, int quiet = Quiet) =>
        new(Fractions().Select(f => double.Lerp(from, to, Math.Pow(1e-10, f * f))), quiet);

    private IEnumerable<TimeSequence> Pieces()
    {
        int quiet = _ends.Length > ManyPieces ? QuietAmongMany : Quiet;
        var even = _ends.Zip(_ends.Skip(1), (from, to) => Evenly(from, to, quiet));
        return _ends.Length == 2 ? [] : even.Concat(_origins.Zip(_origins.Skip(1), (from, to) => TowardStart(from, to, quiet)));
    }

    // Data that is a sum of fixed shapes times signals shows them all at the few times where the signals are most independent.
    // Those are found by elimination with full pivoting on the signals alone, which is far cheaper than sampling the shapes.
    private double[] KeyTimes(Tape[] signals)
    {
        const double Rounding = 1e-14;
        double[] times = [.. Pieces().SelectMany(piece => piece.Times.Take(piece.QuietNeeded + signals.Length))];
        var table = new Matrix(times.Length, signals.Length);
        for (int j = 0; j < signals.Length; j++)
        {
            for (int i = 0; i < times.Length; i++)
                table[i, j] = signals[j].At(0, 0, times[i]) is var value && double.IsFinite(value) ? value : 0;
            Vectors.Scale(1 / Math.Max(Vectors.MaxAbs(table.Column(j)), 1e-290), table.Column(j));
        }

        List<double> keys = [];
        while (keys.Count < signals.Length && Vectors.MaxAbs(table.Data) is > Rounding and var largest)
        {
            var (column, row) = Math.DivRem(Array.FindIndex(table.Data, value => Math.Abs(value) == largest), times.Length);
            double[] pivot = table.Column(column).ToArray();
            for (int j = 0; j < signals.Length; j++)
                Vectors.AddScaled(-table[row, j] / pivot[row], pivot, table.Column(j));
            keys.Add(times[row]);
        }

        return [.. keys];
    }
}
