using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>A problem that passed every check.</summary>
/// <param name="Problem">
/// The problem in normal form: time terms of equal order merged, those of zero weight dropped, the rest in falling order with the
/// leading weight positive; exactly the initial conditions that the highest order needs, in order.
/// </param>
/// <param name="Region">The domain, in a frame that only shifts and scales.</param>
/// <param name="Reported">Where to report, all points for each time: the probes, or else points that cover the domain at the end
/// time.</param>
/// <param name="Warnings">What the user should know but that does not stop a solve.</param>
internal sealed record CheckedProblem(
    Problem Problem, Region Region, IReadOnlyList<Sample> Reported, IReadOnlyList<ModelDiagnostic> Warnings);
