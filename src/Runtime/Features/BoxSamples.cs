using FracBem.Bounds;
using FracBem.LinearAlgebra;

namespace FracBem.Features;

/// <summary>
/// Measures a formula on a box whose bound vouches that samples show all of it. Bounds overstate whatever cancels, so they say where
/// to look, and samples say how much is there.
/// </summary>
internal static class BoxSamples
{
    private const int LinePoints = 12, Early = 6, Late = 10;

    /// <summary>
    /// The step over the half-width, times the ratio of one Chebyshev coefficient to the one before. It gives a step of about 0.8 w on a
    /// Gaussian of width w, two radians on a wave, and 0.4 times the distance from a pole.
    /// </summary>
    private const double StepOverDecay = 0.2;

    /// <summary>That of a Gaussian on the largest box on which it passes.</summary>
    private const double UsualDecay = 0.35;

    /// <summary>The relative rounding of a value, which a high power or a large exponent multiplies.</summary>
    private const double Noise = 1e-11;

    /// <summary>Unevenly spaced, so that no wave that passes on a box can look flat on them.</summary>
    private static readonly double[] Fractions = [0.1, 0.55, 0.85];

    /// <summary>Each polynomial at the points of a line.</summary>
    private static readonly double[][] Chebyshev =
    [
        .. from degree in Enumerable.Range(0, LinePoints)
           select Enumerable.Range(0, LinePoints).Select(k => Math.Cos(degree * Math.PI * (k + 0.5) / LinePoints)).ToArray(),
    ];

    /// <summary>For each axis of space and for time, how far the formula departs from a straight line, and through which point.</summary>
    public static (double Size, Cuboid Point)[] Departures(Subdivision formula, Cuboid box)
    {
        int[] counts = [box[0].Width > 0 ? 3 : 1, box[1].Width > 0 ? 3 : 1, box[Cuboid.Time].Width > 0 ? 3 : 1];
        Cuboid Node(int index)
        {
            var point = box;
            for (int axis = 0; axis < counts.Length; index /= counts[axis++])
                point[axis] = box[axis].At(Fractions[index % counts[axis]]);
            return point;
        }

        Span<double> values = stackalloc double[counts[0] * counts[1] * counts[2]];
        for (int k = 0; k < values.Length; k++)
            values[k] = formula.At(Node(k));
        var departures = new (double Size, Cuboid Point)[counts.Length];
        double share = (Fractions[1] - Fractions[0]) / (Fractions[2] - Fractions[0]);
        for (int axis = 0, stride = 1; axis < counts.Length; stride *= counts[axis++])
        {
            for (int k = 0; k < values.Length && counts[axis] > 1; k++)
            {
                double off = k / stride % 3 == 1 ? Math.Abs(values[k] - double.Lerp(values[k - stride], values[k + stride], share)) : 0;
                if (off > departures[axis].Size && double.IsFinite(off))
                    departures[axis] = (off, Node(k));
            }
        }

        return departures;
    }

    /// <summary>The step along an axis that follows the formula on a line across the box, from the decay of its coefficients.</summary>
    public static double Step(Subdivision formula, Cuboid through, int axis, Interval side)
    {
        // A rule is cut at a fixed switch, so the slow decay that this causes is no reason to be dense.
        if (formula.HasFixedSwitch(through.With(axis, side)))
            return StepOverDecay * side.Width / 2 / UsualDecay;

        double[] values = Array.ConvertAll(Chebyshev[1], node => formula.At(through.With(axis, side.At((1 + node) / 2))));
        double Coefficient(int degree) => Math.Abs(Vectors.Dot(values, Chebyshev[degree]));
        double rounding = Noise * values.Sum(Math.Abs), early = Coefficient(Early) + Coefficient(Early + 1);
        double late = Math.Max(Coefficient(Late) + Coefficient(Late + 1) - rounding, 0);
        double decay = Math.Pow(late / (early + rounding), 1.0 / (Late - Early));

        // Past a few sides, the samples say nothing.
        return StepOverDecay * side.Width / 2 / (double.IsNaN(decay) ? 1 : Math.Clamp(decay, 0.03, 0.8));
    }
}
