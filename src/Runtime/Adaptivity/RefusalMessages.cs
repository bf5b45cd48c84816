using FracBem.Time.Stepping;
using static System.FormattableString;

namespace FracBem.Adaptivity;

/// <summary>Why refinement stopped.</summary>
internal enum StopReason
{
    Stalled,
    Time,
    Memory,
}

/// <summary>Says in plain words what kept the tolerance out of reach.</summary>
internal static class RefusalMessages
{
    /// <summary>Null if the tolerance was met.</summary>
    public static string? Explain(Candidate best, StopReason limit, double tolerance, double endTime, SolveOptions options)
    {
        var (round, estimate) = (best.Round, best.Estimate);
        switch (round.Time.Stop)
        {
            case TimeStop.BlowUp:
                return Invariant($"The solution blows up at about t = {round.Time.ReachedTime:G6}.");
            case TimeStop.NoConvergence:
                return Invariant($"Newton's method fails beyond t = {round.Time.ReachedTime:G6}: ")
                    + "the solution may blow up there, or the equation lose its meaning.";
            case TimeStop.NotFinite:
                return Invariant($"The source or the boundary data is not finite just after t = {round.Time.ReachedTime:G6}.");
        }

        if (estimate.Total <= Math.Min(round.Goal, tolerance * round.Peak) && best.Coarser?.ReachedTime >= endTime)
            return null;
        if (estimate.Total <= 1e3 * ErrorEstimator.RoundingFloor * round.Peak)
        {
            return Invariant(
                $"Rounding in double precision keeps the error at about {2 * estimate.Total / round.Peak:0.0e0} of the largest |u|.");
        }

        string stop = limit switch
        {
            StopReason.Time => Invariant($"A finer resolution would not fit the time budget of {options.TimeBudget.TotalSeconds:G3} s."),
            StopReason.Memory => Invariant($"A finer resolution would not fit the memory budget of {options.MemoryBudget >> 20} MB."),
            _ => "Refining no longer reduces the error.",
        };
        return $"{stop} {Cause(best)}";
    }

    private static string Cause(Candidate best)
    {
        var (round, estimate) = (best.Round, best.Estimate);
        if (round.Space.Fault is { } fault)
            return fault;
        if (double.IsInfinity(estimate.Total))
            return "There was no second resolution to compare with.";
        if (round.Time.Stop == TimeStop.Budget || estimate.Time > 0.3 * estimate.Total)
            return "Most of the error is in time: the solution oscillates or changes faster than the windows can follow.";
        if (estimate.Boundary > 0.2 * estimate.Total)
            return $"Most of the error comes from the boundary near {round.Space.WorstBoundary}.";
        return round.Space.WorstResidual is not { } place
            ? "The model may be ill-posed."
            : $"The solution is least resolved near {place}; "
                + "look there for a jump, a thin layer or a sharp front, or else the model may be ill-posed.";
    }
}
