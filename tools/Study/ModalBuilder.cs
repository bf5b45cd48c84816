using System.Collections.Concurrent;
using System.Globalization;
using FracBem.Modeling;

namespace FracBem.Study;

internal enum BoundaryKind
{
    Dirichlet,
    Neumann,
    Robin,
    Conormal,
}

/// <summary>Builds the problem that a given sum of modes solves, by applying the operator to it.</summary>
internal sealed class ModalBuilder(Random random, Units units, Outline outline, double[] orders)
{
    private readonly List<(Func<Dual, Dual, Dual> Shape, History History)> _modes = [];
    private readonly double[] _weightSlopes = new double[orders.Length];
    private double _diffusion = 1, _diffusionSlope, _anisotropy, _tilt, _twist, _driftX, _driftY, _reaction;

    public double[] Orders => orders;

    public BoundaryKind[] Kinds { get; } = DrawKinds(random, outline.PieceCount);

    /// <summary>The pieces where the modes meet their condition with zero data.</summary>
    public bool[] IsHomogeneous { get; } = new bool[outline.PieceCount];

    public List<Trigger> Triggers { get; } = [];

    public List<(double X, double Y)> ExtraProbes { get; } = [];

    public void Add(Func<Dual, Dual, Dual> shape, History history) => _modes.Add((shape, history));

    public void DrawCoefficients()
    {
        _diffusion = random.LogBetween(0.1, 3);
        _diffusionSlope = random.Chance(0.5) ? random.Between(-0.8, 0.8) : 0;
        (_anisotropy, _tilt) = random.Chance(0.5) ? (random.Between(0, 0.6), random.Between(0, 6)) : (0, 0);
        _twist = random.Chance(0.3) ? random.Between(-0.5, 0.5) : 0;
        (_driftX, _driftY) = random.Chance(0.5) ? (random.Between(-3, 3), random.Between(-3, 3)) : (0, 0);
        _reaction = random.Chance(0.5) ? random.Between(-5, 1) : 0;
        for (int j = 0; j < orders.Length; j++)
            _weightSlopes[j] = random.Chance(0.4) ? random.Between(-0.7, 0.7) : 0;
    }

    public Trial Build(string family, bool hasCorner)
    {
        var probes = Trial.Probes(random, outline, units);
        probes[0] = probes[0] with { Points = [.. probes[0].Points, .. ExtraProbes.Select(p => units.Place(p.X, p.Y))] };
        var problem = new Problem
        {
            Domain = outline.Domain(),
            Holes = outline.HoleShapes(units),
            EndTime = units.Time,
            Equation = Equation(),
            Initial = [Start(0, history => history.Start.Value), Start(1, history => history.Start.Slope / units.Time)],
            Conditions = [.. Kinds.Select((kind, k) => Condition(kind, IsHomogeneous[k]))],
            Probes = probes,
        };
        double Exact(double x, double y, double t) =>
            units.Amplitude * _modes.Sum(mode => mode.History.Derivative(0, t) * mode.Shape(x, y).Value);
        var places = Enumerable.Range(0, 300).Select(_ => outline.Probe(random)).Concat(ExtraProbes)
            .Concat(outline.Holes.Select(hole => (X: hole.X + hole.Radius, hole.Y)))
            .Concat(Enumerable.Range(0, 100).Select(k => outline.Inside(k / 100.0, 1)));
        double[][] amplitudes =
            [.. Enumerable.Range(0, 41).Select(k => _modes.Select(mode => mode.History.Derivative(0, k / 40.0)).ToArray())];
        double peak = places.Select(p => _modes.Select(mode => mode.Shape(p.X, p.Y).Value).ToArray())
            .Max(s => amplitudes.Max(a => Math.Abs(a.Zip(s).Sum(m => m.First * m.Second))));
        string description = string.Create(
            CultureInfo.InvariantCulture,
            $"{outline.Name}, {outline.Holes.Count} holes, orders {string.Join(' ', orders.Select(a => Math.Round(a, 2)))}, "
                + $"{string.Concat(Kinds.Select(k => k.ToString()[0]))}")
            + (_anisotropy == 0 ? "" : _twist == 0 ? ", anisotropic" : ", twisted");
        double InUnits(double x, double y, double t) => units.Unit(x, y) is var p ? Exact(p.X, p.Y, t / units.Time) : 0;
        bool isSingular = hasCorner || _modes.Exists(mode => mode.History.IsSingular);
        return new Trial(family, description, problem, InUnits, units.Amplitude * peak, isSingular);
    }

    private static BoundaryKind[] DrawKinds(Random random, int count)
    {
        var common = random.Chance(0.5) ? BoundaryKind.Dirichlet : (BoundaryKind)random.Next(4);
        bool isMixed = random.Chance(0.5);
        return [.. Enumerable.Range(0, count).Select(_ => isMixed ? (BoundaryKind)random.Next(4) : common)];
    }

