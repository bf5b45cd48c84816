using System.Numerics;
using FracBem.Bounds;
using FracBem.Functions;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Geometry.Curves;

/// <summary>Cuts a model's curve into smooth traces, and samples each finely enough to see all its features.</summary>
internal sealed class CurveSplitter(ParametricCurve curve, Frame frame)
{
    private const int TriggerSamples = 509, SpeedSamples = 127, MostSamples = 200_000, MostCorners = 5_000;

    // A prime count of first samples, tested off centre, so that no whole number of waves looks flat.
    private const int FirstSamples = 37;
    private const double TestPoint = 0.46;

    // Fractions of a trace: a step that is not halved again, and a distance from an end within which a corner is that end.
    private const double Finest = 1e-8, NearEnd = 1e-6;

    private readonly List<double> _features = [];
    private int _samples;

    /// <exception cref="ShapeException">The curve is not finite, or has too much detail.</exception>
    public List<FormulaTrace> Split()
    {
        var traces = new List<FormulaTrace>();
        var ends = new Stack<double>(KnownCorners().Append(curve.To).Reverse());
        for (double from = curve.From; ends.TryPeek(out double to);)
        {
            if (traces.Count + ends.Count > MostCorners)
                throw ShapeException.TooDetailed($"more than {MostCorners} corners");
            var trace = new FormulaTrace(curve.Kernel, frame, from, to);
            if (Sample(trace, from, to) is double corner)
            {
                ends.Push(trace.Parameter(corner));
                continue;
            }

            traces.Add(trace);
            from = ends.Pop();
        }

        return traces;
    }

    private List<double> KnownCorners()
    {
        double low = Math.Min(curve.From, curve.To), high = Math.Max(curve.From, curve.To), margin = 1e-9 * (high - low);
        var corners = Stalls(low, high);
        foreach (var trigger in curve.Triggers)
        {
            double Argument(double s) => trigger.Argument.At(0, 0, s);
            var (zeros, minima) = Roots.Scan(Argument, low, high, TriggerSamples);
            foreach (double s in zeros.Concat(minima))
            {
                double nearby = Math.Abs(Argument(s + ((s - low < high - s ? 1 : -1) * (high - low) / TriggerSamples)));
                if (trigger.Kind != TriggerKind.Steep && (zeros.Contains(s) || Math.Abs(Argument(s)) <= 1e-10 * nearby))
                    corners.Add(s);
                else
                    AddFeature(Argument, s, high - low);
            }
        }

        AddBoundedDetail(low, high);
        corners.Sort();
        var distinct = corners.Where((s, i) => s - (i == 0 ? low : corners[i - 1]) > margin && high - s > margin).ToList();
        if (curve.From > curve.To)
            distinct.Reverse();
        return distinct;
    }

    // Samples at the ends and the middle of each box show whatever the formulas do on it.
    private void AddBoundedDetail(double low, double high)
    {
        const double Negligible = 1e-12;
        foreach (var formula in curve.Coordinates.Select(coordinate => new Subdivision(coordinate, new Chart(), CancellationToken.None)))
        {
            var leaves = formula.Resolve([default(Cuboid).With(Cuboid.Time, new(low, high))], Negligible);
            if (formula.Unresolved is not null)
                throw ShapeException.TooDetailed($"waves that {MostSamples} points do not resolve");
            foreach (var side in leaves.Select(leaf => leaf.Box[Cuboid.Time]))
            {
                if (side.Width * FirstSamples < 4 * (high - low) && side.Width > NearEnd * (high - low))
                    _features.AddRange(Enumerable.Range(0, 4).Select(k => side.At(k / 4.0)));
            }
        }
    }

    // Where the speed vanishes there may be a cusp, and even without one no cell can be bent smoothly across the place.
    private List<double> Stalls(double low, double high)
    {
        double Speed(double s)
        {
            var (x, y) = curve.Kernel(s).Tangent;
            return double.Hypot(x, y);
        }

        double step = (high - low) / SpeedSamples;
        return Roots.Scan(Speed, low, high, SpeedSamples).Minima
            .FindAll(s => Speed(s) <= 1e-8 * Math.Min(Speed(s - step), Speed(s + step)));
    }

