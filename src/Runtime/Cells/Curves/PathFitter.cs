using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Curves;

/// <summary>Turns points along a curve into sides that follow it exactly.</summary>
/// <param name="project">The point of the curve within a vector of a point, if there is one.</param>
/// <param name="accuracy">How far a side may be from the curve.</param>
internal sealed class PathFitter(Func<Complex, Complex, Complex?> project, double accuracy)
{
    /// <summary>A little over a right angle, so that a circle takes four sides.</summary>
    private const double MostTurn = 1.7;

    /// <summary>The curve lies within this part of a step from its chord.</summary>
    private const double Swerve = 0.15;

    /// <summary>Noise in a formula's values, which halving does not cure, passes for a curve if it is this small beside a side.</summary>
    private const double Noise = 1e-10;

    /// <summary>Halving gains far more than this on a smooth curve.</summary>
    private const double GainOfHalving = 4;

    public IEnumerable<Side> Sides(List<Complex> path)
    {
        double[] turned = new double[path.Count];
        for (int i = 1; i < path.Count; i++)
            turned[i] = turned[i - 1] + (i + 1 < path.Count ? Math.Abs(Planar.Turn(path[i] - path[i - 1], path[i + 1] - path[i])) : 0);
        int count = path.Count < 2 ? 0 : Math.Max(1, (int)Math.Ceiling(turned[^1] / MostTurn));
        List<Side> sides = [];
        for (int piece = 1, from = 0; piece <= count; piece++)
        {
            int to = piece == count ? path.Count - 1 : Array.FindIndex(turned, angle => angle >= piece * turned[^1] / count);
            if (to > from)
                Add(path[from..(to + 1)], sides, double.PositiveInfinity);
            from = to;
        }

        return sides;
    }

    private void Add(List<Complex> path, List<Side> sides, double errorOfWhole)
    {
        Complex start = path[0], end = path[^1], chord = end - start;
        var top = OnCurve(path, start + (chord / 2), chord);

        // Along the normals of the circle through three of its points, a circle is traced at an even speed.
        double half = 2 * Planar.Turn(chord, top - start);
        Complex Position(double s)
        {
            double reach = Math.Abs(half) < 1e-8 ? s : Math.Sin(half * s) / Math.Sin(half);
            var onArc = start + (chord * Complex.FromPolarCoordinates(reach, half * (1 - s)));
            return OnCurve(path, onArc, chord * Complex.FromPolarCoordinates(1, half * (1 - (2 * s))));
        }

        var (side, error) = Side.Fit(Position, start, end, accuracy);
        bool isNoise = error <= accuracy + (Noise * side.Length) && error > errorOfWhole / GainOfHalving;
        if (error <= accuracy || isNoise || side.Length < accuracy / Noise / 1e4)
        {
            sides.Add(side);
            return;
        }

        path = path.Count > 2 ? path : [start, top, end];
        Add(path[..((path.Count / 2) + 1)], sides, error);
        Add(path[(path.Count / 2)..], sides, error);
    }

    /// <summary>Where the curve crosses the line through a point that is normal to a direction.</summary>
    private Complex OnCurve(List<Complex> path, Complex point, Complex along)
    {
        int low = 0, high = path.Count - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = Planar.Dot(path[middle] - point, along) < 0 ? (middle, high) : (low, middle);
        }

        var step = path[high] - path[low];
        var guess = path[low] + (step * (Planar.Dot(point - path[low], along) / Planar.Dot(step, along)));
        return project(guess, Swerve * Planar.Length(step) * Planar.LeftNormal(along)) ?? guess;
    }
}
