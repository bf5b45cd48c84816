using FracBem.LinearAlgebra;
using FracBem.Time;

namespace FracBem.Adaptivity;

/// <summary>
/// Tells whether two rounds follow the same course. While their difference is small it evolves as the error
/// does, and measures it. Once an unstable state has amplified it, it measures nothing: two errors can saturate at one wrong value.
/// </summary>
internal sealed class Divergence(Timeline timeline, ControlPoints controls)
{
    /// <summary>The largest difference that counts as small, as a part of the range of u.</summary>
    public const double SmallShare = 0.03;

    /// <summary>Any error in the time of a blow-up is a large error in u just before it, so rounds are compared up to this part.</summary>
    public const double ShareOfLifetime = 0.9;

    /// <summary>These keep the comparison far cheaper than a round.</summary>
    private const int MostWindows = 200, MostPoints = 64;

    /// <summary>When the rounds part; null if they never do.</summary>
    public double? TimeOf(Round latest, Round before)
    {
        double reached = Math.Min(latest.Time.ReachedTime, before.Time.ReachedTime);
        bool isWhole = reached >= timeline.End;

        // The errors of a linear equation never saturate, though they may overflow.
        if (reached == 0 || (latest.IsLinear && isWhole))
            return null;
        double[] times = Times(latest, before, isWhole ? controls.AllTimes[^1] : ShareOfLifetime * reached);
        Point[] points = [.. controls.Reported.Spread(MostPoints), .. controls.Cover.Spread(MostPoints)];
        Matrix finer = latest.Solution.Evaluate(Quantity.U, points, times), gap = before.Solution.Evaluate(Quantity.U, points, times);
        Blocks.AddScaled(-1, finer, gap);
        double range = Math.Max(finer.Data.Max() - finer.Data.Min(), isWhole ? latest.Range : 0);

        // A u that hardly varies has no range to speak of.
        double small = Math.Max(SmallShare * range, Math.Min(latest.Goal, SmallShare * Vectors.MaxAbs(finer.Data))), ringing = 0;
        for (int j = 0; j < times.Length; j++)
        {
            // Rounds differ from the first instant where the data jumps. That is no growth.
            double difference = Vectors.MaxAbs(gap.Column(j));
            if (j == 0 || timeline.Breaks.Any(t => t >= times[j - 1] && t < times[j]))
                ringing = difference;
            else if (difference > small + ringing)
                return times[j];
        }

        return null;
    }

    // Windows crowd where u changes, so their middles see each round leave an unstable state, however briefly that takes.
    private static double[] Times(Round latest, Round before, double last)
    {
        static IEnumerable<double> Middles(IReadOnlyList<double> ends) =>
            ends.Select((end, i) => (end + (i == 0 ? 0 : ends[i - 1])) / 2).ToList().Spread(MostWindows);
        return [.. Middles(latest.Time.WindowEnds).Concat(Middles(before.Time.WindowEnds)).Where(t => t < last).Order(), last];
    }
}
