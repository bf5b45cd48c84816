using FracBem.Solutions;

namespace FracBem.Adaptivity;

/// <summary>A round, the solution it was compared with, and its estimated error.</summary>
internal sealed record Candidate(Round Round, DiscreteSolution? Coarser, Estimate Estimate);

/// <summary>Keeps the best round so far, and tells when more rounds would be in vain.</summary>
/// <param name="first">The first round, which nothing vouches for.</param>
/// <param name="endTime">A round that stops before it cannot meet the tolerance.</param>
internal sealed class RoundHistory(Round first, double endTime)
{
    private const int MostStalls = 3;
    private int _count, _stalls;
    private bool _stopsShort;

    public Candidate Best { get; private set; } = new(first, null, Estimate.Unknown);

    public bool IsMet { get; private set; }

    public bool IsHopeless => _stopsShort || _stalls >= MostStalls;

    /// <summary>Takes in a round, and returns whether it meets the tolerance.</summary>
    public bool Add(Round latest, Round before, Estimate estimate)
    {
        double reached = latest.Time.ReachedTime, reachedBefore = before.Time.ReachedTime;
        bool isWhole = reached >= endTime && reachedBefore >= endTime, meets = isWhole && estimate.Total <= latest.Goal;

        // A blow-up is believed once two rounds, neither of them the coarsest, agree on its time.
        _stopsShort = ++_count >= 2 && reached < endTime && !IsMet && Math.Abs(reached - reachedBefore) <= 0.01 * reached;
        _stalls = IsProgress(latest, before, estimate) ? 0 : _stalls + 1;
        bool isBetter = (reached >= endTime && estimate.Total <= Best.Estimate.Total) || Best.Round.Time.ReachedTime < endTime;
        if (meets || _stopsShort || (!IsMet && isBetter))
            Best = new Candidate(latest, before.Solution, estimate);
        IsMet |= meets;
        return meets;
    }

    // A small basis may show no gain for several rounds before it starts to resolve a wave or a layer.
    private bool IsProgress(Round latest, Round before, Estimate estimate)
    {
        double best = Best.Estimate.Total;
        bool isStillCoarse = latest.Space.Fault is null && latest.Cost.IsCoarse && best > 1e-9 * latest.Peak;
        bool residualFalls = latest.Space.Residual < 0.5 * before.Space.Residual && before.Space.Residual > 0.02 * best;
        return estimate.Total < 0.7 * best || residualFalls || isStillCoarse;
    }
}
