using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Curves;

/// <summary>
/// Follows every curve on which a smooth formula changes sign. Its bounds show where they all are, however small, and keep each
/// step on a box that holds no other.
/// </summary>
internal sealed class LevelTracer(Term level, Region region, double accuracy, CancellationToken cancellation)
{
    private const int MostBoxes = 200_000, MostSteps = 400_000;

    /// <summary>The curve is sought within this part of a step, to either side.</summary>
    private const double Swerve = 0.12;

    private const double LongestStep = 0.05;

    /// <summary>Below this the formula's gradient is taken to vanish, as it does where the curve crosses itself.</summary>
    private const double ShortestStep = 1e-10;

    /// <summary>Clears the rounding noise round such a crossing.</summary>
    private const double Hop = 1e-6;

    private readonly Subdivision _level = new(level, new DomainChart(region), cancellation);

    // The odd margins keep the sides of boxes off lines of symmetry.
    private readonly Box _bounds = region.Bounds.Grown(1.37e-3).With(new Complex(region.Bounds.Right + 2.9e-3, region.Bounds.Top + 2.3e-3));
    private int _steps;

    /// <summary>The curves in gentle pieces; null if there are too many to follow.</summary>
    public List<Side>? Trace()
    {
        if (SmoothLevels.IsLinear(level))
            return Line();
        if (Seeds() is not { } seeds)
            return null;
        List<Side> sides = [];
        var tree = seeds.Count > 0 ? new BoxTree([.. seeds.Select(seed => Box.Empty.With(seed.Place))]) : null;
        bool[] passed = new bool[seeds.Count];
        List<int> near = [];
        foreach (int k in Enumerable.Range(0, seeds.Count).Where(k => !passed[k]))
        {
            var path = Follow(seeds[k].Place, seeds[k].Size);
            foreach (var (from, to) in path.Zip(path.Skip(1)))
            {
                double reach = (Swerve * Planar.Length(to - from)) + accuracy;
                tree!.Find(Box.Empty.With(from).With(to).Grown(reach), near);
                near.ForEach(seed => passed[seed] |= Planar.DistanceToSegment(seeds[seed].Place, from, to) <= reach);
            }

            if (_steps > MostSteps)
                return null;
            sides.AddRange(new PathFitter(Project, accuracy).Sides(path));
        }

        return sides;
    }

    private double Value(Complex z) => _level.At(DomainChart.Over(Box.Empty.With(z)));

    /// <summary>The zero within a vector of a point, to either side, if the sign changes there.</summary>
    private Complex? Project(Complex z, Complex across) =>
        Value(z - across) * Value(z + across) < 0 ? z + ((Roots.Between(s => Value(z + ((s - 2) * across)), 1, 3) - 2) * across) : null;

    private List<Side> Line()
    {
        var centre = region.Bounds.Centre;
        double reach = region.Bounds.LongerSide;
        double Slope(Complex axis) => (Value(centre + (reach * axis)) - Value(centre - (reach * axis))) / (2 * reach);
        Complex gradient = new(Slope(1), Slope(Complex.ImaginaryOne)), normal = gradient / gradient.Magnitude;
        var foot = centre - (Value(centre) / gradient.Magnitude * normal);
        var half = reach * Planar.LeftNormal(normal);
        return Planar.Length(foot - centre) < reach ? [new Side(foot - half, foot + half)] : [];
    }

    // On a box where the formula is monotone no curve is closed, so each crosses a side.
    private List<(Complex Place, double Size)>? Seeds()
    {
        List<(Complex, double)> seeds = [];
        var pending = new Stack<Cuboid>([DomainChart.Over(_bounds)]);
        for (int count = 0; pending.TryPop(out var box); count++)
        {
            if (count > MostBoxes)
                return null;
            if (!_level.Chart.Meets(box) || _level.Enclose(box) is not { MayChangeSign: true, Range.High: > 0, IsFlat: false } bound)
                continue;
            if (bound.IsMonotone)
            {
                if (!AddCrossings(box, seeds))
                    return null;
            }
            else if (box[bound.BlamedAxis].Width > ShortestStep)
            {
                var (lower, upper) = box.Halves(bound.BlamedAxis);
                pending.Push(upper);
                pending.Push(lower);
            }
        }

        return [.. seeds.OrderByDescending(seed => seed.Item2)];
    }

    private bool AddCrossings(Cuboid box, List<(Complex, double)> seeds)
    {
        double size = Math.Min(box[0].Width, box[1].Width);
        for (int side = 0; side < 4; side++)
        {
            int axis = side % 2;
            double across = side < 2 ? box[1 - axis].Low : box[1 - axis].High;
            if (Zeros.Along(_level, [box.With(1 - axis, across)], axis) is not { } zeros)
                return false;
            seeds.AddRange(zeros.Select(zero => (axis == 0 ? new Complex(zero, across) : new Complex(across, zero), size)));
        }

        return true;
    }

    private List<Complex> Follow(Complex seed, double size)
    {
        double step = Math.Min(LongestStep, size / 4), small = step / 16;
        double Rise(Complex axis) => Value(seed + (small * axis)) - Value(seed - (small * axis));
        var along = Planar.LeftNormal(new Complex(Rise(1), Rise(Complex.ImaginaryOne)));
        if (!Complex.IsFinite(along))
            return [];
        var ahead = Walk(seed, along, step);
        return ahead.Count > 1 && ahead[^1] == seed ? ahead : [.. Walk(seed, -along, step).Skip(1).Reverse(), .. ahead];
    }

    /// <summary>Ends at the start, outside the box, or where the curve does.</summary>
    private List<Complex> Walk(Complex start, Complex along, double step)
    {
        List<Complex> path = [start];
        for (var here = start; _bounds.DistanceTo(here) == 0 || path.Count == 1;)
        {
            bool hops = step < ShortestStep;
            step = hops ? Hop : step;
            var guess = here + (step * along);
            bool isAlone = hops || _level.Enclose(DomainChart.Over(Box.Empty.With(here).With(guess).Grown(2 * Swerve * step))).IsMonotone;
            if (++_steps > MostSteps)
                break;
            if ((isAlone ? Project(guess, Swerve * step * Planar.LeftNormal(along)) : null) is not { } next)
            {
                if (hops)
                    break;
                step /= 2;
                continue;
            }

            if (path.Count > 4 && Planar.DistanceToSegment(start, here, next) <= Swerve * step)
                return [.. Planar.Length(start - here) < step / 4 ? path[..^1] : path, start];
            path.Add(next);

            // The tangent at the end of an arc has turned twice as far as its chord.
            var chord = (next - here) / Planar.Length(next - here);
            double turn = Planar.Turn(along, chord);
            (here, along) = (next, chord * Complex.FromPolarCoordinates(1, turn / 2));
            step = Math.Abs(turn) < Swerve / 2 ? Math.Min(1.5 * step, LongestStep) : step;
        }

        return path;
    }
}
