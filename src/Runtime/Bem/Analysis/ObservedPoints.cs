using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Elements;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Bem.Analysis;

/// <summary>The control points at which u is not given outright, in the working frame. Errors count by their effect on these.</summary>
internal sealed class ObservedPoints
{
    private const int MostReported = 120, Sentinels = ControlPoints.SentinelCount;
    private readonly Complex[] _sensitive;

    public ObservedPoints(Problem problem, DomainAnalysis domain, ControlPoints controls)
    {
        var region = domain.Region;
        var free = controls.Reported.Select(region.Clamp).Where(point => DirichletPoints.On(problem, region, point) is null).ToList();
        _sensitive = [.. free.Concat(controls.Cover).Select(region.Frame.ToFrame)];
        var peaks = domain.Features.Select(feature => feature.Position).Where(region.IsInside).ToList();
        Complex[] observed =
        [
            .. free.Spread(MostReported).Concat(controls.Cover.Spread(2 * Sentinels)).Select(region.Frame.ToFrame),
            .. peaks.Spread(Sentinels),
        ];
        Observer = PointOperator.Of(Quantity.U, region.Frame, [.. observed.Select(z => z.Real)], [.. observed.Select(z => z.Imaginary)]);
        FirstTime = controls.Times[0];
    }

    /// <summary>u at the points by which the time solver judges its error.</summary>
    public PointOperator Observer { get; }

    /// <summary>The earliest time at which the tolerance must hold.</summary>
    public double FirstTime { get; }

    /// <summary>The distance in the frame to the nearest of the points.</summary>
    public double Distance(Complex z)
    {
        double least = double.MaxValue;
        foreach (var point in _sensitive)
        {
            least = Math.Min(
                least,
                ((point.Real - z.Real) * (point.Real - z.Real)) + ((point.Imaginary - z.Imaginary) * (point.Imaginary - z.Imaginary)));
        }

        return Math.Sqrt(least);
    }
}