    private static Dual At(Func<Dual, Dual, Dual> shape, double x, double y) => shape(new Dual(x, 1), new Dual(y, 0, 1));

    private (double Xx, double Xy, double Yy) Diffusion(double x, double y)
    {
        double size = _diffusion * Math.Exp(_diffusionSlope * (x - (y * y))), angle = _tilt + (_twist * (x + y));
        return (
            size * (1 + (_anisotropy * Math.Cos(angle))),
            size * _anisotropy * Math.Sin(angle),
            size * (1 - (_anisotropy * Math.Cos(angle))));
    }

    private double Weight(int term, double x, double y) => Math.Exp(_weightSlopes[term] * (x + (term * y))) / (1 + term);

    private Equation Equation()
    {
        double area = units.Length * units.Length;
        TimeTerm[] terms =
            [.. orders.Select((order, j) => new TimeTerm(order, units.Steady(Math.Pow(units.Time, order), (x, y) => Weight(j, x, y))))];
        var known = new ConcurrentDictionary<(double, double), double[]>();
        var source = units.Varying(units.Amplitude, t =>
        {
            double[] rates = [.. _modes.SelectMany(mode => orders.Append(0).Select(order => mode.History.Derivative(order, t)))];
            return (x, y, _, _) =>
            {
                double[] factors = known.GetOrAdd((x, y), SourceFactors);
                double sum = 0;
                for (int k = 0; k < rates.Length; k++)
                    sum += rates[k] * factors[k];
                return sum;
            };
        });
        return new Equation(terms, default)
        {
            Uxx = units.Steady(area, (x, y) => Diffusion(x, y).Xx),
            Uxy = units.Steady(2 * area, (x, y) => Diffusion(x, y).Xy),
            Uyy = units.Steady(area, (x, y) => Diffusion(x, y).Yy),
            Ux = Field.Constant(_diffusion * _driftX * units.Length),
            Uy = units.Steady(_diffusion * _driftY * units.Length, (x, _) => x),
            U = Field.Constant(_reaction),
            Source = WithTriggers(source, Dependence.Space | Dependence.Time),
        };
    }

    /// <summary>For each mode, what multiplies each of its time derivatives in the source, and then what multiplies its history.</summary>
    private double[] SourceFactors((double X, double Y) place)
    {
        var (x, y) = place;
        var (xx, xy, yy) = Diffusion(x, y);
        double Space(Dual u) =>
            (xx * u.Xx) + (2 * xy * u.Xy) + (yy * u.Yy) + (_diffusion * ((_driftX * u.X) + (_driftY * x * u.Y))) + (_reaction * u.Value);
        return
        [
            .. _modes.Select(mode => At(mode.Shape, x, y))
            .SelectMany(u => orders.Select((_, j) => Weight(j, x, y) * u.Value).Append(-Space(u))),
        ];
    }

    private Field WithTriggers(Field field, Dependence dependence) => new(field.Evaluate, dependence, [.. Triggers]);

    private InitialCondition Start(int derivative, Func<History, double> amplitude) => new(
        derivative,
        WithTriggers(
            units.Steady(units.Amplitude, (x, y) => _modes.Sum(mode => amplitude(mode.History) * mode.Shape(x, y).Value)),
            Dependence.Space),
        default);

    private BoundaryCondition Condition(BoundaryKind kind, bool isHomogeneous)
    {
        double ofValue = kind switch { BoundaryKind.Dirichlet => 1, BoundaryKind.Robin => random.LogBetween(0.05, 20), _ => 0 };
        (double X, double Y) Direction(double x, double y, double nx, double ny) => kind switch
        {
            BoundaryKind.Dirichlet => (0, 0),
            BoundaryKind.Conormal => Diffusion(x, y) is var a ? ((a.Xx * nx) + (a.Xy * ny), (a.Xy * nx) + (a.Yy * ny)) : default,
            _ => (nx, ny),
        };
        var data = isHomogeneous ? Field.Zero : units.Varying(units.Amplitude, t =>
        {
            double[] amplitudes = [.. _modes.Select(mode => mode.History.Derivative(0, t))];
            return (x, y, nx, ny) =>
            {
                var u = _modes.Select((mode, m) => amplitudes[m] * At(mode.Shape, x, y)).Aggregate((a, b) => a + b);
                var (dx, dy) = Direction(x, y, nx, ny);
                return (ofValue * u.Value) + (dx * u.X) + (dy * u.Y);
            };
        });
        return new BoundaryCondition(WithTriggers(data, Dependence.Space | Dependence.Time), default)
        {
            U = Field.Constant(ofValue),
            Ux = units.Varying(units.Length, _ => (x, y, nx, ny) => Direction(x, y, nx, ny).X, Dependence.Space),
            Uy = units.Varying(units.Length, _ => (x, y, nx, ny) => Direction(x, y, nx, ny).Y, Dependence.Space),
        };
    }
}
