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

    /// <summary>To one that is confined to a given size in the frame, at the source itself.</summary>
    public double Within(Point at, double duration, double size) =>
        1 / (Inertia(at, duration) + (Diffusivity(at) / (size * size * region.Frame.Determinant)));
}
