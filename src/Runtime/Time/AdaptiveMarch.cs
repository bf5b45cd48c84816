using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>One march over the interval: tries windows, has them judged, and decides when to stop.</summary>
internal sealed class AdaptiveMarch
{
    private const double Overflow = 1e140;

    // After a break, the tolerance holds from this part of the segment on, or from the next report time if that is sooner.
    private const double MomentAfterBreak = 0.02;

    // Where early errors have proved not to fade, the tolerance holds from this part of that time on.
    private const double FirstMoment = 1e-8;

    private readonly SemiDiscreteSystem _system;
    private readonly TimeGoal _goal;
    private readonly int _degree;
    private readonly double _tolerance;
    private readonly double _largestForecast;
    private readonly double[] _breaks;
    private readonly WindowStepper _stepper;
    private readonly Lookahead _lookahead;
    private readonly ErrorControl _errors;
    private readonly WindowBudget _budget;
    private readonly GrowthLimit _growth;
    private readonly SofteningControl _softening;
    private readonly Timeline _timeline;
    private readonly List<(double Time, double Size)> _sizes = [];
    private bool _hurried;

    /// <summary>The start of the latest segment, if a nonlinear window in it was accepted with an error like u itself.</summary>
    private double? _roughOrigin;

    public AdaptiveMarch(SemiDiscreteSystem system, TimeGoal goal, WindowBasis basis, double largestForecast = double.PositiveInfinity)
    {
        (_system, _goal, _degree, _largestForecast) = (system, goal, basis.Degree, largestForecast);
        _tolerance = Math.Max(goal.Tolerance, Precision.RoundingLevel);
        _breaks = [.. goal.Breaks.Where(t => t > 0 && After(t) < goal.EndTime).Order(), goal.EndTime];
        _stepper = new WindowStepper(system, basis, goal.EndTime, _tolerance);
        _lookahead = new Lookahead(system, _stepper);
        _errors = new ErrorControl(system, goal, _stepper, _lookahead);
        _budget = new WindowBudget(system, goal, basis.Size);
        _growth = new GrowthLimit(system, _stepper.Equation, _degree, _tolerance);
        _softening = new SofteningControl(system, _stepper.Equation);
        _timeline = new Timeline(goal.EndTime, [], goal.Stretches);
        _sizes.Add((0, _errors.Peak));
    }

    /// <summary>The starts of the segments whose first moments must be resolved, and not left to fade.</summary>
    private double[] StiffOrigins { get; init; } = [];

    public TimeSolution Run(CancellationToken cancellation)
    {
        TimeStop? stop = null;
        while (stop is null && _stepper.Time < _goal.EndTime)
            stop = Cover(NextSegment(), cancellation);

        // A stiff nonlinear term can hold on to an error that should have faded, and then run away with it.
        if (stop is not (null or TimeStop.Budget) && _roughOrigin is { } origin && !StiffOrigins.Contains(origin))
            return Again(_largestForecast, [.. StiffOrigins, origin]).Run(cancellation);

        // A forecast that proved too large has let too much error through.
        if (stop is null && !_errors.IsMet && !_hurried && _errors.Forecast > _errors.Peak && double.IsInfinity(_largestForecast))
            return Again(_errors.Peak / 2, StiffOrigins).Run(cancellation);
        if (stop is null && !_errors.IsMet && (_hurried || _errors.IsLimitedByRounding))
            stop = _hurried ? TimeStop.Budget : TimeStop.Rounding;
        return _stepper.ToSolution() with
        {
            Peak = _errors.Peak,
            ErrorEstimate = _errors.Estimate + _softening.Grain + (_growth.AmplifiedNoise * _errors.Peak),
            AmplifiedNoise = _growth.AmplifiedNoise * _errors.Peak,
            Grain = _softening.Grain,
            Overshoot = _errors.Overshoot,
            Stop = stop ?? TimeStop.Finished,
        };
    }

    private static double After(double time) => time * (1 + (8 * Window.Coincidence));

    private AdaptiveMarch Again(double largestForecast, double[] stiffOrigins) =>
        new(_system, _goal, WindowBasis.Of(_degree), largestForecast) { StiffOrigins = stiffOrigins };

    private Segment NextSegment()
    {
        double origin = _stepper.Time, end = _breaks.FirstOrDefault(t => t > After(origin), _goal.EndTime);
        double report = _goal.ReportTimes.FirstOrDefault(t => t > origin * (1 + Window.Coincidence), _goal.EndTime);
        double horizon = Math.Min(report, _goal.EndTime) - origin;
        if (_goal.ReportTimes.Count > 0 && _goal.ReportTimes[0] < report)
            horizon = Math.Min(horizon, MomentAfterBreak * (end - origin));
        var dynamics = new Dynamics(_system, _lookahead.SpectrumAt(origin + (0.01 * Math.Min(horizon, end - origin))), horizon);
        var segment = new Segment(origin, end, StiffOrigins.Contains(origin) ? FirstMoment * horizon : horizon, dynamics, _degree);
        _roughOrigin = null;

        double span = 0.83 * Math.Min(segment.Horizon, end - origin);
        double pulse = origin > 0 || dynamics.MayGrow ? 0 : FirstPulse();
        double forecast = Math.Max(_lookahead.Forecast(origin + span, span) / 4, pulse / 100);
        _errors.Expect(segment, Math.Min(forecast, _largestForecast));
        return segment;
    }

