namespace FracBem.Time;

/// <summary>Says how much error a window may have, and adds up the errors of those accepted.</summary>
internal sealed class ErrorControl(TimeGoal goal, double initialSize, bool varies)
{
    /// <summary>The smallest relative error that is ever asked of a window.</summary>
    public const double RoundingLevel = 4e-15;

    /// <summary>A relative error below this that will not fall any further is taken for rounding.</summary>
    public const double NoiseCeiling = 1e-9;

    private double noise;
    private double rounding;
    private double truncation;
    private double lasting;
    private double lastingWindows;

    public double Peak { get; private set; } = initialSize;

    /// <summary>A guess at how large u will get, for a march that starts from 0 and has no scale.</summary>
    public double Forecast { get; set; }

    public double Estimate => Math.Max(truncation, Rounding);

    public bool IsMet => Estimate <= Promised;

    public bool IsLimitedByRounding => Math.Max(noise, Rounding) > Promised / 2;

    private double Promised => goal.Tolerance * Math.Max(goal.Scale, Peak);

    private double Rounding => Math.Max(rounding, RoundingLevel * Peak);

    /// <summary>The error that a window may have at the horizon, given the size of u on it.</summary>
    public double Allowance(double size, bool mayGrow)
    {
        double scale = mayGrow ? Math.Max(Peak, size) : Scale(size), allowed = TimeTuning.Safety * goal.Tolerance * scale;

        // What a window passes on is about the square of its relative error, and later growth may scale that up with u.
        if (mayGrow || varies)
            allowed = Math.Min(allowed, Math.Max(0.03 * Math.Sqrt(goal.Tolerance) * size, 1e-14 * scale));

        // Waves keep their errors. At worst a mode fades out altogether, having been the square root of the window count above the limit.
        allowed /= Math.Sqrt(1 + lastingWindows);
        return Math.Max(Math.Max(allowed, noise), Math.Max(RoundingLevel * Math.Max(Peak, size), 1e-290));
    }

    public bool MayBeNoise(WindowReading reading) => reading.IsFlat && reading.Error < NoiseCeiling * Scale(reading.Size);

    /// <summary>Learns the level of rounding from an error that a much shorter window did not reduce.</summary>
    public void NoteStagnation(WindowReading reading)
    {
        if (MayBeNoise(reading))
            noise = Math.Max(noise, 4 * reading.Error);
    }

    public void NoteRounding(double error) => rounding = Math.Max(rounding, error);

    /// <summary>Adds a window, whose error at the horizon is known, and after which this part of earlier errors is left.</summary>
    public void Record(WindowReading reading, double effect, double survival)
    {
        Peak = Math.Max(Peak, reading.Size - reading.Error);
        lasting = double.Hypot(lasting * survival, effect);
        lastingWindows = (lastingWindows + 1) * survival * survival;
        truncation = Math.Max(truncation, lasting);
    }

    private double Scale(double size) => Math.Max(Math.Max(goal.Scale, Forecast), Math.Max(Peak, size));
}
