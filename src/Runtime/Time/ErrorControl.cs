using FracBem.Time.Operators;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Time;

/// <summary>A window's error where it counts (its effect), and that over what it may have (its excess).</summary>
/// <param name="Reading">What was measured on the window.</param>
/// <param name="Effect">Absolute.</param>
/// <param name="Excess">Above 1, the window should be shortened.</param>
/// <param name="Allowance">What the error of the polynomials may be from the horizon on.</param>
/// <param name="MayBeNoise">Whether the error is so small and shapeless that it could be rounding.</param>
internal readonly record struct WindowError(WindowReading Reading, double Effect, double Excess, double Allowance, bool MayBeNoise);

/// <summary>Says how much error a window may have, and adds up the errors of those accepted.</summary>
internal sealed class ErrorControl(SemiDiscreteSystem system, TimeGoal goal, WindowStepper stepper, Lookahead lookahead)
{
    // Empirical: in thousands of random problems, the true error of a window is seldom twice its estimate.
    private const double Margin = 0.4;

    // Stands for any larger excess, and for one that is not a number.
    private const double Hopeless = 1e30;

    private double _noise;
    private double _rounding;
    private double _truncation;
    private double _lasting;
    private double _lastingWindows;

    public double Peak { get; private set; } = stepper.Gauge.Largest(stepper.State);

    /// <summary>A guess at how large u will get, which spares a march from 0 the resolving of a u that is still negligible.</summary>
    public double Forecast { get; private set; }

    /// <summary>The deepest that counts: like an error, one before the horizon fades.</summary>
    public Overshoot Overshoot { get; private set; }

    public double Estimate => Math.Max(_truncation, Rounding);

    public bool IsMet => Estimate <= Promised;

    public bool IsLimitedByRounding => Math.Max(_noise, Rounding) > Promised / 2;

    private double Promised => goal.Tolerance * Math.Max(goal.Scale, Peak);

    private double Rounding => Math.Max(_rounding, Precision.RoundingLevel * Peak);

    /// <summary>What errors are relative to. Where u grows its errors grow with it, so its final size is no licence.</summary>
    public double Scale(Segment segment, double size) =>
        Math.Max(Math.Max(segment.Dynamics.MayGrow ? 0 : goal.Scale, Forecast), Math.Max(Peak, size));

    /// <summary>Takes a forecast if it is far above what is known.</summary>
    public void Expect(Segment segment, double size)
    {
        if (size > 30 * Scale(segment, 0))
            Forecast = size;
    }

    public WindowError Judge(Segment segment, Window window, WindowReading reading)
    {
        double scale = Scale(segment, reading.Size), allowed = Margin * goal.Tolerance * scale, resolved = allowed;

        // What a window passes on is about the square of its relative error, and later growth may scale that up with u.
        if (segment.Dynamics.MayGrow || system.Varying is not null)
            resolved = Math.Min(allowed, Math.Max(0.03 * Math.Sqrt(goal.Tolerance) * reading.Size, 1e-14 * scale));

        // Waves keep their errors. At worst a mode fades out altogether, having been the square root of the window count above the limit.
        double share = 1 / Math.Sqrt(1 + _lastingWindows);
        double least = Math.Max(_noise, (Precision.RoundingLevel * Math.Max(Peak, reading.Size)) + 1e-290);
        (allowed, resolved) = (Math.Max(share * allowed, least), Math.Max(share * resolved, least));

        // With inertia, an impulse has its largest effect somewhat before the time of recall.
        double recall = Recall(segment, window);
        double later = Math.Max(Math.Max(segment.Origin + segment.Horizon - window.Begin, recall), 4 * window.Length);
        double impulse = (recall > 0 ? 3 : 1) * lookahead.QuadratureEffect(window.Length, later);
        double tail = reading.Error * segment.Influence(window.Begin, window.End);
        bool mayBeNoise = reading.IsFlat && reading.Error < Precision.NoiseCeiling * scale;
        double excess = Math.Max(tail / resolved, impulse / allowed);
        return new WindowError(reading, Math.Max(tail, impulse), excess < Hopeless ? excess : Hopeless, resolved, mayBeNoise);
    }

    /// <summary>Learns the level of rounding from an error that a much shorter window did not reduce.</summary>
    public void NoteStagnation(WindowError error)
    {
        if (error.MayBeNoise)
            _noise = Math.Max(_noise, 4 * error.Reading.Error);
    }

    /// <summary>Adds an accepted window, which may have been as short as time can be told apart.</summary>
    public void Record(Segment segment, Window window, WindowError error, bool isShortest)
    {
        double survival = segment.Survival(window.Length, window.Length);
        Peak = Math.Max(Peak, error.Reading.Size - error.Reading.Error);
        _lasting = double.Hypot(_lasting * survival, error.Effect);
        _lastingWindows = (_lastingWindows + 1) * survival * survival;
        _truncation = Math.Max(_truncation, _lasting);
        if (stepper.Equation.Linearisation?.Overshoot is { Depth: > 0 } overshoot
            && overshoot.Depth * segment.Influence(window.Begin, window.End) is var depth && depth > Overshoot.Depth)
        {
            Overshoot = overshoot with { Depth = depth };
        }

        if (isShortest)
            _rounding = Math.Max(_rounding, error.Effect);

        // Rounding in the slope of a window stays in the velocity.
        double slope = 0.3 * Math.Pow(window.Increment.Columns - 1, 2) / window.Length;
        if (Recall(segment, window) is > 0 and var recall)
            _rounding = Math.Max(_rounding, stepper.Gauge.Rounding(window) * slope * recall);
    }

    private double Recall(Segment segment, Window window) => Math.Min(segment.Dynamics.Recall, goal.EndTime - window.Begin);
}
