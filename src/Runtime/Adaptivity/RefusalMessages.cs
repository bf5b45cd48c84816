using System.Globalization;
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

/// <summary>
/// Says in plain words what kept the tolerance out of reach, and what would help. It speaks of the solution only where rounds agree,
/// and otherwise of the rounds.
/// </summary>
internal static class RefusalMessages
{
    /// <summary>A term is named as the cause from this part of the estimate on. The boundary's indicator is the least generous.</summary>
    private const double Leading = 0.3, LeadingBoundary = 0.2;

    /// <summary>An estimate that stalls below this part of the largest |u| is put down to rounding.</summary>
    private const double NearRounding = 1e3 * ErrorEstimator.RoundingFloor;

    /// <summary>Rounds seldom differ by ten times what the coarser shows of its own errors, unless something amplifies those.</summary>
    private const double Amplification = 100;

    private const string Undefined =
        "beyond which the equation is not defined. Say what its terms are there, with max, min or abs, as in sqrt(max(u, 0)).";

    /// <param name="best">A round that does not meet the tolerance.</param>
    /// <param name="limit">Why there was no further round.</param>
    /// <param name="endTime">The model's.</param>
    /// <param name="options">The budgets.</param>
    public static string Explain(Candidate best, StopReason limit, double endTime, SolveOptions options)
    {
        var (round, estimate) = (best.Round, best.Estimate);
        if (best.IsEndEstablished)
            return End(round, best.Coarser!.Time.ReachedTime, endTime);
        double relative = estimate.Total / round.Peak, rounding = limit == StopReason.Stalled ? NearRounding : AdaptiveSolver.Attainable(0);
        if (best.PartingTime is null && IsWhole(best, endTime) && relative <= rounding)
        {
            return Invariant($"Rounding in double precision keeps the error at about {2 * relative:0.0e0} of the largest |u|.")
                + Advice(best, StopReason.Stalled, endTime);
        }

        string stop = limit switch
        {
            StopReason.Time => Invariant($"A finer resolution would not fit the time budget of {options.TimeBudget.TotalSeconds:G3} s."),
            StopReason.Memory => Invariant($"A finer resolution would not fit the memory budget of {options.MemoryBudget >> 20} MB."),
            _ => "Refining no longer reduces the error.",
        };
        return $"{stop} {Cause(best, limit, endTime)}{Advice(best, limit, endTime)}";
    }

    private static bool IsWhole(Candidate best, double endTime) =>
        best.Round.Time.ReachedTime >= endTime && best.Coarser?.Time.ReachedTime >= endTime;

    private static bool IsAmplified(Candidate best) =>
        best.Round.Time.AmplifiedNoise > best.Round.Goal
        || (best is { Round.HasVaryingTerms: true, Coarser: { } coarser } && double.IsFinite(best.Estimate.Change)
            && best.Estimate.Change - best.Estimate.Data
                > Amplification * (coarser.Space.Residual + coarser.Space.Boundary + coarser.Time.ErrorEstimate));

    private static string End(Round round, double reachedBefore, double endTime)
    {
        double reached = round.Time.ReachedTime;
        if (reached >= endTime)
            return Invariant($"The solution passes u = {round.Time.Overshoot.Edge:G6}, {Undefined}");

        // Only the digits on which the rounds agree.
        int digits = (int)Math.Clamp(-Math.Log10(Math.Abs(reached - reachedBefore) / (reached + double.Epsilon)), 2, 6);
        string time = reached.ToString($"G{digits}", CultureInfo.InvariantCulture);
        string shorter = reached > 0 ? " An earlier end time avoids that." : "";
        return round.Time.Stop switch
        {
            TimeStop.BlowUp => $"The solution blows up at about t = {time}, or rises too steeply there to be followed.",
            TimeStop.Overflow => $"The solution grows too large to compute with at about t = {time}.",
            TimeStop.NotFinite => $"A term of the equation, or the boundary data, is not finite just after t = {time}.",
            TimeStop.Budget => $"The solution changes faster than the time windows can follow from about t = {time}.",
            _ => Invariant($"The equation could not be solved beyond t = {time}, where |u| is at most {round.Time.Peak:G3}: ")
                + "a term may become infinite there, or the diffusion negative.",
        } + shorter;
    }

