using System.Numerics;
using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Features.Effects;

/// <summary>How small a part of the data must be before it cannot move the reported values.</summary>
internal sealed class Significance
{
    /// <summary>A formula whose detail is very costly to follow may lose this many times what is negligible.</summary>
    public const double Lenience = 64;

    /// <summary>With this share of a formula lost, no tolerance is met and no estimate given.</summary>
    public const double Hopeless = 0.03;

    /// <summary>The share of the tolerance that each formula may lose.</summary>
    private const double Share = 1e-3;

    /// <summary>Detail below this part of a formula is its rounding.</summary>
    private const double Faintest = 1e-14;

    /// <summary>Stands in for the spread where there is no linear diffusion.</summary>
    private const double LeastSpread = 1e-6;

    /// <summary>Above this order a narrow pulse keeps much of its height as it travels.</summary>
    public const double WaveOrder = 1.5;

    /// <summary>More reported points than this are taken to be everywhere.</summary>
    private const int MostPoints = 400;

    private readonly Problem _problem;
    private readonly Region _region;
    private readonly double[] _reportTimes;
    private readonly Complex[]? _reportPoints;

    /// <summary>The share of the domain over which a point's effect has spread by the first report.</summary>
    private readonly double _spread;

    public Significance(Problem problem, Region region, IReadOnlyList<Sample> reported, double tolerance)
    {
        (_problem, _region, Response) = (problem, region, new(problem, region));
        _reportTimes = [.. reported.Select(sample => sample.T).Where(t => t > 0).Append(problem.EndTime).Distinct().Order()];
        var points = reported.Select(sample => new Point(sample.X, sample.Y)).Distinct().Take(MostPoints + 1).ToList();
        points.AddRange(problem.Exact is null ? [] : region.Cover(Region.CoverCount));

        // Drift and waves may bring any place's effect to a reported point, and a wave does not thin it out as diffusion does.
        var equation = problem.Equation;
        double order = equation.TimeTerms.Max(term => term.Order);
        bool isCarried = order > 1 || !equation.Ux.IsZero || !equation.Uy.IsZero
            || equation.Varying?.Reads.Any(quantity => quantity is Quantity.Ux or Quantity.Uy) == true;
        _reportPoints = points.Count > MostPoints || isCarried ? null : [.. points.Select(region.Frame.ToFrame)];
        double spread = region.Cover(6).Min(at => Response.Diffusivity(at) / Response.Inertia(at, FirstTime)) / Response.Area;
        Negligible = Math.Max(Share * tolerance / problem.Leverage, 1e-16);
        Growth = Effects.Growth.Of(problem, region);
        NegligibleInShape = Math.Min(Negligible, Math.Max(Negligible / Growth, Faintest));
        _spread = spread > LeastSpread && order <= WaveOrder ? Math.Min(spread, 1) : LeastSpread;
    }

    public Response Response { get; }

    /// <summary>Relative to a formula's mean magnitude.</summary>
    public double Negligible { get; }

    /// <inheritdoc cref="Effects.Growth"/>
    public double Growth { get; }

    /// <summary>The same for detail, which may seed a growth that the rest of its formula does not.</summary>
    public double NegligibleInShape { get; }

    /// <summary>
    /// The same for a signal. One that multiplies u may be huge for a while and hold a pulse that matters all the same, and following
    /// signals down to rounding costs little.
    /// </summary>
    public double NegligibleInSignal => _problem.Equation.Varying is null ? NegligibleInShape : Math.Min(Negligible, Faintest);

    public double FirstTime => _reportTimes[0];

    /// <summary>Data may be infinite at t = 0, so boxes start here.</summary>
    public double Earliest => 1e-30 * FirstTime;

    /// <summary>The effect of data at a place, beside that of as much data spread over the domain.</summary>
    public double Weight(Complex place, double radius)
    {
        double distance = _reportPoints is null ? 0 : Math.Max(0, _reportPoints.Min(point => (point - place).Magnitude) - radius);
        return 1 / Math.Clamp(distance * distance / _region.Area, _spread, 1);
    }

    /// <summary>Whether a place is on or beyond a part of the rim where u is given, so that the equation there moves nothing.</summary>
    public bool IsOnDirichletRim(Complex place) =>
        ToDirichletRim(place) is var distance && (distance < 1e-9 || (double.IsFinite(distance) && !_region.IsInside(place)));

    /// <summary>The effect of data that acts for an interval, beside that of the same data acting throughout.</summary>
    public double Weight(Interval times) => Math.Min(1, times.Width / (NextReport(times.Low) - times.Low));

    /// <summary>How far a unit of source on a patch of a given size, for an interval, moves the reported values.</summary>
    /// <param name="at">A point at which it acts.</param>
    /// <param name="size">The patch's, in the frame.</param>
    /// <param name="depth">How much further it may reach from the rim than the point is.</param>
    /// <param name="times">The interval.</param>
    public double Effect(Point at, double size, double depth, Interval times)
    {
        var place = _region.Frame.ToFrame(at);
        double Left(double time) => Math.Max(time - times.Low, times.Width) is var age ? times.Width / age * Response.After(at, age) : 0;
        double share = Math.Min(1, size * size / _region.Area * Weight(place, size));
        return share * Math.Min(1, (ToDirichletRim(place) + depth) / size) * Math.Max(Left(NextReport(times.Low)), Left(_problem.EndTime));
    }

    /// <summary>Infinite if u is not given on the nearest part of the rim.</summary>
    private double ToDirichletRim(Complex place)
    {
        var (loop, edge, _, distance) = _region.Nearest(place);
        return Response.Holds(_problem.Conditions[_region.Loops[loop].Edges[edge].Condition]) ? distance : double.PositiveInfinity;
    }

    private double NextReport(double time) =>
        Array.BinarySearch(_reportTimes, time) is var next ? _reportTimes[Math.Min(next < 0 ? ~next : next, _reportTimes.Length - 1)] : 0;
}
