using FracBem.Bounds;
using FracBem.Checking;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Features.Effects;

/// <summary>
/// Takes a steep factor off the whole equation. It does not change u, but where it is small it drowns the equation in the errors made
/// where it is large.
/// </summary>
internal static class CommonFactor
{
    /// <summary>A factor that varies less than this does little harm, and may be what keeps the equation symmetric.</summary>
    private const double Steep = 1e3;

    private const int Places = 60;

    /// <summary>The equation over its leading weight, if that is smooth and positive, and the diffusion is far more even for it.</summary>
    public static CheckedProblem DividedOut(CheckedProblem ready, CancellationToken cancellation)
    {
        var equation = ready.Problem.Equation;
        if (equation.TimeTerms[0].Weight is not { VariesInSpace: true, Formula: { HasSwitch: false } formula } weight)
            return ready;
        var (response, chart) = (new Response(ready.Problem, ready.Region), new DomainChart(ready.Region));
        double Contrast(Func<Point, double> size) => ready.Region.Cover(Places).Max(size) / ready.Region.Cover(Places).Min(size);
        bool isCommon = Contrast(response.Diffusivity) > Steep * Contrast(at => response.Diffusivity(at) / weight.At(at.X, at.Y, 0));
        return isCommon && new Subdivision(formula, chart, cancellation).Enclose(chart.Roots[0]).Range.Low > 0
            ? ready with { Problem = ready.Problem with { Equation = Over(equation, weight) } }
            : ready;
    }

    private static Equation Over(Equation equation, Field factor) =>
        new([.. equation.TimeTerms.Select(term => term with { Weight = Over(term.Weight, factor) })], equation.Span)
        {
            Uxx = Over(equation.Uxx, factor),
            Uxy = Over(equation.Uxy, factor),
            Uyy = Over(equation.Uyy, factor),
            Ux = Over(equation.Ux, factor),
            Uy = Over(equation.Uy, factor),
            U = Over(equation.U, factor),
            Source = Over(equation.Source, factor),
            Varying = Over(equation.Varying, factor),
            Flux = equation.Flux is { } flux ? flux with { Scale = Over(flux.Scale, Over(Field.Constant(1), factor)) } : null,
        };

    private static Field Over(Field field, Field factor)
    {
        void Kernel(in Points points, double t, Span<double> values)
        {
            field.Evaluate(points, t, values);
            using var inverse = Inverse(factor, points);
            Scale(values, inverse);
        }

        var dependence = Dependence.Space | (field.VariesInTime ? Dependence.Time : 0);
        return field.IsZero ? field
            : field == factor ? Field.Constant(1)
            : new(Kernel, dependence, [.. field.Triggers]) { Formula = field.Formula! / factor.Formula! };
    }

    private static VaryingTerms? Over(VaryingTerms? terms, Field factor)
    {
        void Kernel(in Points points, double t, in Jet state, Span<double> values, in Jet partials)
        {
            terms.Kernel(points, t, state, values, partials);
            using var inverse = Inverse(factor, points);
            Scale(values, inverse);
            Scale(partials.U, inverse);
            Scale(partials.Ux, inverse);
            Scale(partials.Uy, inverse);
            Scale(partials.Uxx, inverse);
            Scale(partials.Uxy, inverse);
            Scale(partials.Uyy, inverse);
        }

        return terms is null ? null : terms with { Kernel = Kernel, Formula = terms.Formula! / factor.Formula! };
    }

    private static Scratch Inverse(Field factor, in Points points)
    {
        var inverse = Scratch.Rent(points.X.Length, 1);
        factor.Evaluate(points, 0, inverse.Matrix.Column(0));
        foreach (ref double value in inverse.Matrix.Column(0))
            value = 1 / value;
        return inverse;
    }

    private static void Scale(Span<double> values, Scratch by) =>
        Vectors.Multiply(by.Matrix.Column(0), values[..by.Matrix.Rows], values[..by.Matrix.Rows]);
}
