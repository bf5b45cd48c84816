using FracBem.CompilerServices;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Features;

/// <summary>The jumps that an equation differentiates. Only a weak form on cells that fit them gives them their meaning.</summary>
internal static class Impulses
{
    /// <summary>Whether one lies inside the domain.</summary>
    public static bool Enter(Problem problem, Region region, CancellationToken cancellation)
    {
        var equation = problem.Equation;
        Field[] fields =
        [
            equation.Source, equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy,
            .. equation.TimeTerms.Select(term => term.Weight), .. problem.Initial.Select(start => start.Value),
        ];
        return fields.SelectMany(field => field.Triggers).Concat(equation.Varying?.Triggers ?? [])
            .Where(trigger => trigger.Kind == TriggerKind.Impulse).Select(impulse => impulse.Argument.Formula).OfType<Term>().Distinct()
            .Any(argument => argument.Has(Variables.Space) && new SwitchCurve(argument, region, cancellation).Enters());
    }
}
