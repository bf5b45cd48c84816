using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Geometry;

namespace FracBem.Features.Poles;

/// <summary>
/// A fixed curve along which a shape has a pole or a root, as sqrt(1 - r^2) has. A rule that is not graded toward it converges so slowly
/// that two rounds share most of their error. That error follows from the power law, and from how near the rule's nodes come.
/// </summary>
internal sealed class SingularCurve
{
    /// <summary>The nodes within about so many sides of a crossing's box count as serving it.</summary>
    private const double Neighbourhood = 5;

    /// <summary>A curve no further than this outside the rim is on it.</summary>
    private const double OnRim = 1e-9;

    /// <summary>How near a usual rule comes to a curve, and one that is graded down to rounding.</summary>
    private const double UsualGap = 1e-3, LeastGap = 1e-12;

    private const int Places = 400;

    private readonly Subdivision _level;
    private readonly List<Reading> _readings;

    /// <summary>The integral of the shape's magnitude, roughly.</summary>
    private readonly double _content;

    private SingularCurve(Subdivision level, List<CurveCrossing> crossings, Subdivision shape, double time, Region region)
    {
        _level = level;
        _readings = [.. crossings.Select(at => Read(at with { Point = at.Point.With(Cuboid.Time, time) }, shape, region))
            .Where(reading => reading.Laws.Length > 0)];
        if (_readings.Count == 0)
            return;

        // The boxes of a shape are not cut at its switches, so its mean may leave out a patch that these enclose.
        double Size(Cuboid at) => Math.Abs(shape.At(at.With(Cuboid.Time, time))) is var size && double.IsFinite(size) ? size : 0;
        double Beside(CurveCrossing at) => at.Side * at.Breadth
            * new[] { -1.5, -0.5, 0.5, 1.5 }.Sum(sides => Size(at.Point.With(at.Axis, at.Point[at.Axis].Low + (sides * at.Side))));
        double mean = Math.Max(shape.Mean, region.Cover(Places).Average(point => Size(PointAt(region.Frame.ToFrame(point)))));
        _content = Math.Max(mean * region.Area, _readings.Where(reading => reading.Beyond == 0).Sum(reading => Beside(reading.At)));
    }

    /// <summary>The place at which the pole is strongest.</summary>
    public Complex Strongest => _readings.MaxBy(reading => reading.Missed(LeastGap)).Place;

    /// <summary>The share of the shape that even a rule graded down to rounding misses.</summary>
    public double MissedAtBest => Missed(_ => LeastGap);

    /// <summary>The curves of a shape that has been resolved on the domain, each at whichever of some times it matters most.</summary>
    public static IEnumerable<SingularCurve> Of(
        Subdivision shape, IReadOnlyList<double> times, Region region, Significance significance, CancellationToken cancellation)
    {
        // An argument such as abs(z) only touches 0, where the switch inside it changes sign.
        var chart = (PlaneChart)shape.Chart;
        var levels = shape.Tape.Steps.SelectMany(step => Branches(step.Term)).SelectMany(z => new Tape(z).Switches.Append(z))
            .Where(z => z.Has(Variables.Space) && !z.Has(Variables.Time))
            .Select(z => new Subdivision(z, chart, cancellation)).DistinctBy(level => level.Tape.Signature);
        foreach (var level in levels)
        {
            var crossings = CurveCrossings.Of(level, chart.Roots).ToList();
            crossings.RemoveAll(at => significance.IsOnDirichletRim(chart.Position(at.Point)));
            var curves = times.Select(time => new SingularCurve(level, crossings, shape, time, region)).Where(curve => curve._content > 0);
            if (curves.MaxBy(curve => curve.Missed(_ => UsualGap)) is { } worst)
                yield return worst;
        }
    }

    /// <summary>The share of the shape that a rule with these nodes, in the frame, misses.</summary>
    public double MissedBy(Complex[] nodes)
    {
        double[] levels = Array.ConvertAll(nodes, z => Math.Abs(_level.At(PointAt(z))));
        return Missed(reading =>
        {
            double least = reading.At.Side, reach = Neighbourhood * reading.At.Side;
            for (int i = 0; i < nodes.Length; i++)
            {
                var offset = (nodes[i] - reading.Place) / reach;
                double square = (offset.Real * offset.Real) + (offset.Imaginary * offset.Imaginary);
                if (square < 4)
                    least = double.MinNumber(least, ((levels[i] / reading.At.Slope) - reading.Beyond) * (1 + (square * square)));
            }

            return Math.Max(least, LeastGap);
        });
    }

    /// <summary>The arguments at whose zeros an operation is not smooth, switches apart.</summary>
    private static Term[] Branches(Term term) => term switch
    {
        { Operation: Operation.Log } or { Operation: Operation.Power, Number: < 1 } => [term.Operands[0]],
        { Operation: Operation.BesselJ, Operands: [var z, var order] } when !(order.IsConstant && double.IsInteger(order.Number)) => [z],
        { Operation: Operation.Asin, Operands: [var z] } => [z - 1, z + 1],
        _ => [],
    };

    private static Cuboid PointAt(Complex place) => default(Cuboid).With(0, place.Real).With(1, place.Imaginary);

    private static Reading Read(CurveCrossing at, Subdivision shape, Region region)
    {
        var place = new Complex(at.Point[0].Low, at.Point[1].Low);
        double beyond = !region.IsInside(place) && region.Nearest(place).Distance is > OnRim and var distance ? distance : 0;
        return new(at, place, beyond, [.. PowerLaw.Around(shape, at.Point, at.Axis)]);
    }

    private double Missed(Func<Reading, double> gap) => _readings.Sum(reading => reading.Missed(gap(reading))) / _content;

    /// <param name="At">Where the shape was read.</param>
    /// <param name="Place">The same in the frame.</param>
    /// <param name="Beyond">How far outside the domain that is.</param>
    /// <param name="Laws">One for each side that has one.</param>
    private readonly record struct Reading(CurveCrossing At, Complex Place, double Beyond, PowerLaw[] Laws)
    {
        /// <summary>
        /// A Gauss rule misses about (1 + power) / 2 of the excess before its first node, and this is twice that. Once the gap is
        /// smaller than the distance to the curve, the error falls exponentially with the number of nodes.
        /// </summary>
        public double Missed(double gap)
        {
            var (reach, beyond) = (gap + Beyond, Beyond);
            double excess = Laws.Sum(law => (1 + law.Power) * law.Excess(reach, 1, beyond));
            return At.Breadth * reach * excess * Math.Exp(-4 * Math.Sqrt(Beyond / gap));
        }
    }
}
