using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Diagnostics;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Finds the delta functions that an equation cannot cancel. The compiler marks them, but does not know the domain.</summary>
internal static class JumpCheck
{
    /// <summary>The share of a flux below which its jump is put down to the normal's rounding.</summary>
    private const double Mismatch = 1e-5;

    /// <summary>The same for a value that nearly vanishes on the curve, as a share of its size elsewhere.</summary>
    private const double Noise = 1e-10;

    /// <summary>A continuous formula changes across a curve by less than this many times its change beside it, even at a root.</summary>
    private const double Steepness = 10;

    public static void Run(Problem problem, SampleSet inside, double[] times, Findings findings)
    {
        if (problem.Equation is not { Flux: { } flux, Span: var span })
            return;
        if (ImpulseIn(flux.FluxX.Triggers.Concat(flux.FluxY.Triggers), inside.Region) is { } tear)
        {
            findings.Error(Codes.SolutionJumps, span,
                $"The equation differentiates a jump twice, near {tear}, so `u` itself would jump there. "
                + "Make the continuous quantity the unknown, or write the diffusion as `div(k * grad(u))`.");
        }
        else if (ImpulseIn(flux.Rest.Triggers, inside.Region) is { } stray)
        {
            findings.Error(Codes.MeaninglessJump, span,
                $"The equation has no meaning near {stray}: it differentiates a jump there, and the delta function that results is not "
                + "part of a divergence. Write the whole flux under one `div`, as in `div(k * grad(u))`.");
        }
        else if (flux.IsManufactured && problem.Exact is { } exact)
        {
            var switches = Formulas(flux.FluxX).Concat(Formulas(flux.FluxY)).OfType<Term>().SelectMany(part => new Tape(part).Switches);
            CurveSample[] samples = [.. Samples(Impulses(problem.Equation.Source.Triggers).Concat(switches), inside.Region)];
            CheckExact(flux, exact, samples, inside, [times[2], times[^1]], findings);
        }
    }

    private static string? ImpulseIn(IEnumerable<Trigger> triggers, Region region) =>
        Samples(Impulses(triggers), region).Select(sample => region.Frame.Describe(sample.Place)).FirstOrDefault();

    private static IEnumerable<Term> Impulses(IEnumerable<Trigger> triggers) =>
        triggers.Where(trigger => trigger.Kind == TriggerKind.Impulse).Select(trigger => trigger.Argument.Formula).OfType<Term>();

    private static IEnumerable<CurveSample> Samples(IEnumerable<Term> arguments, Region region) => arguments
        .Where(argument => argument.Has(Variables.Space) && !argument.Has(Variables.Time | Variables.Unknown))
        .DistinctBy(argument => new Tape(argument).Signature)
        .SelectMany(argument => new CurveSamples(argument, region).Find());

    private static void CheckExact(
        FluxForm flux, ExactSolution exact, CurveSample[] samples, SampleSet inside, double[] times, Findings findings)
    {
        var frame = inside.Region.Frame;
        Complex Gradient(Point p, double t) => new(exact.Ux.At(p.X, p.Y, t), exact.Uy.At(p.X, p.Y, t));
        Complex Flux(Point p, double t) => new(Value(flux.FluxX, exact, p, t), Value(flux.FluxY, exact, p, t));

        foreach (double t in samples.Length > 0 ? times : [])
        {
            string? JumpOf(Func<Point, double, Complex> quantity, bool isVector) =>
                Jump(z => quantity(frame.ToModel(z), t), isVector, samples, inside);
            string? fault = JumpOf((p, time) => exact.U.At(p.X, p.Y, time), isVector: false) is { } gap ? $"`exact` jumps {gap}"
                : JumpOf(flux.KeepsGradient ? Gradient : Flux, isVector: true) is { } kink ? $"The flux of `exact` jumps {kink}"
                : null;
            if (fault is null)
                continue;
            findings.Error(Codes.ExactJumps, exact.Span,
                $"{fault} when t = {MessageText.Number(t, 4)}, so no source can be manufactured for it. "
                + "Choose one that is continuous, and whose flux across each jump is too.");
            return;
        }
    }

    /// <summary>Describes the first jump of a number, or of a vector's part across the curve.</summary>
    private static string? Jump(Func<Complex, Complex> quantity, bool isVector, CurveSample[] samples, SampleSet inside)
    {
        double typical = inside.Places.Select(z => quantity(z).Magnitude).Where(double.IsFinite).DefaultIfEmpty().Max();
        foreach (var (z, step) in samples)
        {
            var normal = isVector ? inside.Region.Frame.VectorToModel(step) : 1;
            double Across(Complex value) => (value * Complex.Conjugate(normal)).Real / normal.Magnitude;
            Complex before = quantity(z - step), after = quantity(z + step);
            double beside = Math.Abs(Across(before - quantity(z - (3 * step)))) + Math.Abs(Across(after - quantity(z + (3 * step))));
            double allowed = (Steepness * beside) + (Mismatch * Math.Max(before.Magnitude, after.Magnitude)) + (Noise * typical);
            if (Math.Abs(Across(after - before)) > allowed)
                return $"by {MessageText.Number(Math.Abs(Across(after - before)), 4)} at {inside.Region.Frame.Describe(z)}";
        }

        return null;
    }

    private static Term?[] Formulas(FirstOrderForm form) =>
        [form.U.Formula, form.Ux.Formula, form.Uy.Formula, form.Source.Formula, form.Varying?.Formula];

    private static double Value(FirstOrderForm form, ExactSolution exact, Point p, double t)
    {
        double At(Field field) => field.At(p.X, p.Y, t);
        double u = At(exact.U), ux = At(exact.Ux), uy = At(exact.Uy);
        double varying = form.Varying?.Formula is { } terms ? new Tape(terms).At([p.X, p.Y, 1, 0, t, u, ux, uy]) : 0;
        return (At(form.U) * u) + (At(form.Ux) * ux) + (At(form.Uy) * uy) + At(form.Source) + varying;
    }
}
