namespace FracBem.Time.Systems;

/// <summary>
/// How to evaluate terms that jump, are infinitely steep or end at some value of u. Where they oppose a change of u they are
/// interpolated between multiples of a grain. That gives each a value that it takes within a grain of u, so by the comparison
/// principle the solution moves by no more than a grain. Beyond the end of their range they keep the value that they have there.
/// </summary>
/// <param name="Grain">A power of two, so that round values of u such as 0 and 1 are multiples of it; 0 for the terms as written.</param>
/// <param name="Previous">
/// The Newton step that led to these states. A point that it carried over a steep part is linearised on that part.
/// </param>
internal readonly record struct Softening(double Grain, ILinearisation? Previous = null);

/// <summary>How far u lies beyond the values for which the terms are defined.</summary>
/// <param name="Depth">0 if it does not.</param>
/// <param name="Edge">The last value of u for which they are.</param>
internal readonly record struct Overshoot(double Depth, double Edge);
