namespace FracBem.Time.Stepping;

/// <summary>What rounding allows a window.</summary>
internal static class Precision
{
    /// <summary>The smallest relative error that is ever asked of a window.</summary>
    public const double RoundingLevel = 4e-15;

    /// <summary>A relative error below this that will not fall any further is taken for rounding.</summary>
    public const double NoiseCeiling = 1e-9;
}
