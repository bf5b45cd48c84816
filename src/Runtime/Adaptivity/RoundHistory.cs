using FracBem.Time;
using FracBem.Time.Stepping;

namespace FracBem.Adaptivity;

/// <summary>A round, the round it was compared with, and its estimated error.</summary>
internal sealed record Candidate(Round Round, Round? Coarser, Estimate Estimate)
{
    /// <summary>When the two rounds part, if they do. The estimate then means nothing.</summary>
    public double? PartingTime { get; init; }

    /// <summary>Whether the solution itself ends where the round stopped, or leaves the range of the equation as the round did.</summary>
    public bool IsEndEstablished { get; init; }

    /// <summary>How far the values of finer rounds lie from these.</summary>
    public double LaterChange { get; init; }
}

/// <summary>Keeps the best round so far, and tells when more rounds would be in vain.</summary>
/// <param name="first">The first round, which nothing vouches for.</param>
/// <param name="timeline">A round that stops before its end cannot meet the tolerance.</param>
/// <param name="controls">Where rounds are compared.</param>
internal sealed class RoundHistory(Round first, Timeline timeline, ControlPoints controls)
{
    /// <summary>A round makes progress if it leaves at most the first part of the estimate, or the second of the residual.</summary>
    private const double FallOfEstimate = 0.7, FallOfResidual = 0.5;

    /// <summary>A residual below this part of the estimate is not what keeps it up.</summary>
    private const double Relevant = 0.02;

    /// <summary>An error below this part of u is near rounding, however coarse the plan.</summary>
    private const double NearRounding = 1e-9;

    private const int MostStalls = 3;

    /// <summary>What is caused by the error of a round changes by more than this part from one round to the next.</summary>
    private const double Agreement = 0.01;

    private readonly Divergence _divergence = new(timeline, controls);
    private int _count, _stalls;
    private double? _lastParting;
    private double _lastEstimate = double.PositiveInfinity;

    public Candidate Best { get; private set; } = new(first, null, Estimate.Unknown);

    public bool IsMet { get; private set; }

    public bool IsHopeless => Best.IsEndEstablished || _stalls >= MostStalls;

    /// <summary>Takes in a round, and returns whether it meets the tolerance.</summary>
    public bool Add(Round latest, Round before, Estimate estimate)
    {
        // Amplified errors are as good as random, and now and then two are alike. So once rounds have parted, three must keep together.
        double? own = _divergence.TimeOf(latest, before), parting = own ?? _lastParting;
        _lastParting = own;
        var candidate = new Candidate(latest, before, estimate)
        {
            PartingTime = parting,
            IsEndEstablished = ++_count >= 2 && !IsMet && parting is null && EndAlike(latest, before),
        };
        bool meets = ErrorOf(candidate) <= latest.Goal;
        _stalls = IsProgress(candidate, before) ? 0 : _stalls + 1;
        _lastEstimate = estimate.Total;
        bool isBetter = (IsWhole(latest) && !IsSpoilt(latest) && ErrorOf(candidate) <= ErrorOf(Best)) || !IsWhole(Best.Round);
        if (meets || candidate.IsEndEstablished || (!IsMet && isBetter))
            Best = candidate;
        else if (latest.Time.Stop != TimeStop.Budget && latest.Space.Fault is null)
            Best = Best with { LaterChange = Math.Max(Best.LaterChange, ChangeFromBest(latest)) };
        IsMet |= meets;
        return meets;
    }

    /// <summary>Takes in a round that has no estimate. It is the best only while no round has one.</summary>
    public void Pass(Round latest) =>
        Best = Best.Coarser is null && !IsSpoilt(latest) ? new Candidate(latest, null, Estimate.Unknown) : Best;

    /// <summary>Whether its march alone, cut short by a budget, is worse than all that is known of the best round.</summary>
    private bool IsSpoilt(Round latest) =>
        IsWhole(Best.Round) && latest.Time.ErrorEstimate > Math.Max(latest.Goal, Best.Round.Space.Residual + Best.Round.Time.ErrorEstimate);

    private static bool AreClose(double latest, double before) => Math.Abs(latest - before) <= Agreement * latest;

    private bool IsWhole(Round round) => round.Time.ReachedTime >= timeline.End;

    /// <summary>The estimate, if it rests on two rounds that kept together to the end.</summary>
    private double ErrorOf(Candidate candidate) =>
        candidate is { Coarser: { } coarser, PartingTime: null } && IsWhole(candidate.Round) && IsWhole(coarser)
            ? candidate.Estimate.Total
            : double.PositiveInfinity;

    private double ChangeFromBest(Round latest) => controls.Difference(latest.Values, Best.Round.Values, latest.Time.ReachedTime);

    private bool EndAlike(Round latest, Round before)
    {
        var (finer, coarser) = (latest.Time, before.Time);
        return IsWhole(latest)
            ? finer.Overshoot.Depth > latest.Goal && AreClose(finer.Overshoot.Depth, coarser.Overshoot.Depth)
            : (finer.Stop == TimeStop.BlowUp) == (coarser.Stop == TimeStop.BlowUp) && AreClose(finer.ReachedTime, coarser.ReachedTime);
    }

    // A small basis may show no gain for several rounds before it starts to resolve a wave or a layer.
    private bool IsProgress(Candidate candidate, Round before)
    {
        var latest = candidate.Round;
        double best = ErrorOf(Best);
        bool isStillCoarse = latest.Space.Fault is null && latest.Cost.IsCoarse && best > NearRounding * latest.Peak;

        // Until two rounds keep together, an unstable state may be making a large error, or a false end, of a tiny residual.
        bool isAdrift = double.IsInfinity(best), residualMatters = isAdrift || before.Space.Residual > Relevant * best;
        bool lastsLonger = isAdrift && latest.Time.ReachedTime > (1 + Agreement) * before.Time.ReachedTime;
        bool residualFalls = latest.Space.Residual < FallOfResidual * before.Space.Residual && residualMatters;
        return candidate.Estimate.Total < FallOfEstimate * (isAdrift ? _lastEstimate : best) || residualFalls || lastsLonger
            || isStillCoarse;
    }
}