    /// <summary>
    /// Marches to the end of a segment, or over a jump in the data that it did not expect. Returns a reason to stop, if any.
    /// </summary>
    private TimeStop? Cover(Segment segment, CancellationToken cancellation)
    {
        var lengths = new LengthControl(segment, _degree, segment.FirstLength(_tolerance) * (1 - (0.13 * (_goal.Variant % 3))));
        while (_stepper.Time < segment.End)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_budget.IsExhausted(_stepper.Count))
                return TimeStop.Budget;
            double begin = _stepper.Time, shortest = Math.Max(50 * Window.Coincidence * begin, 1e-40 * segment.Horizon);
            double affordable = AffordableLength(segment) is var least && lengths.HasFailed ? 0 : least;
            double length = Math.Max(Math.Min(lengths.Length, _growth.Length), Math.Max(shortest, affordable));
            double end = EndOf(segment, length);
            var (window, failure) = _stepper.Try(end, begin == segment.Origin, _sizes[^1].Size);
            if (window is null || _stepper.Gauge.Read(window) is not { Size: < Overflow, Error: < Overflow } reading)
            {
                bool isHuge = _sizes[^1].Size > Overflow / 1e10;
                if (length <= shortest || isHuge)
                    return IsBlowingUp() ? TimeStop.BlowUp : isHuge ? TimeStop.Overflow : failure;
                lengths.Fail(end - begin);
                if (!IsBlowingUp())
                    _softening.Fail(_tolerance * _errors.Scale(segment, 0));
                continue;
            }

            var error = _errors.Judge(segment, window, reading);
            if (error.Excess > 1 && length > Math.Max(shortest, affordable))
            {
                if (!lengths.Reject(window, error.Excess))
                    _errors.NoteStagnation(error);
                continue;
            }

            if (length > Math.Max(shortest, affordable) && !_growth.Allows(window))
                continue;

            // What the shortest window cannot resolve, well after the origin, is a jump in the data or the end of the solution.
            bool isShortest = error.Excess > 1 && length <= shortest, jumps = isShortest && begin > segment.Origin + (1e3 * shortest);
            if (jumps && IsBlowingUp())
                return TimeStop.BlowUp;
            _stepper.Accept(window);
            double change = _stepper.Gauge.LargestOfSeries(window.Increment.RowRange(0, _system.Stiffness.Rows));
            _growth.Accept(window, change / reading.Size);
            _softening.Accept(window);
            _sizes.Add((end, reading.Size));
            bool isRough = reading.Error > 0.1 * reading.Size && begin > segment.Origin && _system.Varying is { IsLinear: false };
            _roughOrigin = end - segment.Origin > segment.Horizon ? null : isRough ? segment.Origin : _roughOrigin;
            if (jumps)
                return null;
            _hurried |= error.Excess > 1 && !isShortest;
            _errors.Record(segment, window, error, isShortest);
            lengths.Accept(window, error);
        }

        return null;
    }

    /// <summary>Roughly how large the first pulse will make u; 0 if there is none.</summary>
    private double FirstPulse() => _timeline.Pulses is [var first, ..] ? _lookahead.Forecast(first.Middle, first.End - first.Begin) : 0;

    // Lengths rise gradually even in a hurry, so that each wave that is given up shows in some window's error.
    private double AffordableLength(Segment segment)
    {
        double length = _budget.Shortest(_stepper.Time, _stepper.Count);
        return _stepper.Time == segment.Origin ? length / 16 : Math.Min(length, 3 * _stepper.LastLength);
    }

    /// <summary>Stretches a window a little to reach the end of its segment, or shortens it so that no sliver is left.</summary>
    private double EndOf(Segment segment, double length)
    {
        double begin = _stepper.Time, left = segment.End - begin;
        double end = left <= 1.1 * length ? segment.End : begin + Math.Min(length, left / 2);
        return _timeline.Limit(begin, end);
    }

    /// <summary>Whether u has doubled over several windows in the last ten-thousandth of the time.</summary>
    private bool IsBlowingUp()
    {
        var (time, size) = _sizes[^1];
        double earlier = _sizes.FindLast(entry => entry.Time <= time * (1 - 1e-4)).Size;
        return size > 2 * earlier && _sizes.Count > 4 && size > _sizes[^4].Size && _sizes[^4].Size > 1.5 * earlier;
    }
}
