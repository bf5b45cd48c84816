using FracBem.Checking;
using FracBem.Modeling;

namespace FracBem.Dsl.Tests.Support;

/// <summary>Evaluates the forms of a compiled equation on a state: u and its five derivatives.</summary>
internal static class FluxForms
{
    public static Equation Checked(string statements)
    {
        var (problem, diagnostics) = ProblemChecker.Check(Built.Problem(statements));
        Assert.True(problem is not null, string.Join('\n', diagnostics));
        return problem.Problem.Equation;
    }

    public static double At(this FirstOrderForm form, double x, double y, double t, double[] state) =>
        Sum([form.U, form.Ux, form.Uy], form.Source, form.Varying, x, y, t, state);

    public static double RightAt(this Equation e, double x, double y, double t, double[] state) =>
        Sum([e.U, e.Ux, e.Uy, e.Uxx, e.Uxy, e.Uyy], e.Source, e.Varying, x, y, t, state);

    private static double Sum(Field[] coefficients, Field source, VaryingTerms? varying, double x, double y, double t, double[] state)
    {
        static Jet Over(Span<double> s) => new(s[..1], s[1..2], s[2..3], s[3..4], s[4..5], s[5..]);
        double[] value = [0];
        varying?.Kernel(new Points([x], [y]), t, Over(state), value, Over(new double[6]));
        return coefficients.Zip(state, (field, part) => field.At(x, y, t) * part).Sum() + source.At(x, y, t) + value[0];
    }
}
