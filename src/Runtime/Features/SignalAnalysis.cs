using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Features.Poles;
using FracBem.Time;

namespace FracBem.Features;

/// <summary>Finds the breaks and the stretches of formulas in time alone. They are parts of terms with u, or else data.</summary>
internal sealed class SignalAnalysis(
    double end, Significance significance, DataFeatures features, bool areTerms, CancellationToken cancellation)
{
    /// <summary>A box stays this far from a break, relatively, so that it lies on one side of it.</summary>
    private const double BesideBreak = 1e-14;

    /// <summary>A window of this many times a box's length has a sample in every width of a Gaussian that passes on the box.</summary>
    private const double WindowOverBox = 1.5;

    private readonly Dictionary<Term, double> _means = [];

    /// <summary>The intervals between times, each just clear of its ends.</summary>
    public static Interval[] Between(double[] ends) =>
        [.. ends.Zip(ends.Skip(1), (from, to) => new Interval(from * (1 + BesideBreak), to * (1 - BesideBreak)))];

    /// <summary>Returns the signal's mean magnitude.</summary>
    public double Add(Term signal, string what)
    {
        if (!signal.Has(Variables.Time))
            return Math.Abs(new Tape(signal).At(0, 0, 0));
        return _means.TryGetValue(signal, out double mean) ? mean : _means[signal] = Analyse(signal, what);
    }

    /// <summary>The times at which any formula switches everywhere at once.</summary>
    public List<double> BreaksOf(Tape tape, string what)
    {
        var arguments = tape.Switches.Where(z => z.Variables == Variables.Time).Select(z => new Subdivision(z, new Chart(), cancellation));
        var breaks = Zeros.OfAll(arguments, [During(significance.Earliest, end)], Cuboid.Time);
        features.Obstacle ??= breaks is null ? Obstacles.TooManySwitches(what) : null;
        return breaks ?? [];
    }

    // The first window after t = 0 or a break has a rule that crowds toward its start, and later ones grow geometrically. So boxes
    // that only grade toward a singular start need no limit, while a pulse among them does.
    private static double DetailOf(Subdivision signal, Cuboid box, Cuboid segment)
    {
        const double ShortOfOrigin = 3, WithinRounding = 1e-12;
        double origin = segment[Cuboid.Time].Low, age = box[Cuboid.Time].Low - origin;
        if (age <= WithinRounding * origin)
            return 0;
        return box[Cuboid.Time].Width > 0.9 * age ? signal.Detail(box, segment, ShortOfOrigin) : signal.Detail(box, segment);
    }

    private static Cuboid During(double from, double to) => default(Cuboid).With(Cuboid.Time, new(from, to));

    private static Stretch StretchOf(Interval times, double strength) => new(times.Low, times.High, WindowOverBox * times.Width, strength);

    private double Analyse(Term signal, string what)
    {
        var formula = new Subdivision(signal, new Chart(), cancellation);
        var breaks = BreaksOf(formula.Tape, what);
        features.Breaks.AddRange(breaks);
        double[] ends = [significance.Earliest, .. breaks, end];
        Cuboid[] roots = [.. Between(ends).Select(span => During(span.Low, span.High))];
        var leaves = formula.Resolve(roots, significance.NegligibleInSignal);
        if (formula.Unresolved is { Box: var worst })
        {
            features.Obstacle ??= Obstacles.Unbounded(what, null, worst[Cuboid.Time].Middle);
            return formula.Mean;
        }

        if (features.Obstacle is null && Slivers.IsLostToRounding(formula, [During(ends[0], end)], significance.Negligible, cancellation))
            features.Obstacle = Obstacles.WithinRounding(what);
        if (features.Obstacle is null && new FirstMoments(formula, [default], significance).HasPulseTooEarly(formula.Mean))
            features.Obstacle = Obstacles.TooEarly(what);
        var poles = leaves.Where(leaf => leaf.Hidden > 0 && !formula.Chart.CanHalve(leaf.Box, Cuboid.Time));
        double[] singular = [.. breaks, .. poles.Select(leaf => leaf.Box[Cuboid.Time].Middle)];
        double lost = SingularTimes.Lost(t => formula.At(During(t, t)), singular, significance.FirstTime, end, areTerms);
        features.Missed = Math.Max(features.Missed, lost > 0 ? lost / formula.Mean : 0);
        foreach (var leaf in leaves)
        {
            if (DetailOf(formula, leaf.Box, roots[leaf.Root]) > significance.NegligibleInSignal * formula.Mean)
                features.Stretches.Add(StretchOf(leaf.Box[Cuboid.Time], formula.Enclose(leaf.Box).Range.Width / formula.Mean));
        }

        return formula.Mean;
    }
}
