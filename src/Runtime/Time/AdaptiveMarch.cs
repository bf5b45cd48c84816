namespace FracBem.Time;

/// <summary>One march over the interval: tries windows, judges them, and decides when to stop.</summary>
internal sealed class AdaptiveMarch
{
    private const double Overflow = 1e140;

    // After a break, the tolerance holds from this part of the segment on, or from the next report time if that is sooner.
    private const double MomentAfterBreak = 0.02;

    private readonly SemiDiscreteSystem system;
    private readonly TimeGoal goal;
    private readonly int degree;
    private readonly double tolerance;
    private readonly double[] breaks;
    private readonly WindowStepper stepper;
    private readonly ErrorControl errors;
    private readonly WindowBudget budget;
    private readonly Landmarks landmarks;
    private readonly List<(double Time, double Size)> sizes = [];
    private bool hurried;

    public AdaptiveMarch(SemiDiscreteSystem system, TimeGoal goal, WindowBasis basis)
    {
        (this.system, this.goal, degree) = (system, goal, basis.Degree);
        tolerance = Math.Max(goal.Tolerance, ErrorControl.RoundingLevel);
        breaks = [.. goal.Breaks.Where(t => t > 0 && After(t) < goal.EndTime).Order(), goal.EndTime];
        stepper = new WindowStepper(system, basis, goal.EndTime, tolerance);
        errors = new ErrorControl(goal, stepper.Gauge.Largest(stepper.State), varies: system.Varying is not null);
        budget = new WindowBudget(system, goal, basis.Size);
        landmarks = new Landmarks(system, goal, stepper);
        sizes.Add((0, errors.Peak));
    }

    public TimeSolution Run(CancellationToken cancellation)
    {
        TimeStop? stop = null;
        while (stop is null && stepper.Time < goal.EndTime)
            stop = Cover(NextSegment(), cancellation);
        stop ??= errors.IsMet ? TimeStop.Finished : hurried ? TimeStop.Budget : errors.IsLimitedByRounding ? TimeStop.Rounding : TimeStop.Finished;
        return stepper.ToSolution() with { Peak = errors.Peak, ErrorEstimate = errors.Estimate, Stop = stop.Value };
    }

    private static double After(double time) => time * (1 + (8 * Window.Coincidence));

    private Segment NextSegment()
    {
        double origin = stepper.Time, end = breaks.FirstOrDefault(t => t > After(origin), goal.EndTime);
        double report = goal.ReportTimes.FirstOrDefault(t => t > origin * (1 + Window.Coincidence), goal.EndTime);
        double horizon = Math.Min(report, goal.EndTime) - origin;
        if (goal.ReportTimes.Count > 0 && goal.ReportTimes[0] < report)
            horizon = Math.Min(horizon, MomentAfterBreak * (end - origin));
        var dynamics = new Dynamics(system, stepper.SpectrumAt(origin + (0.01 * Math.Min(horizon, end - origin))), horizon);
        var segment = new Segment(origin, end, horizon, dynamics, degree);

        if (Math.Max(goal.Scale, errors.Peak) == 0)
            errors.Forecast = Math.Max(landmarks.FirstResponse() / 100, Scout(segment) / 4);
        return segment;
    }

    /// <summary>How large u gets by the horizon, from one long window, where early waves would be costly to resolve relative to a tiny u.</summary>
    private double Scout(Segment segment)
    {
        if (segment.Dynamics.MayGrow || system.Varying is not null || segment.Survival(segment.Horizon / 10, segment.Horizon) <= tolerance)
            return 0;
        var window = stepper.Peek(Math.Min(segment.Origin + segment.Horizon, segment.End));
        return window is not null && stepper.Gauge.Read(window) is { Size: < Overflow } reading ? Math.Max(0, reading.Size - reading.Error) : 0;
    }

