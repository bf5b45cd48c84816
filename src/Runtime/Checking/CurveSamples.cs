using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Functions;
using FracBem.Geometry;

namespace FracBem.Checking;

/// <summary>A point of a curve and a short step across it, in frame coordinates.</summary>
internal readonly record struct CurveSample(Complex Place, Complex Step);

/// <summary>Finds points inside the domain at which the argument of a switch changes sign. Its bounds lead to small islands.</summary>
internal sealed class CurveSamples(Term argument, Region region)
{
    /// <summary>A curve across the domain gets a point in each of 2^5 boxes.</summary>
    private const int LeastDepth = 5;

    /// <summary>Only a curve that runs along the rim, or an argument that touches 0 without crossing it, uses these up.</summary>
    private const int MostBoxes = 8000;

    /// <summary>Diagonals overshoot a box, to meet a curve along its side, and do so unevenly, to miss corners at round numbers.</summary>
    private const double Near = -0.0137, Far = 1.0209;

    private readonly Tape _level = new(argument);

    public IEnumerable<CurveSample> Find()
    {
        var chart = new DomainChart(region);
        var bounds = new Subdivision(argument, chart, CancellationToken.None);
        var pending = new Queue<(Cuboid Box, int Depth)>([(chart.Roots[0], 0)]);
        for (int count = 0; count < MostBoxes && pending.TryDequeue(out var next); count++)
        {
            if (!chart.Meets(next.Box) || !bounds.Enclose(next.Box).MayChangeSign)
                continue;
            if (next.Depth >= LeastDepth && Within(next.Box) is { } sample)
            {
                yield return sample;
                continue;
            }

            var (left, right) = next.Box.Halves(0);
            foreach (var (lower, upper) in new[] { left.Halves(1), right.Halves(1) })
            {
                pending.Enqueue((lower, next.Depth + 1));
                pending.Enqueue((upper, next.Depth + 1));
            }
        }
    }

    private double Level(Complex z) => region.Frame.ToModel(z) is var (x, y) ? _level.At(x, y, 0) : 0;

    private CurveSample? Within(Cuboid box)
    {
        Complex At(double across, double up) => new(box[0].At(across), box[1].At(up));

        // Differences over this length give the normal to six digits, in spite of both curvature and rounding.
        double reach = Math.Max(1e-3 * Math.Min(box[0].Width, box[1].Width), 1e6 * region.Frame.Rounding);
        foreach (var (from, to) in new[] { (At(Near, 2 * Near), At(Far, Far)), (At(Far, Near), At(3 * Near, Far)) })
        {
            if (Level(from) < 0 == Level(to) < 0 || double.IsNaN(Level(from) + Level(to)))
                continue;
            var z = from + (Roots.Between(s => Level(from + (s * (to - from))), 0, 1) * (to - from));
            double Change(Complex along) => Level(z + (reach * along)) - Level(z - (reach * along));
            var gradient = new Complex(Change(1), Change(Complex.ImaginaryOne));
            var step = 1e-3 * reach * gradient / gradient.Magnitude;
            if (Level(z - step) < 0 && Level(z + step) > 0 && region.IsInside(z) && region.Nearest(z).Distance > reach)
                return new CurveSample(z, step);
        }

        return null;
    }
}
