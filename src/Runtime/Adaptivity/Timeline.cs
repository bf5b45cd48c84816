using FracBem.Features;
using FracBem.Functions;
using FracBem.Modeling;

namespace FracBem.Adaptivity;

/// <summary>The times at which a model's data jumps or has a narrow pulse, found from the triggers of its formulas.</summary>
internal sealed class Timeline
{
    /// <summary>A time times this is its limit from the left, should the data jump there.</summary>
    public const double JustBefore = 1 - 1e-13;

    private const double GoldenFraction = 0.6180339887498949;

    /// <param name="end">The end time.</param>
    /// <param name="triggers">Those of every formula.</param>
    /// <param name="places">Where to look, for triggers that vary in space too.</param>
    public Timeline(double end, IEnumerable<Trigger> triggers, IReadOnlyList<Point> places)
    {
        End = end;
        List<double> breaks = [], landmarks = [];
        foreach (var (kind, argument) in triggers.Where(trigger => trigger.Argument.VariesInTime))
        {
            var scans = places.Take(argument.VariesInSpace ? places.Count : 1)
                .Select(p => Roots.Scan(t => argument.At(p.X, p.Y, t), 0, end, argument.VariesInSpace ? 128 : 2048)).ToList();

            // A front that passes each place at its own time is no break.
            bool IsEverywhere(double t) => scans.TrueForAll(scan => scan.SignChanges.Exists(other => Math.Abs(other - t) <= 1e-12 * t));
            foreach (var (changes, minima) in scans)
            {
                foreach (double t in changes)
                    (kind != TriggerKind.Steep && IsEverywhere(t) ? breaks : landmarks).Add(t);
                landmarks.AddRange(minima);
            }
        }

        (Breaks, Landmarks) = (Distinct(breaks, 1e-13), Distinct(landmarks, 1e-7));
    }

    public double End { get; }

    public double[] Breaks { get; }

    public double[] Landmarks { get; }

    /// <summary>Endless sequences that fill the interval, first evenly and then in log t. Data near t = 0 may be unbounded.</summary>
    public IEnumerable<(IEnumerable<double> Times, bool IsTypical)> SampleSequences() =>
        [(Fractions().Select(f => End * f), true), (Fractions().Select(f => End * Math.Pow(1e-10, f * f)), false)];

    /// <summary>Times in every stretch between breaks, and on and around every pulse.</summary>
    public IEnumerable<double> SpecialTimes()
    {
        double[] ends = [0, .. Breaks, End];
        double[] fractions = Breaks.Length == 0 ? [] : [.. Fractions().Take(Breaks.Length > 20 ? 2 : 8), 1e-3];
        var between = ends.Zip(ends.Skip(1)).SelectMany(pair => fractions.Select(f => pair.First + (f * (pair.Second - pair.First))));
        var around = Landmarks.SelectMany(t =>
            Enumerable.Range(2, Landmarks.Length > 20 ? 2 : 12).Select(k => t * (1 + Math.Pow(-0.4, k))).Append(t * (1 + 1e-9)));
        return between.Concat(around).Where(t => t < End).Append(End * (1 - 1e-9));
    }

    private static IEnumerable<double> Fractions() => Enumerable.Range(1, 4096).Select(k => k * GoldenFraction % 1);

    private double[] Distinct(List<double> times, double closeness)
    {
        times.Sort();
        return [.. times.Where((t, k) => t > 0 && t < End && (k == 0 || t - times[k - 1] > closeness * t))];
    }
}
