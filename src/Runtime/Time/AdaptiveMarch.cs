namespace FracBem.Time;

/// <summary>One march over the interval: tries windows, has them judged, and decides when to stop.</summary>
internal sealed class AdaptiveMarch
{
    private const double Overflow = 1e140;

    // After a break, the tolerance holds from this part of the segment on, or from the next report time if that is sooner.
    private const double MomentAfterBreak = 0.02;

    private readonly SemiDiscreteSystem system;
    private readonly TimeGoal goal;
    private readonly int degree;
    private readonly double tolerance;
    private readonly double largestForecast;
    private readonly double[] breaks;
    private readonly WindowStepper stepper;
    private readonly Lookahead lookahead;
    private readonly ErrorControl errors;
    private readonly WindowBudget budget;
    private readonly Landmarks landmarks;
    private readonly List<(double Time, double Size)> sizes = [];
    private bool hurried;

    public AdaptiveMarch(SemiDiscreteSystem system, TimeGoal goal, WindowBasis basis, double largestForecast = double.PositiveInfinity)
    {
        (this.system, this.goal, degree, this.largestForecast) = (system, goal, basis.Degree, largestForecast);
        tolerance = Math.Max(goal.Tolerance, ErrorControl.RoundingLevel);
        breaks = [.. goal.Breaks.Where(t => t > 0 && After(t) < goal.EndTime).Order(), goal.EndTime];
        stepper = new WindowStepper(system, basis, goal.EndTime, tolerance);
        lookahead = new Lookahead(system, stepper);
        errors = new ErrorControl(system, goal, stepper, lookahead);
        budget = new WindowBudget(system, goal, basis.Size);
        landmarks = new Landmarks(system, goal, lookahead);
        sizes.Add((0, errors.Peak));
    }

    public TimeSolution Run(CancellationToken cancellation)
    {
        TimeStop? stop = null;
        while (stop is null && stepper.Time < goal.EndTime)
            stop = Cover(NextSegment(), cancellation);

        // A forecast that proved too large has let too much error through.
        if (stop is null && !errors.IsMet && !hurried && errors.Forecast > errors.Peak && double.IsInfinity(largestForecast))
            return new AdaptiveMarch(system, goal, WindowBasis.Of(degree), errors.Peak / 2).Run(cancellation);
        if (stop is null && !errors.IsMet && (hurried || errors.IsLimitedByRounding))
            stop = hurried ? TimeStop.Budget : TimeStop.Rounding;
        return stepper.ToSolution() with { Peak = errors.Peak, ErrorEstimate = errors.Estimate, Stop = stop ?? TimeStop.Finished };
    }

    private static double After(double time) => time * (1 + (8 * Window.Coincidence));

    private Segment NextSegment()
    {
        double origin = stepper.Time, end = breaks.FirstOrDefault(t => t > After(origin), goal.EndTime);
        double report = goal.ReportTimes.FirstOrDefault(t => t > origin * (1 + Window.Coincidence), goal.EndTime);
        double horizon = Math.Min(report, goal.EndTime) - origin;
        if (goal.ReportTimes.Count > 0 && goal.ReportTimes[0] < report)
            horizon = Math.Min(horizon, MomentAfterBreak * (end - origin));
        var dynamics = new Dynamics(system, lookahead.SpectrumAt(origin + (0.01 * Math.Min(horizon, end - origin))), horizon);
        var segment = new Segment(origin, end, horizon, dynamics, degree);

        double span = 0.83 * Math.Min(segment.Horizon, end - origin);
        double pulse = origin > 0 || dynamics.MayGrow ? 0 : landmarks.Forecast();
        double forecast = Math.Max(lookahead.Forecast(origin + span, span) / 4, pulse / 100);
        errors.Expect(segment, Math.Min(forecast, largestForecast));
        return segment;
    }

    /// <summary>
    /// Marches to the end of a segment, or over a jump in the data that it did not expect. Returns a reason to stop, if any.
    /// </summary>
    private TimeStop? Cover(Segment segment, CancellationToken cancellation)
    {
        var lengths = new LengthControl(segment, degree, segment.FirstLength(tolerance) * (1 - (0.13 * (goal.Variant % 3))));
        while (stepper.Time < segment.End)
        {
            cancellation.ThrowIfCancellationRequested();
            if (budget.IsExhausted(stepper.Count))
                return TimeStop.Budget;
            double begin = stepper.Time, shortest = Math.Max(50 * Window.Coincidence * begin, 1e-40 * segment.Horizon);
            double affordable = AffordableLength(segment) is var least && lengths.HasFailed ? 0 : least;
            double length = Math.Max(lengths.Length, Math.Max(shortest, affordable));
            double end = EndOf(segment, length, heedLandmarks: affordable == 0);
            var (window, failure) = stepper.Try(end, begin == segment.Origin, sizes[^1].Size);
            if (window is null || stepper.Gauge.Read(window) is not { Size: < Overflow, Error: < Overflow } reading)
            {
                if (length <= shortest || sizes[^1].Size > Overflow / 1e10)
                    return IsBlowingUp() ? TimeStop.BlowUp : failure;
                lengths.Fail(end - begin);
                continue;
            }

            var verdict = errors.Judge(segment, window, reading);
            if (verdict.Excess > 1 && length > Math.Max(shortest, affordable))
            {
                if (!lengths.Reject(window, verdict.Excess))
                    errors.NoteStagnation(verdict);
                continue;
            }

            // What the shortest window cannot resolve, well after the origin, is a jump in the data or the end of the solution.
            bool isShortest = verdict.Excess > 1 && length <= shortest, jumps = isShortest && begin > segment.Origin + (1e3 * shortest);
            if (jumps && IsBlowingUp())
                return TimeStop.BlowUp;
            stepper.Accept(window);
            sizes.Add((end, reading.Size));
            if (jumps)
                return null;
            hurried |= verdict.Excess > 1 && !isShortest;
            errors.Record(segment, window, verdict, isShortest);
            lengths.Accept(window, verdict);
        }

        return null;
    }

    // Lengths rise gradually even in a hurry, so that each wave that is given up shows in some window's error.
    private double AffordableLength(Segment segment)
    {
        double length = budget.Shortest(stepper.Time, stepper.Count);
        return stepper.Time == segment.Origin ? length / 16 : Math.Min(length, 3 * stepper.LastLength);
    }

    /// <summary>Stretches a window a little to reach the end of its segment, or shortens it so that no sliver is left.</summary>
    private double EndOf(Segment segment, double length, bool heedLandmarks)
    {
        double begin = stepper.Time, left = segment.End - begin;
        double end = left <= 1.1 * length ? segment.End : begin + Math.Min(length, left / 2);
        return heedLandmarks ? landmarks.Limit(begin, end) : end;
    }

    /// <summary>Whether u is about to overflow, or has doubled over several windows in the last ten-thousandth of the time.</summary>
    private bool IsBlowingUp()
    {
        var (time, size) = sizes[^1];
        double earlier = sizes.FindLast(entry => entry.Time <= time * (1 - 1e-4)).Size;
        return size > Overflow / 1e10 || (size > 2 * earlier && sizes.Count > 4 && size > sizes[^4].Size && sizes[^4].Size > 1.5 * earlier);
    }
}
