namespace FracBem;

/// <summary>What can be said of a solution's accuracy.</summary>
public enum SolveStatus
{
    /// <summary>The values are the best found, but are not vouched for; see <see cref="Solution.Limitation"/>.</summary>
    ToleranceNotMet,

    /// <summary>Every reported value is within the tolerance.</summary>
    ToleranceMet,

    /// <summary>The resolution was fixed by the caller, so no tolerance was promised.</summary>
    FixedResolution,
}

/// <summary>The size of a discretisation.</summary>
/// <param name="N">Boundary nodes.</param>
/// <param name="M">Functions in the fictitious source.</param>
/// <param name="K">The degree in time.</param>
/// <param name="Windows">Time windows.</param>
public readonly record struct Resolution(int N, int M, int K, int Windows);

/// <summary>The value of u at a place and a time.</summary>
public readonly record struct Reading(double X, double Y, double T, double U);

/// <summary>Errors against the exact solution, at the end time, over interior points that cover the domain.</summary>
/// <param name="LInfinity">The largest error.</param>
/// <param name="MaxRelative">The largest relative error, leaving out points where the exact value is below 1e-6 of its largest.</param>
/// <param name="Rms">The root mean square error.</param>
public readonly record struct ErrorNorms(double LInfinity, double MaxRelative, double Rms);
