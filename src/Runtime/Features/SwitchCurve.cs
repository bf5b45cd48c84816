using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;
using FracBem.Geometry.Plane;

namespace FracBem.Features;

/// <summary>
/// The curve on which a switch's argument changes sign. A closed piece of it, however small, surrounds an extremum of the argument,
/// so only the boxes on which the gradient may vanish need be followed.
/// </summary>
internal sealed class SwitchCurve
{
    /// <summary>Only a long, thin band needs more, and by then its length is known, which is all that a quadrature needs.</summary>
    private const int MostBoxes = 8000;

    /// <summary>Below this a box is on a corner or a crossing of the curve, where the gradient's bound never clears 0.</summary>
    private const double SmallestIsland = 1e-8;

    /// <summary>The first round's own nodes fall on anything larger.</summary>
    private const double LargestIsland = 0.5;

    private readonly Region _region;
    private readonly Subdivision _argument;
    private readonly List<Complex> _witnesses = [];

    public SwitchCurve(Term argument, Region region, CancellationToken cancellation)
    {
        var chart = new DomainChart(region);
        (_region, _argument) = (region, new Subdivision(argument, chart, cancellation));
        MayEnter = _argument.Enclose(chart.Roots[0]) is { MayChangeSign: true, Range.High: > 0 };
        foreach (var (extent, members) in MayEnter ? Folds(chart).GroupBy(fold => fold.Sign, fold => fold.Box).SelectMany(Clusters) : [])
        {
            var turn = TurningPoint(members.MinBy(box => (DomainChart.BoxOf(box).Centre - extent.Centre).Magnitude));
            _witnesses.Add(turn);
            if (extent.LongerSide < LargestIsland)
                Islands.Add((extent.Grown(extent.LongerSide / 2), new Centre(turn, IslandRadius(turn, extent.LongerSide) / 2)));
        }
    }

    /// <summary>False if the curve certainly stays out of the domain.</summary>
    public bool MayEnter { get; }

    /// <summary>The small closed pieces: a box around each, and its centre.</summary>
    public List<(Box Around, Centre Centre)> Islands { get; } = [];

    public Interface Interface => new(Level, box => _argument.Enclose(DomainChart.Over(box)).MayChangeSign);

    /// <summary>Whether the argument takes both signs inside the domain.</summary>
    public bool Enters()
    {
        var places = _region.Cover(600).Select(_region.Frame.ToFrame).Concat(_witnesses.Where(_region.IsInside));
        double[] levels = MayEnter ? [.. places.Select(Level)] : [];
        return levels.Any(level => level > 0) && levels.Any(level => level < 0);
    }

    private static bool MayTurn(in Bound bound) => !bound.IsMonotone && !bound.IsFlat;

    private static List<(Box Extent, List<Cuboid> Members)> Clusters(IEnumerable<Cuboid> ofOneSign)
    {
        Cuboid[] folds = [.. ofOneSign];
        Box[] boxes = [.. folds.Select(fold => DomainChart.BoxOf(fold))];
        var tree = new BoxTree(boxes);
        List<(Box, List<Cuboid>)> clusters = [];
        HashSet<int> left = [.. Enumerable.Range(0, boxes.Length)];
        List<int> found = [];
        for (int first = 0; first < boxes.Length; first++)
        {
            List<int> members = left.Remove(first) ? [first] : [];
            for (int k = 0; k < members.Count; k++)
            {
                tree.Find(boxes[members[k]], found);
                members.AddRange(found.Where(left.Remove));
            }

            if (members.Count > 0)
                clusters.Add((members.Aggregate(Box.Empty, (extent, k) => extent.With(boxes[k])), members.ConvertAll(k => folds[k])));
        }

        return clusters;
    }

    private double Level(Complex z) => _region.Frame.ToModel(z) is var (x, y) ? _argument.Tape.At(x, y, 0) : 0;

    /// <summary>
    /// The last boxes to hold both the curve and an extremum, each of about the size of what the curve encloses there. The sign is
    /// that of the extremum, since a crease runs on outside a polygon and would join its folds to far larger ones.
    /// </summary>
    private List<(Cuboid Box, int Sign)> Folds(DomainChart chart)
    {
        List<(Cuboid, int)> folds = [];
        var pending = new Queue<(Cuboid Box, Bound Bound)>([(chart.Roots[0], _argument.Enclose(chart.Roots[0]))]);
        for (int count = 0; pending.TryDequeue(out var next); count++)
        {
            int axis = next.Bound.BlamedAxis;
            if (!MayTurn(next.Bound) || next.Box[axis].Width < SmallestIsland)
                continue;
            if (count > MostBoxes)
            {
                folds.AddRange((next.Box, 1), (next.Box, -1));
                continue;
            }

            var (lower, upper) = next.Box.Halves(axis);
            foreach (var half in new[] { lower, upper }.Where(half => chart.Meets(half)))
            {
                var bound = _argument.Enclose(half);
                if (bound.MayChangeSign)
                {
                    pending.Enqueue((half, bound));
                    continue;
                }

                _witnesses.Add(DomainChart.BoxOf(half).Centre);
                if (MayTurn(bound))
                    folds.Add((next.Box, bound.Range.Low >= 0 ? 1 : -1));
            }
        }

        return folds;
    }

    // Of a local maximum and a local minimum, the one that the search did not run away to.
    private Complex TurningPoint(Cuboid box)
    {
        var (start, step) = (Subdivision.Middle(box), Math.Max(box[0].Width, box[1].Width) / 2);
        Complex Search(int sign) => DomainChart.BoxOf(Climb.ToHighest(at => sign * _argument.At(at), start, box, step)).Centre;
        return new[] { Search(1), Search(-1) }.MinBy(z => (z - DomainChart.BoxOf(box).Centre).Magnitude);
    }

    private double IslandRadius(Complex centre, double extent)
    {
        bool Reaches(double radius) =>
            Enumerable.Range(0, 16).Any(k => Level(centre + Complex.FromPolarCoordinates(radius, k * Math.PI / 8)) * Level(centre) > 0);
        double radius = extent;
        while (radius > extent / 4 && !Reaches(radius))
            radius /= 1.2;
        return radius;
    }
}
