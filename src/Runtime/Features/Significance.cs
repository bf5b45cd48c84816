using System.Numerics;
using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Features;

/// <summary>How small a part of the data must be before it cannot move the reported values.</summary>
internal sealed class Significance
{
    /// <summary>The share of the tolerance that each formula may lose.</summary>
    private const double Share = 1e-3;

    /// <summary>Stands in for the spread where there is no linear diffusion.</summary>
    private const double LeastSpread = 1e-6;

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
        var equation = problem.Equation;
        (_problem, _region) = (problem, region);
        _reportTimes = [.. reported.Select(sample => sample.T).Where(t => t > 0).Append(problem.EndTime).Distinct().Order()];
        var points = reported.Select(sample => new Point(sample.X, sample.Y)).Distinct().Take(MostPoints + 1).ToList();
        points.AddRange(problem.Exact is null ? [] : region.Cover(Region.CoverCount));
        _reportPoints = points.Count > MostPoints ? null : [.. points.Select(region.Frame.ToFrame)];
        double SquareOfDiffusionLength(Point at) => Math.Abs(equation.Uxx.At(at.X, at.Y, 0) + equation.Uyy.At(at.X, at.Y, 0))
            / equation.TimeTerms.Sum(term => Math.Abs(term.Weight.At(at.X, at.Y, 0)) * Math.Pow(FirstTime, -term.Order));
        double spread = region.Cover(6).Min(SquareOfDiffusionLength) / (region.Area * region.Frame.Determinant);
        Leverage = Math.Max(1, Share * ContrastOfReaction());
        (Negligible, _spread) = (Math.Max(Share * tolerance / Leverage, 1e-16), spread > LeastSpread ? Math.Min(spread, 1) : LeastSpread);
    }

    /// <summary>Relative to a formula's mean magnitude.</summary>
    public double Negligible { get; }

    /// <summary>
    /// The same for a signal. One that multiplies u may be huge for a while and hold a pulse that matters all the same, and following
    /// signals down to rounding costs little.
    /// </summary>
    public double NegligibleInSignal => _problem.Equation.Varying is null ? Negligible : Math.Min(Negligible, 1e-14);

    /// <summary>
    /// How much more than its share a small part of a formula may move u. It exceeds 1 beside a penalty such as 1e9 step(1 - t) (1 - u),
    /// whose size says nothing of the size of u.
    /// </summary>
    public double Leverage { get; }

    public double FirstTime => _reportTimes[0];

    /// <summary>The effect of data at a place, beside that of as much data spread over the domain.</summary>
    public double Weight(Complex place, double radius)
    {
        double distance = _reportPoints is null ? 0 : Math.Max(0, _reportPoints.Min(point => (point - place).Magnitude) - radius);
        return 1 / Math.Clamp(distance * distance / _region.Area, _spread, 1);
    }

    /// <summary>Whether a place is on or beyond a part of the rim where u is given, so that the equation there moves nothing.</summary>
    public bool IsOnDirichletRim(Complex place)
    {
        var (loop, edge, _, distance) = _region.Nearest(place);
        var condition = _problem.Conditions[_region.Loops[loop].Edges[edge].Condition];
        return condition is { Un.IsZero: true, Ux.IsZero: true, Uy.IsZero: true } && (distance < 1e-9 || !_region.IsInside(place));
    }

    /// <summary>The effect of data that acts for an interval, beside that of the same data acting throughout.</summary>
    public double Weight(Interval times)
    {
        int next = Array.BinarySearch(_reportTimes, times.Low);
        return Math.Min(1, times.Width / (_reportTimes[Math.Min(next < 0 ? ~next : next, _reportTimes.Length - 1)] - times.Low));
    }

    private double ContrastOfReaction()
    {
        const int Places = 40, Times = 24;
        var equation = _problem.Equation;
        var varying = equation.Varying is { Formula: { } formula } ? new Tape(formula) : null;
        double Rate(Point at, double t)
        {
            double Terms(double u) => varying?.At([at.X, at.Y, 1, 0, t, u, 0, 0, 0, 0, 0]) ?? 0;
            double start = _problem.Initial[0].Value.At(at.X, at.Y, 0), step = 1e-3 * (start == 0 ? 1 : start);
            return (Math.Abs(equation.U.At(at.X, at.Y, t)) + Math.Abs((Terms(start + step) - Terms(start)) / step))
                / equation.TimeTerms.Sum(term => Math.Abs(term.Weight.At(at.X, at.Y, 0)) * Math.Pow(_problem.EndTime, -term.Order));
        }

        double[] times = [.. Enumerable.Range(0, Times).Select(k => _problem.EndTime * (k + 0.4) / Times)];
        double[] rates =
            [.. _region.Cover(Places).SelectMany(at => times.Select(t => Rate(at, t))).Where(double.IsFinite).DefaultIfEmpty()];
        return rates.Max() / (1 + rates.Min());
    }
}