    // Closes in on a steep place until the argument, of exp or tanh say, hardly changes.
    private void AddFeature(Func<double, double> argument, double s, double range)
    {
        _features.Add(s);
        double centre = argument(s);
        for (double step = range / FirstSamples; step > Finest * range; step /= 2)
        {
            double change = Math.Max(Math.Abs(argument(s - step) - centre), Math.Abs(argument(s + step) - centre));
            if (!(change > 0.25 * Math.Max(1, Math.Abs(centre))))
                return;
            _features.AddRange(s - step, s + step);
        }
    }

    /// <summary>Fills in the trace's samples, or else returns its first corner.</summary>
    private double? Sample(FormulaTrace trace, double from, double to)
    {
        int count = Math.Max(3, (int)Math.Ceiling(FirstSamples * (to - from) / (curve.To - curve.From)));
        var seeds = _features
            .Where(s => (s - from) / (to - from) is > NearEnd and < 1 - NearEnd)
            .Select(s => Roots.Between(u => trace.Parameter(u) - s, 0, 1))
            .Concat(Enumerable.Range(1, count).Select(i => (double)i / count));
        var pending = new Stack<Station>(seeds.OrderDescending().Select(s => Read(trace, s)));
        var last = Read(trace, 0);
        trace.Sampled.Add(0);
        while (pending.TryPeek(out var next))
        {
            if (!next.HasDirection && next.S is > NearEnd and < 1 - NearEnd)
                return next.S;
            var inner = Read(trace, last.S + (TestPoint * (next.S - last.S)));
            bool smooth = IsSmooth(last, inner, next, trace.Noise), finest = next.S - last.S <= Finest;
            if (!smooth && !finest)
            {
                pending.Push(inner);
                continue;
            }

            if (!smooth && last.S > NearEnd && next.S < 1 - NearEnd && Corner(trace, last, next) is double corner)
                return corner;
            pending.Pop();
            if (next.S - trace.Sampled[^1] > Finest / 8 || pending.Count == 0)
                trace.Sampled.Add(next.S);
            last = next;
        }

        return null;
    }

    private static bool IsSmooth(Station a, Station inner, Station b, double noise)
    {
        const double T = TestPoint, U = 1 - TestPoint;
        var chord = b.Position - a.Position;
        var hermite = a.Position + (T * T * (3 - (2 * T)) * chord) + (T * U * (b.S - a.S) * ((U * a.Tangent) - (T * b.Tangent)));
        return Planar.Length(hermite - inner.Position) <= (1e-4 * Planar.Length(chord)) + (16 * noise)
            && Math.Abs(Planar.Turn(a.Tangent, inner.Tangent)) + Math.Abs(Planar.Turn(inner.Tangent, b.Tangent)) <= Chord.MostTurn;
    }

    // Follows the larger change down to neighbouring numbers. A smooth bend has by then none left.
    private double? Corner(FormulaTrace trace, Station a, Station b)
    {
        static double Change(Station p, Station q) =>
            Math.Abs(Planar.Turn(p.Tangent, q.Tangent)) + (1e3 * Planar.Length(q.Position - p.Position));
        while (b.S - a.S > 2 * Planar.Epsilon)
        {
            var middle = Read(trace, (a.S + b.S) / 2);
            if (!middle.HasDirection)
                return middle.S;
            (a, b) = Change(a, middle) > Change(middle, b) ? (a, middle) : (middle, b);
        }

        return Change(a, b) > 1e-4 + (1e4 * trace.Noise) ? b.S : null;
    }

    private Station Read(FormulaTrace trace, double s)
    {
        if (++_samples > MostSamples * 4)
            throw ShapeException.TooDetailed($"waves that {MostSamples} points do not resolve");
        var station = new Station(s, trace.Position(s), trace.Tangent(s));
        return Planar.Length(station.Position) < 1e9 ? station : throw ShapeException.NotFinite(trace.Parameter(s));
    }

    private readonly record struct Station(double S, Complex Position, Complex Tangent)
    {
        public bool HasDirection => double.IsNormal(Planar.Length(Tangent));
    }
}
