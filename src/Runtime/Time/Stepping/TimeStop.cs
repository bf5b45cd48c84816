namespace FracBem.Time.Stepping;

/// <summary>How a march ended.</summary>
internal enum TimeStop
{
    Finished,

    /// <summary>The solution grows without bound at the time reached.</summary>
    BlowUp,

    /// <summary>The solution is too large to compute with, though it may be finite at every time.</summary>
    Overflow,

    /// <summary>No window from the time reached, however short, could be solved.</summary>
    NoConvergence,

    /// <summary>The data is not finite just after the time reached.</summary>
    NotFinite,

    /// <summary>
    /// The tolerance needed more windows than were affordable. The interval is covered unless even long windows kept failing.
    /// </summary>
    Budget,

    /// <summary>The interval is covered, but rounding keeps the error above the tolerance.</summary>
    Rounding,
}
