using FracBem.Bounds;

namespace FracBem.Features.State;

/// <summary>A block in which a term acts as it did at no sample.</summary>
/// <param name="Block">Of about the size of what was found.</param>
/// <param name="State">The variables at a point where it does.</param>
/// <param name="Height">How much the term varies across the block.</param>
internal sealed record Witness(StateBlock Block, double[] State, double Height)
{
    public double Content => Height * Block.Thickness;
}

/// <summary>Halves a block, depth first, until its bounds rule out a state that no sample was like, or a probe lands on one.</summary>
internal sealed class UnseenSearch(Tape term, SeenStates seen)
{
    /// <summary>Enough to follow one slanting sheet down to rounding, and back out of some blind alleys.</summary>
    private const int MostHalvings = 300;

    private const double Finest = 1e-14;

    /// <summary>A probe that shows this share of the bound is on the feature itself, and not on its skirt.</summary>
    private const double Ample = 0.125;

    /// <summary>Not symmetric, since a feature at a round number would otherwise be hit while the block is still far larger.</summary>
    private static readonly double[] Probes = [0.2137, 0.7713];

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
            if (box.Block.Part[box.Axis].Width < Finest || box.Hidden * box.Block.Thickness < best?.Content)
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

    private Witness? Probe(Box box)
    {
        double[]? state = null;
        double least = double.PositiveInfinity, most = double.NegativeInfinity, largest = -1;
        for (int k = 0; k < 8; k++)
        {
            box.Block.Locate(Probes[k & 1], Probes[(k >> 1) & 1], Probes[k >> 2], _state);
            var (value, isNew) = seen.Probe(_state);
            if (!double.IsFinite(value))
                continue;
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
            if (isNew && Math.Abs(value) > largest)
                (state, largest) = ([.. _state], Math.Abs(value));
        }

        return state is null ? null : new(box.Block, state, Math.Min(most - least, box.Hidden));
    }

    private sealed record Box(StateBlock Block, double Hidden, int Axis, int Depth);
}
