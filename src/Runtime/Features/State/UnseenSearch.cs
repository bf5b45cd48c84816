using FracBem.Bounds;

namespace FracBem.Features.State;

/// <summary>Halves a block, depth first, until its bounds rule out a state that no sample was like, or a probe lands on one.</summary>
internal sealed class UnseenSearch(Tape term, SeenStates seen)
{
    /// <summary>Enough to follow one slanting sheet down to rounding, and back out of some blind alleys.</summary>
    private const int MostHalvings = 300;

    private const double Finest = 1e-14;

    /// <summary>A probe that shows this share of the bound is on the feature itself, and not on its skirt.</summary>
    private const double Ample = 0.125;

    /// <summary>Fractions of a block's sides. They are not symmetric, so that they do not all miss a feature that is.</summary>
    private static readonly double[][] Probes =
        [.. Enumerable.Range(0, 8).Select(k => new[] { k & 1, k & 2, k & 4 }.Select(bit => bit == 0 ? 0.2137 : 0.7713).ToArray())];

    private readonly Encloser _encloser = new(term) { HidesEverySwitch = true };
    private readonly Bound[] _bounds = new Bound[Tape.VariableCount];
    private readonly double[] _state = new double[Tape.VariableCount];

    /// <summary>The largest witness in each block that has one, from the blocks that could hide most.</summary>
    /// <param name="blocks">Where to look.</param>
    /// <param name="halvings">The most to spend on them all.</param>
    public IEnumerable<(int Index, Witness Witness)> In(IEnumerable<StateBlock> blocks, int halvings)
    {
        foreach (var (index, root) in blocks.Select(block => Open(block, 0)).Index().Where(entry => entry.Item is not null)
            .OrderByDescending(entry => entry.Item!.Hidden).TakeWhile(_ => halvings > 0))
        {
            if (Search(root!, ref halvings) is { } witness)
                yield return (index, witness);
        }
    }

    private Witness? Search(Box root, ref int halvings)
    {
        Witness? best = null;
        var pending = new Stack<Box>([root]);
        for (int count = 0; count < MostHalvings && pending.TryPop(out var box); count++, halvings--)
        {
            var found = Probe(box);
            best = found?.Content > (best?.Content ?? 0) ? found : best;
            if (found?.Height >= Ample * box.Hidden)
                break;
            if (box.Block.Part[box.Axis].Width < Finest || box.Hidden * Witness.Thickness(box.Block.Part) < best?.Content)
                continue;
            Box?[] halves = [Open(box.Block.Half(box.Axis, 0), box.Depth + 1), Open(box.Block.Half(box.Axis, 1), box.Depth + 1)];
            foreach (var half in halves.OfType<Box>().OrderBy(half => half.Hidden))
                pending.Push(half);
        }

        return best;
    }

    private Box? Open(StateBlock block, int depth)
    {
        block.Enclose(_bounds);
        double hidden = _encloser.Enclose(_bounds).Hidden;
        return hidden > 0 && seen.AxisToward(_encloser.Bounds, depth) is { } axis ? new(block, hidden, axis, depth) : null;
    }

    /// <summary>Of the probes that land on a new state, the one at which the term departs most from its usual value.</summary>
    private Witness? Probe(Box box)
    {
        var readings = Probes.Select(at => (At: at, Reading: Read(box.Block, at)))
            .Where(one => double.IsFinite(one.Reading.Value)).ToList();
        if (!readings.Exists(one => one.Reading.Novelty > 0))
            return null;
        double usual = readings.MinBy(one => one.Reading.Novelty).Reading.Value;
        var (at, (value, _)) = readings.Where(one => one.Reading.Novelty > 0).MaxBy(one => Math.Abs(one.Reading.Value - usual));
        return Measure(box, at, value, usual, readings.Max(one => Math.Abs(one.Reading.Value - value)));
    }

    // A probe may land on a thin feature by luck while the block is far larger, so the feature is measured itself, at half its height.
    private Witness Measure(Box box, double[] at, double value, double usual, double spread)
    {
        var extent = box.Block.Part;
        double? drop = null;
        double End(int axis, int side)
        {
            double[] moved = [.. at];
            double? outside = null;
            for (moved[axis] = side; Math.Abs(moved[axis] - at[axis]) > Finest; moved[axis] = (moved[axis] + at[axis]) / 2)
            {
                var (there, novelty) = Read(box.Block, moved);
                if (novelty > 0 && (there - usual) * (value - usual) >= Math.Pow(value - usual, 2) / 2)
                    break;
                outside = Math.Abs(there - value);
            }

            drop = outside > (drop ?? -1) ? outside : drop;
            return box.Block.Part[axis].At(moved[axis]);
        }

        for (int axis = 0; axis <= Cuboid.Time; axis++)
            extent[axis] = new(End(axis, 0), End(axis, 1));
        Read(box.Block, at);
        return new([.. _state], extent, Math.Min(drop ?? spread, box.Hidden));
    }

    private (double Value, double Novelty) Read(StateBlock block, double[] at)
    {
        block.Locate(at[0], at[1], at[Cuboid.Time], _state);
        return seen.Probe(_state);
    }

    private sealed record Box(StateBlock Block, double Hidden, int Axis, int Depth);
}
