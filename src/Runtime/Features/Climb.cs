using System.Numerics;
using FracBem.Bounds;

namespace FracBem.Features;

/// <summary>Finds the centre of a feature from a box on it. Only the speed of a solve depends on the answer, never its honesty.</summary>
internal static class Climb
{
    private const int MostSteps = 120;

    private static readonly Complex[] Compass = [.. Enumerable.Range(0, 8).Select(k => Complex.FromPolarCoordinates(1, k * Math.PI / 4))];

    /// <summary>Where the formula departs most from its mean on a small ring, which for a round feature is its centre exactly.</summary>
    public static Cuboid ToSharpest(Subdivision formula, Cuboid start, Cuboid box, double step)
    {
        // A Gaussian bends most within this many steps of its centre.
        const int Reach = 4;
        var directions = Directions(box);
        double Sharpness(Cuboid at) => IsInside(formula, at, box, step)
            ? Math.Abs(directions.Average(direction => formula.At(Moved(at, step / 2 * direction))) - formula.At(at))
            : -1;
        var offsets =
            from i in Enumerable.Range(-Reach, (2 * Reach) + 1)
            from j in box[1].Width > 0 ? Enumerable.Range(-Reach, (2 * Reach) + 1) : [0]
            select new Complex(i, j);

        // Among equals, as along a ridge, the nearest wins.
        var best = offsets.MaxBy(offset => Sharpness(Moved(start, step * offset)) / (1 + (1e-3 * offset.Magnitude)));
        return ToHighest(Sharpness, Moved(start, step * best), box, step / 2);
    }

    /// <summary>A compass search along the axes of space that the box has.</summary>
    public static Cuboid ToHighest(Func<Cuboid, double> height, Cuboid start, Cuboid box, double firstStep)
    {
        var (best, directions) = (start, Directions(box));
        double highest = height(best), step = firstStep;
        for (int count = 0; count < MostSteps && step > 1e-7 * firstStep; count++)
        {
            var (from, before) = (best, highest);
            foreach (var next in directions.Select(direction => Moved(from, step * direction)))
            {
                bool isWithinReach = Math.Abs(next[0].Low - start[0].Low) + Math.Abs(next[1].Low - start[1].Low) <= 8 * firstStep;
                if (isWithinReach && height(next) is var value && value > highest + (1e-13 * Math.Abs(highest)))
                    (best, highest) = (next, value);
            }

            step = highest == before ? step / 3 : step;
        }

        return best;
    }

    private static bool IsInside(Subdivision formula, Cuboid at, Cuboid box, double step) => box[1].Width > 0
        ? formula.Chart.Meets(at.With(0, at[0].Widened(1e-3 * step)).With(1, at[1].Widened(1e-3 * step)))
        : at[0].Low is >= 0 and <= 1;

    private static Complex[] Directions(Cuboid box) => box[1].Width > 0 ? Compass : [1, -1];

    private static Cuboid Moved(Cuboid point, Complex by) => point.With(0, point[0].Low + by.Real).With(1, point[1].Low + by.Imaginary);
}