    private static string Cause(Candidate best, StopReason limit, double endTime)
    {
        var (round, estimate) = (best.Round, best.Estimate);
        if (round.Space.Fault is { } fault)
            return fault;
        if (best.PartingTime is { } parting)
        {
            return Invariant($"Two resolutions part at about t = {parting:G3}: ")
                + "a front is not resolved, or an unstable state amplifies their errors.";
        }

        if (round.Time.ReachedTime < endTime)
            return Invariant($"The values stop at t = {round.Time.ReachedTime:G4}, which may be the fault of the resolution.");
        if (!IsWhole(best, endTime) || double.IsInfinity(estimate.Total))
            return "There was no second complete solution to compare with.";
        if (round.Time.Overshoot.Depth > Leading * estimate.Total)
            return Invariant($"The values pass u = {round.Time.Overshoot.Edge:G6}, {Undefined}");
        if (round.Time.AmplifiedNoise > Leading * estimate.Total)
            return "The solution stands within rounding of an unstable state, so rounding decides when it leaves.";
        if (round.Time.Stop == TimeStop.Budget || estimate.Time > Leading * estimate.Total)
            return "Most of the error is in time: the solution oscillates or changes faster than the windows can follow.";
        if (IsAmplified(best))
            return "The equation amplifies small errors, as it does at an unstable state.";
        if (estimate.Data > Leading * estimate.Total)
        {
            return "Most of the error comes from a singularity of the data, which cannot be integrated more closely, "
                + "or from its rounding, which an extreme contrast magnifies.";
        }

        if (estimate.Imbalance > Leading * estimate.Total)
        {
            return "The integral of u differs from what the initial value, the source and the boundary fluxes add up to; "
                + "look for a narrow or singular detail in them.";
        }

        if (estimate.Boundary > LeadingBoundary * estimate.Total)
            return $"Most of the error comes from the boundary near {round.Space.WorstBoundary}.";
        string place = round.Space.WorstResidual is { } worst ? $"The solution is least resolved near {worst}" : "The resolutions differ";

        // Only an error that refining fails to reduce is a sign of an ill-posed model.
        return limit == StopReason.Stalled ? $"{place}; it may not be smooth there, or the model be ill-posed." : $"{place}.";
    }

    private static string Advice(Candidate best, StopReason limit, double endTime)
    {
        var round = best.Round;
        bool isAmplified = best.PartingTime is not null || IsAmplified(best), isWhole = IsWhole(best, endTime);

        // No budget buys more windows than a march's fixed allowance, less rounding for an unstable state to amplify, or more of a pole.
        bool lacksWindows = isWhole && round.Time.Stop == TimeStop.Budget;
        bool amplifiesRounding = isAmplified && round.Space.Residual < Precision.NoiseCeiling * round.Peak;
        bool lacksData = best.Estimate.Data > round.Goal;
        List<string> remedies = [];
        if (limit != StopReason.Stalled && round.Space.Fault is null && !lacksWindows && !amplifiesRounding && !lacksData)
            remedies.Add(limit == StopReason.Time ? "a larger time budget" : "a larger memory budget");
        if (isAmplified || lacksWindows || (round.Time.ReachedTime > 0 && round.Time.ReachedTime < endTime))
            remedies.Add("an earlier end time");
        if (isWhole && best.PartingTime is null && ToleranceWithinReach(best) is { } tolerance)
            remedies.Add(Invariant($"a tolerance of {tolerance:0e0}"));
        return remedies.Count == 0 ? "" : $" Try {string.Join(", or ", remedies)}.";
    }

    /// <summary>A power of ten that the best round meets with room to spare, since another tolerance leads to other rounds.</summary>
    private static double? ToleranceWithinReach(Candidate best)
    {
        const double Room = 3;
        double error = Room * Math.Max(best.Estimate.Total, best.LaterChange);
        return error > 0 && error <= Math.Max(RoundRunner.LoosestShareOfRange * best.Round.Range, NearRounding * best.Round.Peak)
            ? Math.Pow(10, Math.Ceiling(Math.Log10(error / best.Round.Peak)))
            : null;
    }
}
