using System.Numerics;
using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>Runs a tape on bounds in place of numbers. An instance serves one thread.</summary>
internal sealed class Encloser(Tape tape)
{
    private readonly Bound[] _bounds = new Bound[tape.Steps.Length];
    private Term? _movingSwitch;
    private bool _metLevel;

    /// <summary>Whether a jump that moves counts as hidden. Otherwise one such switch on a box is taken to show in samples.</summary>
    public bool SeeksMovingJumps { get; init; }

    /// <summary>Whether any switch that crosses a box hides all that it changes there.</summary>
    public bool HidesEverySwitch { get; init; }

    /// <summary>Those of the tape's operations on the latest box.</summary>
    public ReadOnlySpan<Bound> Bounds => _bounds;

    /// <summary>Whether the latest box lay on a simple zero of a denominator.</summary>
    public bool MetSimplePole { get; private set; }

    /// <summary>Whether such a zero moves.</summary>
    public bool MetMovingPole { get; private set; }

    /// <summary>The axis across a switch that the solver follows, if one crossed the latest box.</summary>
    public int? SwitchAxis { get; private set; }

    /// <summary>Whether a switch that moves crossed the latest box.</summary>
    public bool MetMovingSwitch => _movingSwitch is not null;

    /// <param name="variables">The bound of each of the <see cref="Variables"/>.</param>
    /// <param name="hold">What stands in for denominators. With that, the result is no enclosure.</param>
    /// <param name="given">Bounds that stand in for those of some operations.</param>
    public Bound Enclose(ReadOnlySpan<Bound> variables, Hold hold = default, Bound?[]? given = null)
    {
        (_movingSwitch, _metLevel, SwitchAxis, MetSimplePole, MetMovingPole) = (null, false, null, false, false);
        for (int i = 0; i < _bounds.Length; i++)
        {
            var step = tape.Steps[i];
            var term = step.Term;
            ref readonly Bound a = ref _bounds[Math.Max(step.First, 0)], b = ref _bounds[Math.Max(step.Second, 0)];
            _bounds[i] = given?[i] ?? term.Operation switch
            {
                Operation.Constant => Bound.Constant(term.Number),
                Operation.Variable => variables[(int)term.Number],
                Operation.Add => Bound.Sum(a, b),
                Operation.Multiply => Bound.Times(a, b),
                Operation.Power => ElementaryBounds.Power(step.HasPole ? Denominator(step, a, hold) : a, term.Number, term.HasSwitch),
                Operation.Log => ElementaryBounds.Of(Operation.Log, Denominator(step, a, hold)),
                Operation.Select or Operation.Max => Choose(step, a, b, _bounds[step.Third]),
                Operation.Abs => Choose(step, a, a, Bound.Times(Bound.Constant(-1), a)),
                Operation.Atan2 => Angle(step, a, b),
                Operation.Depth => ((ILevelFunction)term.Level!).Enclose(a, b),
                Operation.Caputo => SpecialBounds.Caputo(term, a, variables),
                > Operation.Caputo =>
                    SpecialBounds.Of(term, a, step.Second < 0 ? default : b, step.Third < 0 ? default : _bounds[step.Third]),
                _ => ElementaryBounds.Of(term.Operation, a),
            };
        }

        // asin has a kink at 1 that no switch marks, and a pole makes a jump of it.
        MetSimplePole = MetSimplePole
            && !Array.Exists(tape.Steps, step => step.Term.Operation == Operation.Asin && _bounds[step.First].Range.Magnitude >= 1);
        return _bounds[^1];
    }

    private Bound Denominator(Instruction step, in Bound z, Hold hold)
    {
        if (step.Term.Variables == Variables.Time || !z.IsResolved || !z.IsNearlyLinear || z.Range.Mignitude >= z.Range.Width)
            return z;
        MetSimplePole = true;
        MetMovingPole |= step.Term.Has(Variables.Space) && step.Term.Has(Variables.Time);
        if (hold.Side == 0)
            return z;
        double farthest = z.Range.Magnitude * (z.Range.Mignitude > 0 ? Math.Sign(z.Range.Low) : hold.Side);
        return hold.Share == 0 && step.Term.Has(Variables.Space)
            ? z with { Range = Interval.Between(0, farthest), Centre = double.NaN, RelativeGrowth = double.PositiveInfinity }
            : Bound.Constant(hold.Share == 0 ? farthest : hold.Share * farthest);
    }

    private Bound Choose(Instruction step, in Bound argument, in Bound yes, in Bound no)
    {
        var (range, isStrict) = (argument.Range, step.Term.IsStrict);
        if (range.High < 0 || (range.High == 0 && isStrict))
            return step.Term.Operation == Operation.Select ? no : no with { IsPartial = argument.IsPartial };

        // A comparison with what is not a number is false.
        bool isAlwaysTrue = range.Low > 0 || (range.Low == 0 && !isStrict);
        if (isAlwaysTrue && !(argument.IsPartial && step.Term.Operation == Operation.Select))
            return yes with { IsPartial = yes.IsPartial || argument.IsPartial };
        var either = Bound.Either(yes, no);
        if (isAlwaysTrue)
            return either;
        if (step.Term.Operation == Operation.Select)
            return Crossed(step, argument, either, jump: (yes.Range + -no.Range).Magnitude);
        double least = step.Term.Operation == Operation.Abs ? 0 : Math.Max(yes.Range.Low, no.Range.Low);
        (either.Range, either.Centre) = (either.Range with { Low = least }, Math.Max(yes.Centre, no.Centre));
        return Crossed(step, argument, either, jump: 0);
    }

    private Bound Angle(Instruction step, in Bound y, in Bound x)
    {
        var angle = ElementaryBounds.Angle(y, x);
        return x.Range.Low < 0 && y.MayChangeSign ? Crossed(step, y, angle, Math.Tau) : angle;
    }

    // The solver follows a switch on a fixed curve, at a fixed time or at a fixed level of u. Samples show any other if it is simple
    // and alone: two could enclose a thin sliver.
    private Bound Crossed(Instruction step, in Bound argument, in Bound either, double jump)
    {
        if (HidesEverySwitch)
            return either.Hiding(either.Range.Width, argument);
        var uses = step.Term.Operands[0].Variables;
        if ((uses & ~Variables.Space) == 0 || BitOperations.IsPow2((int)uses))
        {
            SwitchAxis = argument.SteepestAxis;
            _metLevel |= (uses & Variables.Unknown) != 0;
            bool mayEnclose = (uses & Variables.Unknown) != 0 && _movingSwitch?.Has(Variables.Unknown) == true;
            return mayEnclose ? either.Hiding(either.Range.Width, argument) : either;
        }

        if (!argument.IsResolved)
            return either.Hiding(either.Range.Width, argument with { Hidden = double.PositiveInfinity });
        if (argument.IsFlat)
            return either;
        if (SeeksMovingJumps)
            return either.Hiding(jump, argument);
        _movingSwitch ??= step.Switch;

        // A slight slope along another axis would make one sheet of the two sides of a thin strip.
        bool isSimple = argument.Slopes[argument.SteepestAxis].Mignitude > 0 && !(_metLevel && (uses & Variables.Unknown) != 0);
        return isSimple && _movingSwitch == step.Switch ? either : either.Hiding(either.Range.Width, argument);
    }
}
