using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Tests.Time;

/// <summary>A seeded problem with a known solution: any order to 2, wide spectra, rough data, switched and singular loads.</summary>
internal sealed record RandomCase(ModalProblem Problem, TimeGoal Goal)
{
    /// <summary>The report times, and the start and middle of each later window but for the moments after a break.</summary>
    public double[] CheckTimes(TimeSolution solution)
    {
        var ends = solution.WindowEnds;
        var inside = ends.Zip(ends.Skip(1)).SelectMany(window => new[] { window.First * (1 + 1e-12), (window.First + window.Second) / 2 });
        bool IsPromised(double t) => t > Goal.ReportTimes[0] && !Goal.Breaks.Any(b => t > b && t < b + (0.02 * Goal.EndTime));
        return [.. Goal.ReportTimes, .. inside.Where(IsPromised)];
    }

    public static RandomCase Of(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double order = random.Next(8) switch { 0 => 1, 1 => 2, < 5 => Between(0.05, 1), _ => Between(1, 2) };
        double end = Math.Pow(10, Between(-6, 8)), size = Math.Pow(10, Between(-9, 3)), unit = Math.Pow(end, -order);

        // Waves that never die out are limited to frequencies that a test can afford to follow.
        bool lasts = order > 1.8;
        int count = random.Next(4) == 0 ? 1 : random.Next(2, lasts ? 10 : 30);
        double slowest = Math.Pow(10, Between(-1, lasts ? 3 : 2.5)), spread = lasts ? 2 : Between(1, 6), roughness = Between(1, 4);
        int kind = random.Next(5);
        var modes = ModalProblem.Series(count, k =>
        {
            double rate = slowest * unit * Math.Pow(k, spread), amplitude = size * Math.Pow(k, -roughness);
            return kind < 2
                ? new Mode(rate, amplitude, kind * amplitude * Math.Pow(slowest, 1 / Math.Max(order, 1)) / end)
                : new Mode(rate, Load: amplitude * rate);
        });
        double power = kind == 3 ? Between(-Math.Min(order, 0.8), 2.5) : 0;
        double[] switches = kind == 4 ? [0, .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => end * Between(0.02, 0.95)).Order()] : [0];
        var problem = new ModalProblem(order, modes) { LoadPower = power, Switches = switches };

        double first = end * Math.Pow(10, -Between(0, 1) * random.Next(4));
        var justAfter = switches.Skip(1).Take(random.Next(2)).Select(t => t * (1 + Math.Pow(10, -Between(2, 6))));
        double[] reports = [.. justAfter.Append(first).Append(end).Distinct().Order()];
        var goal = new TimeGoal
        {
            EndTime = end,
            ReportTimes = reports,
            Tolerance = Math.Pow(10, -Between(3, 11)),
            Breaks = switches[1..],
            Variant = random.Next(6),
        };
        return new RandomCase(problem, goal);
    }
}
