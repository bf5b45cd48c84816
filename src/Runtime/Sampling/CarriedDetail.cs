using System.Numerics;
using FracBem.Features;
using FracBem.Modeling;

namespace FracBem.Sampling;

/// <summary>A narrow part of the data that drift carries off before it has spread. The first cells follow only its start.</summary>
/// <param name="Place">Where it starts, in the frame.</param>
/// <param name="Area">About what it covers at the first report.</param>
internal readonly record struct CarriedDetail(Complex Place, double Area)
{
    /// <summary>A detail is about this many of its steps wide, and counts as carried off once it has gone the second many widths.</summary>
    private const double StepsInWidth = 4, Widths = 10;

    private const double WidthsAhead = 3;

    private const int MostDetails = 200;

    /// <summary>The one of least area; null if there is none.</summary>
    public static CarriedDetail? Finest(Problem problem, ModelFeatures features)
    {
        var (region, details, firstTime) = (features.Region, features.Found.Details, features.Significance.FirstTime);
        CarriedDetail? Of(Detail detail)
        {
            var (place, whole) = (detail.Box.Centre, region.Bounds);
            var equation = new LocalEquation(problem, region.Frame, region.Frame.ToModel(place));
            double Width(double step, Complex axis, double most) => Math.Min(most, double.MaxNumber(
                StepsInWidth * step, Math.Sqrt(4 * Math.PI * equation.DiffusionAlong(axis) / equation.RateWithin(firstTime))));
            double across = Width(detail.StepX, Complex.One, whole.Width), up = Width(detail.StepY, Complex.ImaginaryOne, whole.Height);
            double Travel(LocalEquation at) =>
                double.Hypot(Drift(at).Real / across, Drift(at).Imaginary / up) / at.RateWithin(problem.EndTime);
            if (!(Travel(equation) > Widths))
                return null;

            // The slope of a diffusivity looks like drift, but only within the detail itself.
            var ahead = place + (WidthsAhead / Travel(equation) / equation.RateWithin(problem.EndTime) * Drift(equation));
            bool goesOn = region.IsInside(ahead) && Travel(new(problem, region.Frame, region.Frame.ToModel(ahead))) > WidthsAhead;
            return goesOn ? new(place, across * up) : null;
        }

        return details.Where(detail => region.IsInside(detail.Box.Centre)).OrderBy(detail => detail.StepX * detail.StepY)
            .Take(MostDetails).Select(Of).Where(carried => carried is not null).MinBy(carried => carried!.Value.Area);
    }

    private static Complex Drift(LocalEquation at) => new(at.SpeedAlong(Complex.One), at.SpeedAlong(Complex.ImaginaryOne));
}
