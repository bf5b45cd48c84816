using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Features.Effects;

/// <summary>Roughly how far a unit of source moves u. Multiplying the equation by any factor divides this by it.</summary>
internal sealed class Response(Problem problem, Region region)
{
    private const int Places = 40;

    private readonly Equation _equation = problem.Equation;

    /// <summary>The domain's, in the model's units.</summary>
    public double Area { get; } = region.Area * region.Frame.Determinant;

    /// <summary>
    /// How fast diffusion carries off what a place is given, per unit of diffusivity: to a rim that holds u, or else into the rest of
    /// the domain, until that fills up.
    /// </summary>
    private double Drain => field > 0 ? field : field = problem.Conditions.Any(Holds)
        ? 1 / Area
        : double.MinNumber(1 / Area, region.Cover(Places).Average(at => Inertia(at, problem.EndTime) / Diffusivity(at)));

    /// <summary>Whether a condition gives u itself.</summary>
    public static bool Holds(BoundaryCondition condition) => condition is { Un.IsZero: true, Ux.IsZero: true, Uy.IsZero: true };

    public double Diffusivity(Point at) => Math.Abs(_equation.Uxx.At(at.X, at.Y, 0) + _equation.Uyy.At(at.X, at.Y, 0));

    /// <summary>The source that raises u by 1 in a given time, where nothing else acts.</summary>
    public double Inertia(Point at, double duration) =>
        _equation.TimeTerms.Sum(term => Math.Abs(term.Weight.At(at.X, at.Y, 0)) * Math.Pow(duration, -term.Order));

    /// <summary>To a source around a place that acts for a while.</summary>
    public double After(Point at, double duration) => 1 / (Inertia(at, duration) + (Drain * Diffusivity(at)));

    /// <summary>How much the reaction at the initial state could amplify a disturbance, were diffusion to take none of it.</summary>
    public double Growth()
    {
        const int Times = 8;
        const double Nudge = 1e-6, Most = 50;
        if (_equation is { U.IsZero: true, Varying: null })
            return 1;
        var terms = new Tape(_equation.Varying?.Formula ?? 0);
        var places = region.Cover(Places);
        double step = Nudge * (places.Max(at => Math.Abs(problem.Initial[0].Value.At(at.X, at.Y, 0))) is > 0 and var size ? size : 1);
        double Exponent(Point at, double t)
        {
            double start = problem.Initial[0].Value.At(at.X, at.Y, 0);
            double rate = _equation.U.At(at.X, at.Y, 0)
                + (terms.Change([at.X, at.Y, 1, 0, t, start, 0, 0, 0, 0, 0], Tape.UnknownIndex, step) / step);
            double Frequency(TimeTerm term) => Math.Pow(rate / Math.Abs(term.Weight.At(at.X, at.Y, 0)), 1 / term.Order);
            return rate > 0 ? problem.EndTime * _equation.TimeTerms.Min(Frequency) : 0;
        }

        var times = Enumerable.Range(0, Times).Select(k => problem.EndTime * (k + 0.4) / Times);
        return Math.Exp(Math.Min(places.Max(at => times.Max(t => Exponent(at, t))), Most));
    }

    /// <summary>To one that is confined to a given size in the frame, at the source itself.</summary>
    public double Within(Point at, double duration, double size) =>
        1 / (Inertia(at, duration) + (Diffusivity(at) / (size * size * region.Frame.Determinant)));
}
