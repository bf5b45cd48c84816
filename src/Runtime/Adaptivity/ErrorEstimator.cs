using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>A round's estimated absolute error at the control points, by source.</summary>
/// <param name="Change">The largest change from the round before.</param>
/// <param name="Space">What that change implies for the error that is left.</param>
/// <param name="Boundary">What the residual cannot show.</param>
/// <param name="Time">The time solver's own estimate.</param>
/// <param name="Rounding">What double precision allows at best.</param>
internal readonly record struct Estimate(double Change, double Space, double Boundary, double Time, double Rounding)
{
    public static Estimate Unknown { get; } = new(double.PositiveInfinity, double.PositiveInfinity, 0, 0, 0);

    /// <summary>What the solution has gained or lost of a quantity that is conserved.</summary>
    public double Imbalance { get; init; }

    /// <summary>The part of the error that points to the rules of integration, and not to the basis.</summary>
    public double FromRules { get; init; }

    /// <summary>What the part of the data that is left out would do.</summary>
    public double Data { get; init; }

    public double Total =>
        Space + Boundary + Time + Rounding + Imbalance + Data is var sum && double.IsNaN(sum) ? double.PositiveInfinity : sum;
}

/// <summary>Estimates a round's error by comparing it with the round before, in which everything was coarser.</summary>
internal static class ErrorEstimator
{
    /// <summary>A residual below this part of the change is not what made it.</summary>
    private const double Telling = 0.1;

    /// <summary>The ratio of two residuals is trusted up to the first. Above the second they have stalled, and count double.</summary>
    private const double SlowestRatio = 0.8, StalledRatio = 0.6;

    /// <summary>Relative to the largest |u|.</summary>
    public const double RoundingFloor = 1e-13;

    /// <summary>The residual's ratio has been seen to understate the error's by up to this much.</summary>
    private const double Safety = 3;

    /// <summary>The indicators are rough, but seldom understate by this much an error that they can see.</summary>
    private const double Unexplained = 10;

    public static Estimate Of(Round latest, Round before, ControlPoints controls)
    {
        if (latest.Space.Fault is not null || before.Space.Fault is not null)
            return Estimate.Unknown;
        double change = controls.Difference(latest.Values, before.Values, Math.Min(latest.Time.ReachedTime, before.Time.ReachedTime));

        // The indicators are dominated by a blow-up, and say nothing of the values reported before it.
        if (latest.Time.Stop is TimeStop.BlowUp or TimeStop.NoConvergence)
            return change > 0 ? new Estimate(change, Safety * change, 0, 0, 0) : Estimate.Unknown;

        // If each round leaves a fraction r of the error, what remains after a change d is d r / (1 - r). The residual tells r, and
        // stands in for the error when two rounds stall and so agree. Once it is far below the change, it has nothing to tell.
        double ratio =
            latest.Space.Pace < Telling * change || before.Space.Pace == 0
                ? 0
                : Math.Min(latest.Space.Pace / before.Space.Pace, SlowestRatio);

        // Errors of quadrature show in no indicator, and wander from round to round instead of falling steadily.
        double inSpace = change - before.Time.ErrorEstimate - latest.Time.ErrorEstimate;
        bool wanders = latest.IsLinear && inSpace > Unexplained * (Indicated(before) + Indicated(latest));
        double slowness = Math.Max(wanders ? Safety : 1, Safety * ratio / (1 - ratio));
        double space = (change * slowness) + (latest.Space.Residual * (ratio > StalledRatio ? 2 : 1));
        return new Estimate(change, space, latest.Space.Boundary, latest.Time.ErrorEstimate, RoundingFloor * latest.Peak)
        {
            Imbalance = latest.Imbalance,
            FromRules = Math.Max(wanders ? change : 0, latest.Imbalance > Indicated(latest) ? latest.Imbalance : 0),
        };
    }

    private static double Indicated(Round round) => round.Space.Residual + round.Space.Boundary + (RoundingFloor * round.Peak);
}
