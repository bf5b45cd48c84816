using FracBem.Adaptivity;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Features.Poles;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Time;

namespace FracBem.Features;

/// <summary>
/// Finds the features of formulas from their bounds, so that none can lie between samples. They are parts of terms with u, or else data.
/// </summary>
internal sealed class BoundAnalysis(
    Region region, double end, Significance significance, DataFeatures features, bool areTerms, CancellationToken cancellation)
{
    /// <summary>The rule of the lowest degree has about this many steps of its largest size across a window.</summary>
    private const double StepsInWindow = 6;

    /// <summary>A shape may narrow without end toward t = 0, so it is followed before this share only for a pulse.</summary>
    private const double ShapeStart = 1e-9;

    private readonly DomainChart _domain = new(region);
    private readonly Dictionary<Term, List<SeparatedTerm>> _separated = [];
    private readonly SignalAnalysis _signals = new(end, significance, features, areTerms, cancellation);
    private readonly Dictionary<string, double> _means = [];

    /// <summary>A formula that acts inside the domain. Returns its mean magnitude, were none of its terms to cancel.</summary>
    public double Add(Term formula, string what) => AddShapes(formula, _domain, what, shape =>
    {
        var tape = new Tape(shape);
        if (_means.TryGetValue(tape.Signature, out double mean))
            return mean;
        mean = _means[tape.Signature] = AddDetails(shape, what);
        foreach (var argument in tape.Switches.Where(IsFixedInSpace).Where(z => features.KnownCurves.Add(new Tape(z).Signature)))
            AddCurve(argument, what);
        if ((features.Obstacle ?? features.UnlessFitted) is null && Skins.Find(tape, region, significance, end) is { } place)
            features.UnlessFitted = Obstacles.Skin(region.Frame.Describe(place));
        return mean;
    });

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

    /// <summary>A formula that acts on an edge. Returns its mean magnitude likewise.</summary>
    public double Add(Term formula, string what, Edge edge)
    {
        var chart = new EdgeChart(region.Frame, edge);
        return AddShapes(formula, chart, what, shape =>
        {
            var analysis = Analyse(shape, chart, what);
            foreach (var side in analysis.Bends.Where(bend => bend.Axis == 0).Select(bend => bend.Box[0]))
                features.On(edge).Knots.AddRange(side.Low, side.High);
            var arguments = analysis.Formula.Tape.Switches.Where(IsFixedInSpace).Select(z => new Subdivision(z, chart, cancellation));
            if (Zeros.OfAll(arguments, chart.Roots, 0) is { } jumps)
                features.On(edge).Jumps.AddRange(jumps);
            else
                features.Obstacle ??= Obstacles.TooManySwitches(what);
            return analysis.Formula.Mean;
        });
    }

    /// <summary>The formula as shapes times signals.</summary>
    public List<SeparatedTerm> Separated(Term formula) =>
        _separated.TryGetValue(formula, out var terms) ? terms : _separated[formula] = Separation.InTime(formula);

    private static bool IsFixedInSpace(Term argument) => argument.Has(Variables.Space) && !argument.Has(Variables.Time);

    /// <summary>Analyses the factors in time alone, and hands on those that vary in space, with the marks of their slivers.</summary>
    private double AddShapes(Term formula, PlaneChart chart, string what, Func<Term, double> add)
    {
        double mean = 0;
        foreach (var (shape, signal) in Separated(formula))
        {
            double strength = _signals.Add(signal, what);

            // A shape that moves may be meaningless while it is switched off.
            var gated = signal.HasSwitch && shape.Has(Variables.Time) ? Term.IfPositive(Term.Abs(signal), shape, 0) : shape;
            mean += strength * (shape.Has(Variables.Space) ? add(gated) : Math.Abs(new Tape(shape).At(0, 0, 0)));
            foreach (var marker in shape.HasSwitch && shape.Has(Variables.Time) ? Markers(gated, chart, what) : [])
                add(marker);
        }

        return mean;
    }

    private List<Term> Markers(Term shape, PlaneChart chart, string what)
    {
        double start = ShapeStart * significance.FirstTime;
        double[] ends = [start, .. _signals.BreaksOf(new Tape(shape), what).Where(time => time > start), end];
        var markers = features.Obstacle is null ? Slivers.Markers(shape, chart, chart.Roots, ends, cancellation) : [];
        features.Obstacle ??= markers is null ? Obstacles.TooManySwitches(what) : null;
        return markers ?? [];
    }

    private ShapeAnalysis Analyse(Term shape, PlaneChart chart, string what, bool isShape = true)
    {
        bool moves = shape.Has(Variables.Time);
        var first = moves ? new FirstMoments(new(shape, chart, cancellation), chart.Roots, significance) : null;
        Interval times = first is null ? 0 : new Interval(first.Start(ShapeStart * significance.FirstTime), end);
        if (moves && features.Obstacle is null && MovingJumps.Exist(shape, chart, times, cancellation))
            features.Obstacle = Obstacles.MovingJump;

        // Samples on a box that a break crosses could all fall where the shape is switched off.
        var breaks = moves ? _signals.BreaksOf(new Tape(shape), what) : [];
        var spans = moves ? SignalAnalysis.Between([times.Low, .. breaks.Where(time => time > times.Low), end]) : [times];

        // Once the model is to be refused, its remaining detail is not worth the time.
        var analysis = new ShapeAnalysis(features.Obstacle is null ? shape : 0, chart, spans, significance, areTerms, cancellation);
        if (analysis.Formula.Unresolved is { Box: var worst })
        {
            string place = region.Frame.Describe(chart.Position(Subdivision.Middle(worst)));
            features.Obstacle = Obstacles.Unbounded(what, place, moves ? worst[Cuboid.Time].Middle : null);
        }

        if (analysis.UnmarkedJump is { } jump)
            features.Obstacle ??= Obstacles.UnmarkedJump(what, region.Frame.Describe(chart.Position(jump)));

        // Only the sign of a switch's argument matters, so its poles lose nothing.
        if (isShape && analysis.SteepPole is { } pole)
            features.Obstacle ??= Obstacles.SteepPole(what, region.Frame.Describe(chart.Position(pole)));
        Cuboid[] whole = [.. chart.Roots.Select(root => root.With(Cuboid.Time, times))];
        if (features.Obstacle is null && Slivers.IsLostToRounding(analysis.Formula, whole, significance.Negligible, cancellation))
            features.Obstacle = Obstacles.WithinRounding(what);
        if (features.Obstacle is null && first?.HasPulseTooEarly(analysis.Formula.Mean) == true)
            features.Obstacle = Obstacles.TooEarly(what);
        features.Missed = Math.Max(features.Missed, isShape ? analysis.Missed : 0);
        features.IsThinned |= analysis.IsThinned;
        if (isShape)
            Peaks.Add(analysis, chart, features.Peaks);
        features.Stretches.AddRange(analysis.Bends.Where(bend => bend.Axis == Cuboid.Time).Select(bend =>
            new Stretch(bend.Box[Cuboid.Time].Low, bend.Box[Cuboid.Time].High, StepsInWindow * bend.Step, bend.Height)));
        features.Breaks.AddRange(breaks);
        return analysis;
    }

    private double AddDetails(Term shape, string what, bool isShape = true)
    {
        const double Any = double.PositiveInfinity;
        var analysis = Analyse(shape, _domain, what, isShape);
        var byBox = analysis.Bends.Where(bend => bend.Axis != Cuboid.Time).GroupBy(bend => DomainChart.BoxOf(bend.Box));
        features.Details.AddRange(byBox.Select(bends =>
            new Detail(
                bends.Key, bends.Min(bend => bend.Axis == 0 ? bend.Step : Any), bends.Min(bend => bend.Axis == 1 ? bend.Step : Any))));
        if (isShape && features.Obstacle is null)
            AddSingularCurves(analysis.Formula, what);
        return analysis.Formula.Mean;
    }

    private void AddSingularCurves(Subdivision shape, string what)
    {
        const int MostTimes = 12;
        double[] ends = [0, .. features.Breaks.Distinct().Order(), end];
        double[] fractions = [0.09, 0.618, 0.97];
        double[] times = shape.Tape.Formula.Has(Variables.Time)
            ? [.. ends.Zip(ends.Skip(1)).SelectMany(_ => fractions, (span, fraction) => double.Lerp(span.First, span.Second, fraction))]
            : [0];
        foreach (var curve in SingularCurve.Of(shape, [.. times.Spread(MostTimes)], region, significance, cancellation))
        {
            features.SingularCurves.Add(curve);
            if (curve.MissedAtBest > Significance.Hopeless)
                features.Obstacle ??= Obstacles.SteepPole(what, region.Frame.Describe(curve.Strongest));
        }
    }

    // A quadrature finds the curve by scanning its argument, so its nodes must follow that as they would a source.
    private void AddCurve(Term argument, string what)
    {
        var curve = new SwitchCurve(argument, region, cancellation);
        if (!curve.MayEnter)
            return;
        AddDetails(argument, what, isShape: false);
        features.Interfaces.Add(curve.Interface);
        foreach (var (around, centre) in curve.Islands)
        {
            features.Details.Add(new Detail(around, around.LongerSide / 5, around.LongerSide / 5));
            bool Serves(Centre peak) => peak.Spacing <= 2 * centre.Spacing && (peak.Position - centre.Position).Magnitude < peak.Spacing;
            if (!features.Peaks.Exists(Serves))
                features.Peaks.Add(centre);
        }
    }
}
