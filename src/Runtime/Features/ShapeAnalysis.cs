using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Features.Poles;
using FracBem.Geometry;

namespace FracBem.Features;

/// <summary>A box on which a formula varies narrowly along one axis.</summary>
/// <param name="Box">Its sides.</param>
/// <param name="Axis">The axis.</param>
/// <param name="Point">Where the formula bends most along it.</param>
/// <param name="Height">How far it departs from a straight line there, over its mean magnitude.</param>
/// <param name="Effect">The same weighed by the box's extent and place: what losing it would do to the formula's effect.</param>
internal readonly record struct Bend(Cuboid Box, int Axis, Cuboid Point, double Height, double Effect)
{
    /// <summary>How far apart samples along the axis may be.</summary>
    public double Step { get; init; }
}

/// <summary>Finds where one formula varies narrowly, on the domain or on an edge.</summary>
internal sealed class ShapeAnalysis
{
    /// <summary>The first round's own nodes see whatever passes on a box this large: about a quarter of the domain's length.</summary>
    private const double WidestBox = 0.52;

    /// <summary>Rounding of the coordinates would spoil a rule on anything smaller.</summary>
    private const double NarrowestBox = 1e-9;

    /// <summary>A departure this far below its own bound is the rounding of terms that cancel.</summary>
    private const double Cancellation = 1e-11;

    /// <summary>Detail that needs more points than this takes most of a solve's time, and may not be followed at all.</summary>
    private const double ManySamples = 20_000;

    private readonly Significance _significance;
    private readonly PlaneChart _chart;

    /// <summary>The spans of time lie between the formula's breaks, or are a single point if it is steady.</summary>
    public ShapeAnalysis(
        Term shape, PlaneChart chart, Interval[] spans, Significance significance, bool isInTerm, CancellationToken cancellation)
    {
        (_chart, _significance, Formula) = (chart, significance, new Subdivision(shape, chart, cancellation));
        var times = spans[0].Hull(spans[^1]);
        Cuboid[] roots = [.. spans.SelectMany(_ => chart.Roots, (span, root) => root.With(Cuboid.Time, span))];
        var leaves = Formula.Resolve(roots, significance.NegligibleInShape);
        Missed = times.Width > 0 && Formula.Unresolved is null ? LostAtPoles(leaves, times.High, isInTerm) : 0;
        if (leaves.Count == roots.Length || Formula.Unresolved is not null)
            return;
        var poles = SingularPoints.Of(Formula, leaves).Where(pole => pole.Lost > 0 && !IsOnDirichletRim(pole.Place)).ToList();
        double lost = poles.Sum(pole => pole.Lost / Formula.Mean);
        (Missed, SteepPole) = (Missed + lost, lost > Significance.Hopeless ? poles.MaxBy(pole => pole.Lost).Place : null);
        UnmarkedJump = UnmarkedJumps.Find(Formula, leaves, significance.Negligible);
        var harmless = SingularOnDirichletRim(leaves);
        var candidates = leaves.Where(leaf => !harmless.Exists(singular => IsGradedToward(leaf.Box, singular)));
        var bends = candidates.SelectMany(leaf => Examine(leaf, roots[leaf.Root], times.Width));
        var (kept, missed) = Keep(bends, Missed, significance.NegligibleInShape);
        Bends = kept.ConvertAll(bend => bend with { Step = BoxSamples.Step(Formula, bend.Point, bend.Axis, bend.Box[bend.Axis]) });
        IsThinned = SamplesFor(Bends) > ManySamples;
        (Bends, Missed) = IsThinned ? Keep(Bends, missed, Significance.Lenience * significance.Negligible) : (Bends, missed);
    }

    public Subdivision Formula { get; }

    public List<Bend> Bends { get; } = [];

    /// <summary>Those in space, but for the slight ones of a formula that has very many.</summary>
    public IEnumerable<Bend> StrongBends =>
        Bends.Where(bend => bend.Axis != Cuboid.Time && (!IsThinned || bend.Effect > Significance.Lenience * _significance.Negligible));

    /// <summary>The effect of the bends that were left out, and of what lies too near to poles.</summary>
    public double Missed { get; }

    /// <summary>A pole at a point that hides much of the formula's integral, or leaves it none.</summary>
    public Cuboid? SteepPole { get; }

    /// <inheritdoc cref="UnmarkedJumps"/>
    public Cuboid? UnmarkedJump { get; }

