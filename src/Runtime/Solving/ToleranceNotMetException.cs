namespace FracBem;

/// <summary>The solver could not vouch for the tolerance.</summary>
public sealed class ToleranceNotMetException : Exception
{
    internal ToleranceNotMetException(Solution best)
        : base(best.Limitation) => Best = best;

    /// <summary>The best solution found, with its error estimate.</summary>
    public Solution Best { get; }
}
