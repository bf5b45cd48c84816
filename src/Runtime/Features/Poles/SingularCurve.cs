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
    /// <summary>So many nodes around a place include the first of some line. More could reach a line that grazes the curve.</summary>
    private const int Neighbours = 6;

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
        _readings = [.. crossings.SelectMany(at => Read(at with { Point = at.Point.With(Cuboid.Time, time) }, shape, region))];
        if (_readings.Count == 0)
            return;

        // The boxes of a shape are not cut at its switches, so its mean may leave out a patch that these enclose.
        double Size(Cuboid at) => Math.Abs(shape.At(at.With(Cuboid.Time, time))) is var size && double.IsFinite(size) ? size : 0;
        double Beside(CurveCrossing at, int side) =>
            at.Side * at.Breadth * (Size(at.Moved(0.5 * side * at.Side)) + Size(at.Moved(1.5 * side * at.Side)));
        double mean = Math.Max(shape.Mean, region.Cover(Places).Average(point => Size(PointAt(region.Frame.ToFrame(point)))));
        _content = Math.Max(mean * region.Area, _readings.Where(one => one.Beyond == 0).Sum(one => Beside(one.At, one.Law.Side)));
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
        double[] levels = Array.ConvertAll(nodes, z => _level.At(PointAt(z)));
        return Missed(reading =>
        {
            // The farthest of the nearest so far comes out first.
            var nearest = new PriorityQueue<double, double>(Enumerable.Repeat((reading.At.Side, double.NegativeInfinity), Neighbours));
            double toGap = reading.Law.Side / reading.At.Slope;
            for (int i = 0; i < nodes.Length; i++)
            {
                var offset = nodes[i] - reading.Place;
                if (levels[i] * toGap > 0)
                    nearest.EnqueueDequeue((levels[i] * toGap) - reading.Beyond, -(offset * Complex.Conjugate(offset)).Real);
            }

            return Math.Clamp(nearest.UnorderedItems.Min(item => item.Element), LeastGap, reading.At.Side);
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

    private static IEnumerable<Reading> Read(CurveCrossing at, Subdivision shape, Region region)
    {
        Complex Place(double distance) => ((PlaneChart)shape.Chart).Position(at.Moved(distance));
        double beyond = !region.IsInside(Place(0)) && region.Nearest(Place(0)).Distance is > OnRim and var distance ? distance : 0;
        return PowerLaw.Around(shape, at.Point, at.Axis).Where(law => region.IsInside(Place(law.Side * ((2 * beyond) + (1e-3 * at.Side)))))
            .Select(law => new Reading(at, Place(0), beyond, law));
    }

    private double Missed(Func<Reading, double> gap) => _readings.Sum(reading => reading.Missed(gap(reading))) / _content;

    /// <param name="At">Where the shape was read.</param>
    /// <param name="Place">The same in the frame.</param>
    /// <param name="Beyond">How far outside the domain that is.</param>
    /// <param name="Law">On a side that leads into the domain.</param>
    private readonly record struct Reading(CurveCrossing At, Complex Place, double Beyond, PowerLaw Law)
    {
        /// <summary>
        /// A Gauss rule misses about (1 + power) / 2 of the excess before its first node, and this is twice that. Once the gap is
        /// smaller than the distance to the curve, the error falls exponentially with the number of nodes.
        /// </summary>
        public double Missed(double gap) =>
            At.Breadth * (1 + Law.Power) * (gap + Beyond) * Law.Excess(gap + Beyond, 1, Beyond) * Math.Exp(-4 * Math.Sqrt(Beyond / gap));
    }
}