    /// <summary>Whether the detail was so costly that more than a negligible share of it was left out.</summary>
    public bool IsThinned { get; }

    /// <summary>Leaves out the slightest bends until the share missed reaches a limit.</summary>
    private static (List<Bend> Kept, double Missed) Keep(IEnumerable<Bend> bends, double missed, double limit)
    {
        List<Bend> kept = [];
        foreach (var bend in bends.OrderBy(bend => bend.Effect))
        {
            if (missed + bend.Effect <= limit || (bend.Axis != Cuboid.Time && bend.Box[bend.Axis].Width < NarrowestBox))
                missed += bend.Effect;
            else
                kept.Add(bend);
        }

        return (kept, missed);
    }

    /// <summary>The points in space that would follow the bends on a grid of each box's own.</summary>
    private static double SamplesFor(List<Bend> bends) =>
        bends.Where(bend => bend.Axis != Cuboid.Time).GroupBy(bend => (bend.Box[0], bend.Box[1])).Sum(onBox => onBox
            .GroupBy(bend => bend.Axis, bend => bend.Box[bend.Axis].Width / bend.Step)
            .Aggregate(1.0, (count, steps) => count * steps.Max()));

    private static bool IsGradedToward(Cuboid box, Cuboid singular) => Enumerable.Range(0, 2).All(axis =>
        box[axis].Widened(3 * box[axis].Width) is var near && near.Low <= singular[axis].High && near.High >= singular[axis].Low);

    private double LostAtPoles(List<Leaf> leaves, double end, bool isInTerm)
    {
        const int Places = 16;
        var poles = leaves.Where(leaf => leaf is { Hidden: > 0, Axis: Cuboid.Time } && !_chart.CanHalve(leaf.Box, Cuboid.Time)).ToList();
        var places = (poles.Count > 0 ? poles : leaves).Select(leaf => Subdivision.Middle(leaf.Box)).ToList();
        double Signal(double t) => places.Where((_, k) => k % (1 + (places.Count / Places)) == 0)
            .Average(place => Math.Abs(Formula.At(place.With(Cuboid.Time, t))));
        double[] times = [.. poles.Select(leaf => leaf.Box[Cuboid.Time].Middle).Distinct()];
        double lost = places.Count > 0 ? SingularTimes.Lost(Signal, times, _significance.FirstTime, end, isInTerm) : 0;
        return lost > 0 ? lost / Formula.Mean : 0;
    }

    // A power law has no scale of its own and shows in every sample. Where u is given it need not be integrated closely either.
    private List<Cuboid> SingularOnDirichletRim(List<Leaf> leaves) =>
    [
        .. leaves.Where(leaf => leaf is { Hidden: > 0, Axis: < Cuboid.Time } && !_chart.CanHalve(leaf.Box, leaf.Axis))
            .Select(leaf => leaf.Box.With(Cuboid.Time, 0))
            .Where(IsOnDirichletRim)
            .Distinct(),
    ];

    private bool IsOnDirichletRim(Cuboid box) =>
        _chart is DomainChart && _significance.IsOnDirichletRim(_chart.Position(Subdivision.Middle(box)));

    private IEnumerable<Bend> Examine(Leaf leaf, Cuboid root, double wholeTime)
    {
        var (box, times) = (leaf.Box, leaf.Box[Cuboid.Time]);
        bool IsNarrow(int axis) =>
            box[axis].Width < root[axis].Width && (axis == Cuboid.Time || box[axis].Width * _chart.Stretching(box) < WidestBox);
        int[] axes = [.. Enumerable.Range(0, Cuboid.Time + 1).Where(IsNarrow)];
        double bounded = axes.Length > 0 ? Formula.Detail(box, root) : 0;
        if (!(bounded > _significance.NegligibleInShape * Formula.Mean))
            return [];
        var departures = BoxSamples.Departures(Formula, box);
        double duration = times.Width == 0 ? 1 : _significance.Weight(times) * wholeTime / times.Width;
        double weight = leaf.Share * duration * _significance.Weight(_chart.Position(Subdivision.Middle(box)), _chart.Length(box));
        return
            from axis in axes
            where departures[axis].Size > Cancellation * bounded
            let height = departures[axis].Size / Formula.Mean
            select new Bend(box, axis, departures[axis].Point, height, height * weight);
    }
}
