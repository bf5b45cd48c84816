using System.Diagnostics;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Adaptivity;

/// <summary>Carries out one round: builds a plan, marches it through time, and has the result assessed.</summary>
internal sealed class RoundRunner(Timeline timeline, ControlPoints controls, double tolerance, CancellationToken cancellation)
{
    /// <summary>Rounding keeps the rule on the range from asking for less than this part of u.</summary>
    private const double LeastShareOfPeak = 1e-10;

    /// <summary>No tolerance, however loose, lets an error pass that is above this part of the range of u.</summary>
    public const double LoosestShareOfRange = 0.005;

    /// <summary>Each report that is judged costs a column of the residual, so only some are: a spread, and the freshest.</summary>
    private const int SpreadReports = 5, FreshReports = 6;

    private static readonly double[] EarlierFractions = [0.37, 0.61, 0.83];

    private readonly double[] _events = [.. timeline.Breaks.Concat(timeline.Landmarks).Order()];

    /// <summary>Solves on a plan, and judges the result at about the times given.</summary>
    public Round Run(ISpacePlan plan, TimeGoal goal, double[] importantTimes)
    {
        var space = plan.Build();
        long start = Stopwatch.GetTimestamp();
        var (system, given) = (space.System, space.GivenValues);
        var time = space.March(goal with { Scale = Math.Max(goal.Scale, Vectors.MaxAbs(given)) }, cancellation);
        var solution = space.Solution(time);
        var values = solution.Evaluate(Quantity.U, controls.Points, controls.Times);
        double[] seen = [.. given, .. values.Data.Where(double.IsFinite)];
        double peak = Math.Max(time.Peak, Vectors.MaxAbs(seen)), range = seen.Max() - seen.Min();
        var judged = Judged(system, importantTimes, time);

        // The first round gets no estimate, so its balance would go unused.
        var law = goal.Variant > 0 && time.Stop == TimeStop.Finished ? space.Balance() : null;
        return new Round
        {
            Plan = space.Plan,
            Time = time,
            Solution = solution,
            Space = space.Assess(time, judged),
            Imbalance = law?.Imbalance(time, judged.Reports, goal with { Scale = peak }, cancellation) ?? 0,
            Values = values,
            Peak = peak,
            Range = range,
            Goal = GoalFor(peak, range),
            IsLinear = system.Varying?.IsLinear ?? true,
            HasVaryingTerms = system.Varying is not null,
            Cost = space.Plan.Cost,
            Seconds = space.Seconds + Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
    }

    // Rounds can agree with each other while both miss the solution's shape. So however loose the tolerance is beside the range
    // of u, as when u is a temperature in kelvin, the estimate must be a small part of that range.
    private double GoalFor(double peak, double range) =>
        Math.Min(tolerance * peak, range > tolerance * peak ? Math.Max(LoosestShareOfRange * range, LeastShareOfPeak * peak) : peak);

    // The sums over the past follow one mode of a linear equation. A wave has many more, and varying terms may amplify an error,
    // so then some earlier instants count in full as well.
    private JudgedTimes Judged(SemiDiscreteSystem system, double[] importantTimes, TimeSolution time)
    {
        double reached = time.ReachedTime;
        var chosen = importantTimes.Spread(SpreadReports).Concat(Freshest(importantTimes));
        double[] reports = [.. chosen.Select(t => Math.Min(t, reached)).Where(t => t > 0).Distinct().Order()];
        IEnumerable<double> times = reports;
        bool hasInertia = system.Initial.Columns > 1;
        if (system.Varying is not null || hasInertia)
        {
            double last = Math.Min(importantTimes[^1], reached);
            var others = EarlierFractions
                .Select(f => f * last)
                .Concat(timeline.Landmarks.Spread(3))
                .Concat(timeline.Breaks.Spread(3));
            times = times.Concat(others.Where(t => t < last));
        }

        var instants = times.Where(t => t > 0).Select(t => system.Varying is null ? t : NearestGaussNode(time, t));
        return new JudgedTimes([.. instants.Distinct().Order()], reports, hasInertia ? [] : _events);
    }

    /// <summary>The times that come soonest after a jump or a pulse, when least of its error has faded.</summary>
    private IEnumerable<double> Freshest(double[] times)
    {
        double Next(double t)
        {
            int found = Array.BinarySearch(times, t / Timeline.JustBefore);
            return times.ElementAtOrDefault(found < 0 ? ~found : found);
        }

        return _events.Select(t => (Next: Next(t), Event: t)).Where(pair => pair.Next > 0)
            .OrderBy(pair => pair.Next - pair.Event).Select(pair => pair.Next).Distinct().Take(FreshReports);
    }

    // Varying terms leave a residual in time too, which says nothing of space but vanishes at a window's Gauss nodes.
    private static double NearestGaussNode(TimeSolution time, double t)
    {
        int window = time.WindowEnds.Count(end => end < t * Timeline.JustBefore);
        double begin = window == 0 ? 0 : time.WindowEnds[window - 1], length = time.WindowEnds[window] - begin;
        return GaussRule.Legendre(time.Degree + 1).Nodes.Select(x => begin + (length * (1 + x) / 2)).MinBy(node => Math.Abs(node - t));
    }
}
