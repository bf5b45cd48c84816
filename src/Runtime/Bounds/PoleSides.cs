using FracBem.CompilerServices;

namespace FracBem.Bounds;

/// <summary>Stands in for each denominator that has a simple zero on a box.</summary>
/// <param name="Side">The sign that it is given, unless it has one on the whole box; 0 leaves it as it is.</param>
/// <param name="Share">Its value, as a share of its largest; 0 for all values on that side.</param>
internal readonly record struct Hold(int Side, double Share);

/// <summary>
/// Tells what a formula hides on a small box that lies on a simple pole. The pole itself hides nothing: it is cancelled, or cut off by a
/// switch on one side, or real, and then its slow decay shows in every sample. But a function that levels off, as tanh(w / z) and
/// exp(-1 / z) do, or a switch just short of it, turns it into a feature with a width of its own.
/// </summary>
internal sealed class PoleSides(Tape tape, Encloser encloser)
{
    /// <summary>Beyond this argument, atan is a quick series in its reciprocal.</summary>
    private const double FarInAtan = 2;

    /// <summary>A denominator that grows by this factor halfway to a pole is ruled by that pole, and its reciprocal is smooth.</summary>
    private const double Ruled = 1.3;

    /// <summary>A pole that grows by this factor has no integral, so a switch that cuts it short decides nearly all of that.</summary>
    private const double Steep = 1.9;

    /// <summary>One that grows by this is the side of exp(-1 / z) that its switch shuts out.</summary>
    private const double Exponential = 4096;

    /// <summary>The result is no enclosure. Only what it hides has a meaning.</summary>
    public Bound Assess(ReadOnlySpan<Bound> variables, double reach)
    {
        Bound above = encloser.Enclose(variables, new(1, 1)), below = encloser.Enclose(variables, new(-1, 1));
        var worst = above.Hidden <= below.Hidden ? above : below;
        for (int side = -1; side <= 1 && tape.MayLevelPole; side += 2)
        {
            if (Levelled(variables, side, reach) is { } levelled && encloser.Enclose(variables, new(side, 1), levelled) is var bound)
                worst = bound.Hidden > worst.Hidden ? bound : worst;
        }

        return worst;
    }

    // A pole whose numerator vanishes too is unbounded both ways.
    private static bool IsTruePole(in Bound bound) => double.IsFinite(bound.Range.Low) != double.IsFinite(bound.Range.High);

    /// <summary>Bounds for the operations that level the pole off or cut it short on one side; null if there are none.</summary>
    private Bound?[]? Levelled(ReadOnlySpan<Bound> variables, int side, double reach)
    {
        Bound[] whole = Run(variables, new(side, 0));
        if (!Array.Exists(whole, bound => IsTruePole(bound)))
            return null;
        Bound[] farthest = Run(variables, new(side, 1)), halfway = Run(variables, new(side, 0.5));
        bool Rises(int place, double factor) => halfway[place].Range.Mignitude > factor * farthest[place].Range.Mignitude;
        bool IsSteep(int place) => IsTruePole(whole[place]) && Rises(place, Steep) && !Rises(place, Exponential);

        Bound? Stand(Instruction step, Interval range)
        {
            if (step.Term.Operation is Operation.Select or Operation.Max)
            {
                int branch = IsSteep(step.Second) ? step.Second : step.Third;
                return whole[step.First].MayChangeSign && IsSteep(branch) ? whole[branch] with { Range = range } : null;
            }

            if (!step.Term.IsFunctionOfPole || !double.IsFinite(range.Magnitude) || !IsTruePole(whole[step.First]))
                return null;
            bool hasNoWidth = step.Term switch
            {
                { Operation: Operation.Atan } => whole[step.First].Range.Mignitude >= FarInAtan,
                { IsReciprocal: true, Number: var power } when double.IsInteger(power) => Rises(step.First, Ruled),

                // A power whose exponent varies.
                { Operation: Operation.Exp, Operands: [{ Operation: Operation.Multiply, Operands: [var exponent, var factor] }] } =>
                    factor.Operation == Operation.Log && !exponent.HasPole,
                _ => false,
            };
            int axis = whole[step.First].Axis;
            var line = Bound.Linear(range.Middle, default(Cuboid).With(axis, range.Width / 2), reach);
            return line with { Hidden = hasNoWidth ? 0 : range.Width, Axis = axis };
        }

        Bound?[] levelled = [.. tape.Steps.Select((step, i) => Stand(step, whole[i].Range))];
        return Array.Exists(levelled, bound => bound is not null) ? levelled : null;
    }

    private Bound[] Run(ReadOnlySpan<Bound> variables, Hold hold)
    {
        encloser.Enclose(variables, hold);
        return [.. encloser.Bounds];
    }
}
