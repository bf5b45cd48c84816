namespace FracBem.Adaptivity;

/// <summary>Projects what the round that meets the tolerance will cost, so that a method that will be dear is left early.</summary>
internal static class Outlook
{
    private const double GrowthPerRound = 3;

    /// <summary>Until there is an estimate, a solve is taken to need this many rounds in all.</summary>
    private const int UsualRounds = 4;

    /// <summary>A round this far below the limit is paid in any case, since convergence often speeds up.</summary>
    private const double TrivialShare = 0.025;

    /// <summary>Whether the last round is likely to take more than so many operations, if this plan is the next.</summary>
    public static bool Exceeds(double mostOperations, ISpacePlan next, Round? latest, Round? before, Estimate estimate)
    {
        if (double.IsInfinity(mostOperations) || next.Cost.Operations < TrivialShare * mostOperations)
            return false;
        double rounds = latest is null ? UsualRounds
            : before is null ? UsualRounds - 1
            : Math.Log(estimate.Total / latest.Goal) / Math.Log(Math.Max(before.Space.Residual / latest.Space.Residual, 2));
        return next.Cost.Operations * Math.Pow(GrowthPerRound, double.MaxNumber(rounds - 1, 0)) > mostOperations;
    }
}
