using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>A box that was not halved further.</summary>
/// <param name="Box">Its sides.</param>
/// <param name="Root">The box that it came from.</param>
/// <param name="Hidden">What samples on it could miss.</param>
/// <param name="Mass">The formula's magnitude in its middle, times its share of the whole.</param>
/// <param name="Share">That share.</param>
/// <param name="Axis">The axis that would be halved next.</param>
internal readonly record struct Leaf(Cuboid Box, int Root, double Hidden, double Mass, double Share, int Axis);

/// <summary>Halves boxes, worst first, until samples on each would show all of a formula that matters. It serves one thread.</summary>
internal sealed class Subdivision(Term formula, Chart chart, CancellationToken cancellation)
{
    /// <summary>A few seconds of work, and some 50 MB.</summary>
    private const double MostOperations = 4e7, MostLeaves = 400_000;

    private readonly Bound[] _variables = new Bound[Tape.VariableCount];
    private readonly double[] _values = new double[Tape.VariableCount];

    public Tape Tape { get; } = new(formula);

    public Chart Chart => chart;

    public bool SeeksMovingJumps { get; init; }

    /// <summary>An estimate of the formula's mean magnitude, once it has been resolved.</summary>
    public double Mean { get; private set; }

    /// <summary>The worst box that was left when the budget ran out; null if it did not.</summary>
    public Leaf? Unresolved { get; private set; }

    /// <inheritdoc cref="Encloser.SwitchAxis"/>
    public int? SwitchAxis => Encloser.SwitchAxis;

    /// <summary>Whether the latest box lay on a pole that moves, and that a function may turn into a jump.</summary>
    public bool MetMovingLeap => Tape.HasLeap && Encloser.MetMovingPole;

    private Encloser Encloser => field ??= new(Tape) { SeeksMovingJumps = SeeksMovingJumps };

    private PoleSides PoleSides => field ??= new(Tape, Encloser);

    /// <summary>The formula's enclosure on a box.</summary>
    public Bound Enclose(in Cuboid box, double reach = Bound.UsualReach)
    {
        cancellation.ThrowIfCancellationRequested();
        chart.Enclose(box, reach, _variables);
        return Encloser.Enclose(_variables);
    }

    /// <summary>The same, but that on a small box a simple pole hides only what <see cref="PoleSides"/> finds.</summary>
    public Bound Assess(in Cuboid box, double reach = Bound.UsualReach)
    {
        var bound = Enclose(box, reach);
        return bound.Hidden == 0 || !Encloser.MetSimplePole || !chart.IsSmall(box) || (SeeksMovingJumps && MetMovingLeap)
            ? bound
            : PoleSides.Assess(_variables, reach) with { Centre = bound.Centre };
    }

    public bool HasFixedSwitch(in Cuboid box)
    {
        if (!formula.HasSwitch)
            return false;
        Enclose(box);
        return SwitchAxis is not null;
    }

    public double At(in Cuboid point)
    {
        chart.Locate(point, _values);
        return Tape.At(_values);
    }

    /// <summary>Covers the roots with boxes that hide at most a share of the formula's mean magnitude, or can be halved no more.</summary>
    public List<Leaf> Resolve(IReadOnlyList<Cuboid> roots, double negligible)
    {
        List<Leaf> done = [];
        var open = new PriorityQueue<Leaf, double>();
        double total = roots.Sum(root => Volume(root));
        double mostLeaves = roots.Count + Math.Min(MostLeaves, MostOperations / 2 / Tape.Steps.Length);
        void Add(in Cuboid box, int root, double share)
        {
            if (!chart.Meets(box))
                return;
            var bound = Assess(box);
            double size = Math.Abs(double.IsNaN(bound.Centre) ? At(Middle(box)) : bound.Centre);
            var leaf = new Leaf(box, root, bound.Hidden, double.IsFinite(size) ? size * share : 0, share, bound.Axis);
            Mean += leaf.Mass;
            if (leaf.Hidden > 0 && chart.CanHalve(box, leaf.Axis))
                open.Enqueue(leaf, -leaf.Hidden);
            else
                done.Add(leaf);
        }

        // The running mean loses its digits when a large early guess is taken out again, so it is summed afresh before it is trusted.
        bool IsOpen(in Leaf worst) => worst.Hidden > negligible * Mean
            || worst.Hidden > negligible * (Mean = done.Sum(leaf => leaf.Mass) + open.UnorderedItems.Sum(item => item.Element.Mass));

        (Mean, Unresolved) = (0, null);
        for (int root = 0; root < roots.Count; root++)
            Add(roots[root], root, Volume(roots[root]) / total);
        for (int count = roots.Count; open.TryPeek(out var worst, out _) && IsOpen(worst); count++)
        {
            if (count >= mostLeaves)
            {
                Unresolved = worst;
                break;
            }

            Mean -= open.Dequeue().Mass;
            var (lower, upper) = worst.Box.Halves(worst.Axis);
            Add(lower, worst.Root, worst.Share / 2);
            Add(upper, worst.Root, worst.Share / 2);
        }

        done.AddRange(open.UnorderedItems.Select(item => item.Element));
        Mean = done.Sum(leaf => leaf.Mass);
        return done;
    }

    /// <summary>
    /// How much of the formula varies on the scale of a box, or on one a few times larger. A box may be small only because its
    /// neighbour is.
    /// </summary>
    public double Detail(in Cuboid box, in Cuboid root, double times = 8)
    {
        double smooth = Assess(box, times * Bound.UsualReach).Hidden;
        if (!Encloser.MetMovingSwitch)
            return smooth;

        // A switch has no growth to reach for, but a wider box takes in the next one.
        var wider = box;
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            wider[axis] = box[axis].Widened(2 * box[axis].Width).Clamped(root[axis].Low, root[axis].High);
        return Math.Max(smooth, Assess(wider).Hidden);
    }

    public static Cuboid Middle(Cuboid box)
    {
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            box[axis] = box[axis].Middle;
        return box;
    }

    private static double Volume(in Cuboid box)
    {
        double volume = 1;
        foreach (var side in box)
            volume *= side.Width > 0 ? side.Width : 1;
        return volume;
    }
}
