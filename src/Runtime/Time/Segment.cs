namespace FracBem.Time;

/// <summary>
/// The stretch from t = 0 or a break to the next break. The solution is singular at its origin, and must be accurate from
/// <see cref="Horizon"/> after it. Earlier windows matter only through their effect at that time.
/// </summary>
internal sealed class Segment
{
    /// <summary>
    /// The error of an early window fades as this power of its age over the time. Empirical, and on the safe side: what is left of it
    /// also shows in the later windows' own errors.
    /// </summary>
    public const double FadingPower = 5;

    private readonly int _degree;

    public Segment(double origin, double end, double horizon, Dynamics dynamics, int degree)
    {
        (Origin, End, Dynamics, _degree) = (origin, end, dynamics, degree);

        // A window much longer than a growing mode's time would damp that mode and show no sign of it.
        Horizon = Math.Max(Math.Min(horizon, degree / dynamics.Growth), 1e-30 * horizon);
    }

    public double Origin { get; }

    public double End { get; }

    public double Horizon { get; }

    public Dynamics Dynamics { get; }

    /// <summary>
    /// A first window short enough for its error to have faded by the horizon, and for no lasting wave to be lost in it unseen.
    /// </summary>
    public double FirstLength(double tolerance)
    {
        double length = Horizon * Math.Min(0.1, Math.Pow(10 * tolerance, 1 / FadingPower));
        while (Survival(length, Horizon) > tolerance && length * Dynamics.FastestNow > _degree * _degree / 4.0 && length > 1e-12 * Horizon)
            length /= 2;
        return length;
    }

    /// <summary>The part of a window's error that is left at the horizon.</summary>
    public double Influence(double begin, double end)
    {
        double age = end - Origin, length = end - begin;
        if (age >= Horizon)
            return 1;

        // The residual is orthogonal to the window's polynomials, so only modes that the window cannot resolve carry its error onward.
        double memory = Math.Pow(age / Horizon, FadingPower), waves = Survival(length, Horizon - age);
        return waves <= memory ? memory : Math.Max(memory, waves * Math.Min(1, Math.Pow(length * Dynamics.Fastest / _degree, 2)));
    }

    /// <summary>What is left, after a time, of the waves that a window of this length only just resolves.</summary>
    public double Survival(double length, double time) =>
        Dynamics.Damping(_degree / length) is < 1 and var damping ? Math.Exp(-damping * _degree / length * time) : 0;
}
