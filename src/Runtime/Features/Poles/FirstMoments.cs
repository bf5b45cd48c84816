using FracBem.Bounds;
using FracBem.Features.Effects;

namespace FracBem.Features.Poles;

/// <summary>
/// Looks for pulses just after t = 0, where data may also be infinite or narrow without end. A power of t holds less in each earlier
/// slab of time, so a slab that holds more than the one after it holds a pulse.
/// </summary>
/// <param name="formula">A signal, or a shape that moves.</param>
/// <param name="roots">The boxes that cover it in space.</param>
/// <param name="significance">What is negligible.</param>
internal sealed class FirstMoments(Subdivision formula, IReadOnlyList<Cuboid> roots, Significance significance)
{
    private const double Slab = 1e3;

    /// <summary>The time from which a shape must be followed, if that is before the usual one.</summary>
    public double Start(double usual)
    {
        const double Roughly = 0.1;
        double Content(double from) => formula.Resolve(During(new(from, Slab * from)), Roughly).Sum(leaf => leaf.Mass) * from;
        double typical = During(new(0, significance.FirstTime)).Average(box => Math.Abs(formula.At(Subdivision.Middle(box))));
        double start = usual, negligible = double.IsFinite(typical) ? 1e-3 * Negligible(typical) : 0;
        for (double from = usual / Slab; from > significance.Earliest && formula.Unresolved is null; from /= Slab)
            start = Most(new(from, Slab * from)) > negligible && Content(from) > 2 * Content(Slab * from) ? from : start;
        return start;
    }

    /// <summary>Whether a pulse comes before the earliest time that is followed, given the formula's mean magnitude after that.</summary>
    public bool HasPulseTooEarly(double mean)
    {
        // The search starts early enough to find a lull before a pulse that straddles that time, and ends where numbers do.
        const double Lead = 1e10, Smallest = 1e-300;
        double reached = Lead * significance.Earliest;
        bool hasLulled = false;
        foreach (var slab in Weighty(new(Smallest, reached), Negligible(mean)))
        {
            (hasLulled, reached) = (hasLulled || slab.High < reached, slab.Low);

            // An infinite bound here comes of a power that overflows.
            if (hasLulled && slab.Low < significance.Earliest && double.IsFinite(Most(slab)))
                return true;
        }

        return false;
    }

    /// <summary>The slabs that may hold more than is negligible, latest first.</summary>
    private IEnumerable<Interval> Weighty(Interval times, double negligible)
    {
        double middle = Math.Sqrt(times.Low) * Math.Sqrt(times.High);
        if (!(Most(times) > negligible))
            return [];
        return times.High <= Slab * times.Low
            ? [times]
            : Weighty(times with { Low = middle }, negligible).Concat(Weighty(times with { High = middle }, negligible));
    }

    private double Negligible(double size) => significance.Negligible * size * significance.FirstTime;

    /// <summary>A bound on the integral over an interval.</summary>
    private double Most(Interval times) => During(times).Max(box => formula.Enclose(box).Range.Magnitude) * times.High;

    private Cuboid[] During(Interval times) => [.. roots.Select(root => root.With(Cuboid.Time, times))];
}