    /// <summary>Marches to the end of a segment, or over a jump in the data that it did not expect. Returns a reason to stop, if any.</summary>
    private TimeStop? Cover(Segment segment, CancellationToken cancellation)
    {
        var lengths = new LengthControl(segment, degree, segment.FirstLength(tolerance) * (1 - (0.13 * (goal.Variant % 3))));
        for (bool failed = false; stepper.Time < segment.End;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (budget.IsExhausted(stepper.Count))
                return TimeStop.Budget;
            double begin = stepper.Time, floor = Math.Max(50 * Window.Coincidence * begin, 1e-40 * segment.Horizon);
            double affordable = failed ? 0 : budget.Shortest(begin, stepper.Count);
            affordable = begin == segment.Origin ? affordable / 16 : Math.Min(affordable, 3 * stepper.LastLength);
            double length = Math.Max(lengths.Length, Math.Max(floor, affordable));
            double end = EndOf(segment, length, heedLandmarks: affordable == 0);
            var (window, failure) = stepper.Try(end, begin == segment.Origin, sizes[^1].Size);
            var reading = window is null ? default : stepper.Gauge.Read(window);
            if (window is null || !(reading.Size + reading.Error < Overflow))
            {
                TimeTuning.Log?.Invoke($"  fail {begin:e3} {end - begin:e2} {failure}");
                if (length <= floor || sizes[^1].Size > Overflow / 1e10)
                    return IsBlowingUp() ? TimeStop.BlowUp : window is null ? failure : TimeStop.NoConvergence;
                lengths.Fail(end - begin);
                failed = true;
                continue;
            }

            double effect = reading.Error * segment.Influence(begin, end);
            double recall = Math.Min(segment.Dynamics.Recall, goal.EndTime - begin);
            double later = Math.Max(Math.Max(segment.Origin + segment.Horizon - begin, recall), 4 * (end - begin));
            effect = Math.Max(effect, TimeTuning.Alias * stepper.QuadratureEffect(end - begin, later));
            double allowance = errors.Allowance(reading.Size, segment.Dynamics.MayGrow);
            TimeTuning.Log?.Invoke($"  {(effect > allowance ? "REJ" : "ok ")} {begin:e3} h {end - begin:e2} size {reading.Size:e1} err {reading.Error:e1} excess {effect / allowance:e1}");
            if (effect > allowance && length > Math.Max(floor, affordable))
            {
                lengths.Reject(begin, end - begin, effect / allowance);
                if (lengths.Stagnates)
                    errors.NoteStagnation(reading);
                continue;
            }

            bool jumps = effect > allowance && length <= floor && begin > segment.Origin + (1e3 * floor);
            if (jumps && IsBlowingUp())
                return TimeStop.BlowUp;
            hurried |= effect > allowance && length <= affordable;
            failed = false;
            stepper.Accept(window);
            sizes.Add((end, reading.Size));
            if (jumps)
                return null;
            errors.Record(reading, effect, segment.Survival(end - begin, end - begin));
            errors.NoteRounding(effect > allowance && length <= floor ? effect : 0);

            // Rounding in the slope of a window stays in the velocity.
            if (recall > 0)
                errors.NoteRounding(0.3 * degree * degree * stepper.Gauge.Rounding(window) * recall / (end - begin));
            lengths.Accept(begin, end, reading.Error, allowance, errors.MayBeNoise(reading));
        }

        return null;
    }

    /// <summary>Stretches a window a little to reach the end of its segment, or shortens it so that no sliver is left.</summary>
    private double EndOf(Segment segment, double length, bool heedLandmarks)
    {
        double begin = stepper.Time, left = segment.End - begin;
        double end = left <= TimeTuning.Stretch * length ? segment.End : begin + Math.Min(length, left / 2);
        return heedLandmarks ? landmarks.Limit(begin, end) : end;
    }

    /// <summary>Whether u is at its largest, and has doubled in the last ten-thousandth of the time or is about to overflow.</summary>
    private bool IsBlowingUp()
    {
        var (time, size) = sizes[^1];
        double earlier = sizes.FindLast(entry => entry.Time <= time * (1 - 1e-4)).Size;
        return size > Overflow / 1e10 || (size > 2 * earlier && sizes.Count > 4 && size > sizes[^4].Size && sizes[^4].Size > 1.5 * earlier);
    }
}
