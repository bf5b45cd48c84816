using FracBem.CompilerServices;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Sums and negatives of compiled formulas.</summary>
internal static class FieldAlgebra
{
    public static Field Sum(Field[] fields) => fields is [var only] ? only : Derived(fields, 1, (in points, t, values) =>
    {
        values.Clear();
        double[] part = new double[values.Length];
        foreach (var field in fields)
        {
            field.Evaluate(points, t, part);
            for (int i = 0; i < part.Length; i++)
                values[i] += part[i];
        }
    });

    public static Equation Negate(Equation equation) => equation with
    {
        TimeTerms = [.. equation.TimeTerms.Select(term => term with { Weight = Negate(term.Weight) })],
        Uxx = Negate(equation.Uxx),
        Uxy = Negate(equation.Uxy),
        Uyy = Negate(equation.Uyy),
        Ux = Negate(equation.Ux),
        Uy = Negate(equation.Uy),
        U = Negate(equation.U),
        Source = Negate(equation.Source),
        Varying = Negate(equation.Varying),
        Flux = equation.Flux is { } flux ? NegateRight(flux) : null,
    };

    public static FluxForm NegateRight(FluxForm flux) =>
        flux with { FluxX = Negate(flux.FluxX), FluxY = Negate(flux.FluxY), Rest = Negate(flux.Rest) };

    public static Field Negate(Field field) => field.IsZero ? field : Derived([field], -1, (in points, t, values) =>
    {
        field.Evaluate(points, t, values);
        Negate(values, values.Length);
    });

    private static FirstOrderForm Negate(FirstOrderForm form) => new()
    {
        U = Negate(form.U),
        Ux = Negate(form.Ux),
        Uy = Negate(form.Uy),
        Source = Negate(form.Source),
        Varying = Negate(form.Varying),
    };

    private static VaryingTerms? Negate(VaryingTerms? terms) =>
        terms is null ? null : terms with { Kernel = Negate(terms.Kernel), Formula = Negate(terms.Formula) };

    private static VaryingKernel Negate(VaryingKernel kernel) => (in points, t, in state, values, in partials) =>
    {
        kernel(points, t, state, values, partials);
        int count = points.X.Length;
        Negate(values, count);
        Negate(partials.U, count);
        Negate(partials.Ux, count);
        Negate(partials.Uy, count);
        Negate(partials.Uxx, count);
        Negate(partials.Uxy, count);
        Negate(partials.Uyy, count);
    };

    private static Term? Negate(Term? formula) => formula is null ? null : -formula;

    private static void Negate(Span<double> values, int count)
    {
        foreach (ref double value in values[..count])
            value = -value;
    }

    private static Field Derived(Field[] parts, int sign, FieldKernel kernel) => new(
        kernel,
        (parts.Any(part => part.VariesInSpace) ? Dependence.Space : 0) | (parts.Any(part => part.VariesInTime) ? Dependence.Time : 0),
        [.. parts.SelectMany(part => part.Triggers)])
    {
        Formula = parts.Any(part => part.Formula is null) ? null : sign * parts.Select(part => part.Formula!).Aggregate((a, b) => a + b),
    };
}
