using FracBem.Studies.Fitting;
using FracBem.Studies.Sweeping;

namespace FracBem.Studies;

/// <summary>Many solves of one model. The model itself is left unchanged.</summary>
public static class ModelStudies
{
    /// <summary>
    /// Solves at every point of a grid of params, on all cores. Points come in the grid's order, the last axis running fastest,
    /// each as soon as those before it are done. A point that fails is returned with its failure, and the rest go on.
    /// </summary>
    /// <exception cref="ArgumentException">An axis is empty, repeats another, or names no param; or the shard does not exist.</exception>
    public static IEnumerable<SweepPoint> Sweep(
        this Model model, IReadOnlyList<SweepAxis> axes, SweepOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(axes);
        return new Sweeper(model, axes, options ?? new SweepOptions()).Run(cancellation);
    }

    /// <summary>
    /// Finds the values of some params, within their ranges, that bring u closest to the measurements in least squares.
    /// The search starts from their present values.
    /// </summary>
    /// <exception cref="ArgumentException">No param is named, or a name is repeated or unknown.</exception>
    /// <exception cref="ModelException">The model is wrong at the start, or the measurements are too few or lie outside it.</exception>
    /// <exception cref="ToleranceNotMetException">The tolerance is out of reach at the values found.</exception>
    public static FitResult Fit(
        this Model model,
        IReadOnlyList<Reading> measurements,
        IReadOnlyList<string> free,
        SolveOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(measurements);
        ArgumentNullException.ThrowIfNull(free);
        return Fitter.Fit(new FitProblem(new VariedModel(model, free), measurements, options ?? new SolveOptions(), cancellation));
    }
}
