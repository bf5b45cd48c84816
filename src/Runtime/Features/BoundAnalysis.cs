using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Signals;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Time;

namespace FracBem.Features;

/// <summary>Finds the features of formulas from their bounds, so that none can lie between samples.</summary>
internal sealed class BoundAnalysis(
    Region region, double end, Significance significance, DataFeatures features, CancellationToken cancellation)
{
    /// <summary>A window of this many times a box's length has a sample in every width of a Gaussian that passes on the box.</summary>
    private const double WindowOverBox = 1.5;

    /// <summary>The rule of the lowest degree has about this many steps of its largest size across a window.</summary>
    private const double StepsInWindow = 6;

    /// <summary>Data may be infinite at t = 0, so boxes start this share of the first report time later.</summary>
    private const double Earliest = 1e-30;

    /// <summary>A shape may narrow without end toward t = 0, so it is followed before this share only for a pulse.</summary>
    private const double ShapeStart = 1e-9;

    /// <summary>A box stays this far from a break, relatively, so that it lies on one side of it.</summary>
    private const double BesideBreak = 1e-14;

    private readonly DomainChart _domain = new(region);
    private readonly Dictionary<Term, List<SeparatedTerm>> _separated = [];
    private readonly HashSet<Term> _signals = [];
    private readonly HashSet<string> _shapes = [];

    /// <summary>Whether the formulas are parts of terms with u, and not data.</summary>
    public bool AreTerms { get; init; }

    /// <summary>A formula that acts inside the domain.</summary>
    public void Add(Term formula, string what)
    {
        foreach (var tape in Shapes(formula, _domain, what).Select(shape => new Tape(shape)).Where(tape => _shapes.Add(tape.Signature)))
        {
            AddDetails(tape.Formula, what);
            foreach (var argument in tape.Switches.Where(IsFixedInSpace).Where(z => features.KnownCurves.Add(new Tape(z).Signature)))
                AddCurve(argument, what);
            if (features.Obstacle is null && Skins.Find(tape, region, significance, end) is { } place)
                features.Obstacle = Obstacles.Skin(region.Frame.Describe(place));
        }
    }

    /// <summary>Formulas with numbers in place of u. They switch only near the times found, so they limit windows but end none.</summary>
    public void AddHeld(IEnumerable<Term> formulas, string what)
    {
        int known = features.Breaks.Count;
        foreach (var formula in formulas)
            Add(formula, what);
        double[] switches = [.. features.Breaks.Skip(known).Distinct().Order()];
        features.Breaks.RemoveRange(known, features.Breaks.Count - known);
        features.Stretches.AddRange(switches.Zip(switches.Skip(1), (from, to) => new Interval(from, to))
            .Select(between => new Stretch(Math.Max(0, between.At(-1)), Math.Min(end, between.At(2)), between.Width, 1)));
    }

    /// <summary>A formula that acts on an edge.</summary>
    public void Add(Term formula, string what, Edge edge)
    {
        var chart = new EdgeChart(region.Frame, edge);
        foreach (var shape in Shapes(formula, chart, what))
        {
            var analysis = Analyse(shape, chart, what);
            foreach (var side in analysis.Bends.Where(bend => bend.Axis == 0).Select(bend => bend.Box[0]))
                features.On(edge).Knots.AddRange(side.Low, side.High);
            var arguments = analysis.Formula.Tape.Switches.Where(IsFixedInSpace).Select(z => new Subdivision(z, chart, cancellation));
            if (Zeros.OfAll(arguments, chart.Roots, 0) is { } jumps)
                features.On(edge).Jumps.AddRange(jumps);
            else
                features.Obstacle ??= Obstacles.TooManySwitches(what);
        }
    }

    /// <summary>The argument of a jump that the equation differentiates.</summary>
    public void AddImpulse(Term argument)
    {
        if (argument.Has(Variables.Space) && new SwitchCurve(argument, region, cancellation).Enters())
            features.Obstacle = Obstacles.DifferentiatedJump;
    }

    /// <summary>The formula as shapes times signals.</summary>
    public List<SeparatedTerm> Separated(Term formula) =>
        _separated.TryGetValue(formula, out var terms) ? terms : _separated[formula] = Separation.InTime(formula);

    private static bool IsFixedInSpace(Term argument) => argument.Has(Variables.Space) && !argument.Has(Variables.Time);

    /// <summary>The factors that vary in space, and the marks of their slivers. Those in time alone are analysed on the way.</summary>
    private IEnumerable<Term> Shapes(Term formula, PlaneChart chart, string what)
    {
        foreach (var (shape, signal) in Separated(formula))
        {
            bool switches = signal.Has(Variables.Time) && AddSignal(signal, what);
            if (!shape.Has(Variables.Space))
                continue;

            // A shape that moves may be meaningless while it is switched off.
            var gated = switches && shape.Has(Variables.Time) ? Term.IfPositive(Term.Abs(signal), shape, 0) : shape;
            yield return gated;
            foreach (var marker in shape.HasSwitch && shape.Has(Variables.Time) ? Markers(gated, chart, what) : [])
                yield return marker;
        }
    }

    // A break can cut a sliver off too, so each stretch between two is searched on its own.
    private IEnumerable<Term> Markers(Term shape, PlaneChart chart, string what)
    {
        const int MostBreaks = 32;
        double start = ShapeStart * significance.FirstTime;
        var breaks = BreaksOf(new Tape(shape), what).FindAll(time => time > start);
        double[] ends = [start, .. breaks.Count > MostBreaks ? [] : breaks, end];
        return
            from times in ends.Zip(ends.Skip(1), (low, high) => new Interval(low, high))
            let roots = chart.Roots.Select(root => root.With(Cuboid.Time, times)).ToList()
            from marker in Slivers.Markers(shape, chart, roots, cancellation)
            let begun = times.Low > start ? Term.IfAtLeastZero(Term.T - times.Low, marker, 0) : marker
            select times.High < end ? Term.IfAtLeastZero(times.High - Term.T, begun, 0) : begun;
    }

    private ShapeAnalysis Analyse(Term shape, PlaneChart chart, string what, bool hasPeaks = true)
    {
        bool moves = shape.Has(Variables.Time);
        Interval times = moves ? new Interval(StartOf(shape, chart), end) : 0;
        if (moves && features.Obstacle is null && MovingJumps.Exist(shape, chart, times, cancellation))
            features.Obstacle = Obstacles.MovingJump;

        // Once the model is to be refused, its remaining detail is not worth the time.
        var analysis = new ShapeAnalysis(features.Obstacle is null ? shape : 0, chart, times, significance, AreTerms, cancellation);
        if (analysis.Formula.Unresolved is { Box: var worst })
        {
            string place = region.Frame.Describe(chart.Position(Subdivision.Middle(worst)));
            features.Obstacle = Obstacles.Unbounded(what, place, moves ? worst[Cuboid.Time].Middle : null);
        }

        CheckThickness(analysis.Formula, [.. chart.Roots.Select(root => root.With(Cuboid.Time, times))], what);
        features.Missed = Math.Max(features.Missed, analysis.Missed);
        if (hasPeaks)
            Peaks.Add(analysis, chart, features.Peaks);
        features.Stretches.AddRange(analysis.Bends.Where(bend => bend.Axis == Cuboid.Time).Select(bend =>
            new Stretch(bend.Box[Cuboid.Time].Low, bend.Box[Cuboid.Time].High, StepsInWindow * bend.Step, bend.Height)));
        features.Breaks.AddRange(moves ? BreaksOf(analysis.Formula.Tape, what) : []);
        return analysis;
    }

    private void CheckThickness(Subdivision formula, Cuboid[] whole, string what)
    {
        if (features.Obstacle is null && Slivers.WithinRounding(formula, whole, cancellation) > significance.Negligible * formula.Mean)
            features.Obstacle = Obstacles.WithinRounding(what);
    }

    // A power of t holds less in each earlier slab of time. A slab that holds more than the one after it holds a pulse.
    private double StartOf(Term shape, PlaneChart chart)
    {
        const double Slab = 1e3, Roughly = 0.1;
        var formula = new Subdivision(shape, chart, cancellation);
        Cuboid[] Boxes(double from) => [.. chart.Roots.Select(root => root.With(Cuboid.Time, new(from, Slab * from)))];
        double Content(double from) => formula.Resolve(Boxes(from), Roughly).Sum(leaf => leaf.Mass) * from;
        double start = ShapeStart * significance.FirstTime, negligible = double.NaN;
        for (double from = start / Slab; from > Earliest * significance.FirstTime && formula.Unresolved is null; from /= Slab)
        {
            if (double.IsNaN(negligible))
            {
                Cuboid[] late = [.. chart.Roots.Select(root => root.With(Cuboid.Time, new(0, significance.FirstTime)))];
                double typical = late.Average(box => Math.Abs(formula.At(Subdivision.Middle(box))));
                negligible = double.IsFinite(typical) ? 1e-3 * significance.Negligible * typical * significance.FirstTime / Slab : 0;
            }

            if (Boxes(from).Max(box => formula.Enclose(box).Range.Magnitude) * from > negligible
                && Content(from) > 2 * Content(Slab * from))
            {
                start = from;
            }
        }

        return start;
    }

    private void AddDetails(Term shape, string what, bool hasPeaks = true)
    {
        const double Any = double.PositiveInfinity;
        var analysis = Analyse(shape, _domain, what, hasPeaks);
        var byBox = analysis.Bends.Where(bend => bend.Axis != Cuboid.Time).GroupBy(bend => DomainChart.BoxOf(bend.Box));
        features.Details.AddRange(byBox.Select(bends =>
            new Detail(
                bends.Key, bends.Min(bend => bend.Axis == 0 ? bend.Step : Any), bends.Min(bend => bend.Axis == 1 ? bend.Step : Any))));
    }

    // A quadrature finds the curve by scanning its argument, so its nodes must follow that as they would a source.
    private void AddCurve(Term argument, string what)
    {
        var curve = new SwitchCurve(argument, region, cancellation);
        if (!curve.MayEnter)
            return;
        AddDetails(argument, what, hasPeaks: false);
        features.Interfaces.Add(curve.Interface);
        foreach (var (around, centre) in curve.Islands)
        {
            features.Details.Add(new Detail(around, around.LongerSide / 5, around.LongerSide / 5));
            bool Serves(Centre peak) => peak.Spacing <= 2 * centre.Spacing && (peak.Position - centre.Position).Magnitude < peak.Spacing;
            if (!features.Peaks.Exists(Serves))
                features.Peaks.Add(centre);
        }
    }

    private List<double> BreaksOf(Tape tape, string what)
    {
        var arguments = tape.Switches.Where(z => z.Variables == Variables.Time).Select(z => new Subdivision(z, new Chart(), cancellation));
        var breaks = Zeros.OfAll(arguments, [During(Earliest * significance.FirstTime, end)], Cuboid.Time);
        features.Obstacle ??= breaks is null ? Obstacles.TooManySwitches(what) : null;
        return breaks ?? [];
    }

    /// <summary>Returns whether the signal has a switch.</summary>
    private bool AddSignal(Term signal, string what)
    {
        var formula = new Subdivision(signal, new Chart(), cancellation);
        if (!_signals.Add(signal))
            return signal.HasSwitch;
        var breaks = BreaksOf(formula.Tape, what);
        features.Breaks.AddRange(breaks);
        double[] ends = [Earliest * significance.FirstTime, .. breaks, end];
        Cuboid[] roots = [.. ends.Zip(ends.Skip(1), (from, to) => During(from * (1 + BesideBreak), to * (1 - BesideBreak)))];
        var leaves = formula.Resolve(roots, significance.NegligibleInSignal);
        if (formula.Unresolved is { Box: var worst })
        {
            features.Obstacle ??= Obstacles.Unbounded(what, null, worst[Cuboid.Time].Middle);
            return false;
        }

        CheckThickness(formula, [During(ends[0], end)], what);
        var poles = leaves.Where(leaf => leaf.Hidden > 0 && !formula.Chart.CanHalve(leaf.Box, Cuboid.Time));
        double lost = SingularTimes.Lost(
            t => formula.At(During(t, t)), [.. breaks, .. poles.Select(leaf => leaf.Box[Cuboid.Time].Middle)],
                significance.FirstTime, end, AreTerms);
        features.Missed = Math.Max(features.Missed, lost > 0 ? lost / formula.Mean : 0);
        foreach (var leaf in leaves)
        {
            if (DetailOf(formula, leaf.Box, roots[leaf.Root]) > significance.NegligibleInSignal * formula.Mean)
                features.Stretches.Add(StretchOf(leaf.Box[Cuboid.Time], formula.Enclose(leaf.Box).Range.Width / formula.Mean));
        }

        return signal.HasSwitch;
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
}
