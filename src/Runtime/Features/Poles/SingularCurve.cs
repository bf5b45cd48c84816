using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Functions;
using FracBem.Geometry;

namespace FracBem.Features.Poles;

/// <summary>
/// A fixed curve along which a shape has a pole or a root, as sqrt(1 - r^2) has. A rule that is not graded toward it converges so slowly
/// that two rounds share most of their error. That error follows from the power law, and from how near the rule's nodes come.
/// </summary>
internal sealed class SingularCurve
{
    /// <summary>The curve is read once in each box of this side, in the frame.</summary>
    private const double Side = 1.0 / 32;

    /// <summary>The nodes within about this distance along the curve count as serving a place.</summary>
    private const double Neighbourhood = 0.15;

    /// <summary>A curve no further than this outside the rim is on it.</summary>
    private const double OnRim = 1e-9;

    private static readonly double[] TimeFractions = [0.09, 0.382, 0.618, 0.97];

    private readonly Subdivision _level;
    private readonly List<Crossing> _crossings = [];

    private SingularCurve(Subdivision level) => _level = level;

    /// <summary>The place at which the pole is strongest.</summary>
    public Complex Strongest => _crossings.MaxBy(crossing => crossing.Missed(OnRim)).Place;

    /// <summary>The curves of a shape that has been resolved on the domain.</summary>
    public static IEnumerable<SingularCurve> Of(
        Subdivision shape, Region region, Significance significance, double end, CancellationToken cancellation)
    {
        static bool IsRoot(Term term) => term is { Operation: Operation.Power, Number: < 1 } or { Operation: Operation.Asin };
        Term[] arguments = [.. shape.Tape.Steps.Where(step => step.HasPole || IsRoot(step.Term)).SelectMany(step =>
            step.Term.Operands[0] is var z && step.Term.Operation == Operation.Asin ? [z - 1, z + 1] : new[] { z })];

        // An argument such as abs(z) only touches 0, where the switch inside it changes sign.
        var levels = arguments.SelectMany(z => new Tape(z).Switches.Append(z)).Where(z => z.Has(Variables.Space) && !z.Has(Variables.Time));
        double[] times = shape.Tape.Formula.Has(Variables.Time) ? [.. TimeFractions.Select(fraction => fraction * end)] : [0];
        foreach (var level in levels.DistinctBy(z => new Tape(z).Signature))
        {
            var curve = new SingularCurve(new(level, shape.Chart, cancellation));
            curve.Read(shape, region, significance, times);
            if (curve._crossings.Count > 0)
                yield return curve;
        }
    }

    /// <summary>The share of the shape that even a rule graded down to rounding misses.</summary>
    public double MissedAtBest() => _crossings.Sum(crossing => crossing.Missed(1e-12));

    /// <summary>The share of the shape that a rule with these nodes, in the frame, misses.</summary>
    public double MissedBy(Complex[] nodes)
    {
        double[] levels = Array.ConvertAll(nodes, z => Math.Abs(_level.At(default(Cuboid).With(0, z.Real).With(1, z.Imaginary))));
        double Gap(Crossing crossing)
        {
            double least = Side;
            for (int i = 0; i < nodes.Length; i++)
            {
                var offset = (nodes[i] - crossing.Place) / Neighbourhood;
                double square = (offset.Real * offset.Real) + (offset.Imaginary * offset.Imaginary);
                if (square < 4)
                    least = double.MinNumber(least, ((levels[i] / crossing.Slope) - crossing.Beyond) * (1 + (square * square)));
            }

            return Math.Max(least, 1e-15);
        }

        return _crossings.Sum(crossing => crossing.Missed(Gap(crossing)));
    }

    private void Read(Subdivision shape, Region region, Significance significance, double[] times)
    {
        var chart = (PlaneChart)shape.Chart;
        var pending = new Stack<Cuboid>(chart.Roots);
        while (pending.TryPop(out var box))
        {
            int longer = box[0].Width >= box[1].Width ? 0 : 1;
            if (!chart.Meets(box) || _level.Enclose(box).Range is var range && range.Mignitude > 1e-3 * range.Width)
                continue;
            if (box[longer].Width > Side)
            {
                var (lower, upper) = box.Halves(longer);
                pending.Push(lower);
                pending.Push(upper);
            }
            else if (Zero(box) is var (point, axis, slope) && chart.Position(point) is var place && !significance.IsOnDirichletRim(place))
            {
                double beyond = !region.IsInside(place) && region.Nearest(place).Distance is > OnRim and var distance ? distance : 0;
                double weight = box[1 - axis].Width / (chart.Roots[0][0].Width * chart.Roots[0][1].Width) / shape.Mean;
                var readings = times.Select(time =>
                    new Crossing(place, slope, beyond, weight, [.. PowerLaw.Around(shape, point.With(Cuboid.Time, time), axis)]));
                if (readings.MaxBy(crossing => crossing.Missed(Side)) is { Laws: [_, ..] } strongest)
                    _crossings.Add(strongest);
            }
        }
    }

    /// <summary>Where the level changes sign on the steeper of the two lines through the middle of a box.</summary>
    private (Cuboid Point, int Axis, double Slope)? Zero(Cuboid box)
    {
        var middle = Subdivision.Middle(box);
        double At(int axis, double s) => _level.At(middle.With(axis, s));
        double Slope(int axis, Interval side) => Math.Abs(At(axis, side.High) - At(axis, side.Low)) / side.Width;
        int axis = Slope(0, box[0]) >= Slope(1, box[1]) ? 0 : 1;

        // A curve along the rim may lie on the very side of the box.
        var side = box[axis].Widened(1e-3 * box[axis].Width);
        if (!(At(axis, side.Low) * At(axis, side.High) < 0))
            return null;
        double zero = Roots.Between(s => At(axis, s), side.Low, side.High);
        return (middle.With(axis, zero), axis, Slope(axis, ((Interval)zero).Widened(1e-4 * side.Width)));
    }

    /// <param name="Place">On the curve.</param>
    /// <param name="Slope">Of the level there, along the line on which the laws were read.</param>
    /// <param name="Beyond">How far outside the domain it is.</param>
    /// <param name="Weight">Turns an integral along that line into a share of the shape.</param>
    /// <param name="Laws">One for each side that has one.</param>
    private readonly record struct Crossing(Complex Place, double Slope, double Beyond, double Weight, PowerLaw[] Laws)
    {
        /// <summary>
        /// A Gauss rule misses about (1 + power) / 2 of the excess before its first node, and this is twice that. Once the gap is
        /// smaller than the distance to the curve, the error falls exponentially with the number of nodes.
        /// </summary>
        public double Missed(double gap)
        {
            var (reach, beyond) = (gap + Beyond, Beyond);
            double excess = Laws.Sum(law => (1 + law.Power) * law.Excess(reach, 1, beyond));
            return Weight * reach * excess * Math.Exp(-4 * Math.Sqrt(Beyond / gap));
        }
    }
}
