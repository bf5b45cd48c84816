using FracBem.Modeling;
using MathNet.Numerics;

namespace FracBem.Dsl.Tests.Symbolics;

public class EquationTests
{
    private const double X = 0.3, Y = 0.8, T = 0.6;

    [Theory]
    [InlineData("2*u_t + x * D[0.5](u) = (1 + x^2) * (u_xx + u_yy) + 2*x*u_x + y*u_xy - 3*u + sin(t)")]
    [InlineData("div((1 + x^2) * grad(u)) + dx(y * u_y) + sin(t) = 3*u + D[0.5](x*u + y) + dt(2*u)")]
    [InlineData("0 = (u_t + u + u/2) * 2 - (div(((1 + x^2) * u_x + y*u_y, (1 + x*x) * u_y)) - D[1/2](u) * x) - dt(-cos(t))")]
    [InlineData(
        "(1 + t) * (D[1](u) + u_t + x * D[0.5](u)) = if(x < 1, 1, 0) * (1 + t) * (div((1 + x^2) * grad(u)) + y*u_yx - 3*u + sin(t))")]
    public void Any_arrangement_gives_the_same_equation(string text)
    {
        var equation = Built.Problem("equation " + text).Equation;
        double[] state = [0.7, -0.2, 1.3, 0.4, -0.9, 2.1];
        double Weight(double order) => equation.TimeTerms.Single(term => term.Order == order).Weight.At(X, Y, T);
        Field[] coefficients = [equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy];
        double right = coefficients.Zip(state, (field, value) => field.At(X, Y, T) * value).Sum() + equation.Source.At(X, Y, T)
            + (equation.Varying is { } varying ? Evaluate(varying, state).Value : 0);

        double expected = ((1 + (X * X)) * (state[3] + state[5])) + (2 * X * state[1]) + (Y * state[4]) - (3 * state[0]) + Math.Sin(T);
        Numerically.Close(expected / 2, right / Weight(1));
        Numerically.Close(X / 2, Weight(0.5) / Weight(1));
        Assert.DoesNotContain([.. coefficients, .. equation.TimeTerms.Select(term => term.Weight)], field => field.VariesInTime);
    }

    [Fact]
    public void Orders_add_only_after_whole_derivatives()
    {
        var equation =
            Built.Problem("equation dt(dt(u)) + D[0.25](u_t) + u_ttt = u_xx\ninitial u = 0\ninitial dt(u) = 0\ninitial u_tt = 0").Equation;
        Assert.Equal([1.25, 2, 3], equation.TimeTerms.Select(term => term.Order).Order());
        Assert.True(equation.Uyy.IsZero && equation.Source.IsZero && equation.Varying is null);
    }

    [Theory]
    [InlineData("div((1 + u^2) * grad(u)) + u * (1 - u)", false, new[] { 0, 1, 2, 3, 5 })]
    [InlineData("u_xx + exp(-t * u) * u_y / sqrt(1 + u_x^2) + abs(u) * u_xy + max(u, x)", false, new[] { 0, 1, 2, 4 })]
    [InlineData("u_xx + t * u_yy + sin(x * t) * u + 1", true, new[] { 0, 5 })]
    public void The_Jacobian_matches_finite_differences(string terms, bool isLinear, int[] reads)
    {
        var varying = Built.Problem("equation u_t = " + terms).Equation.Varying!;
        double[] state = [0.7, -0.2, 1.3, 0.4, -0.9, 2.1];
        Assert.Equal(isLinear, varying.IsLinear);
        Assert.Equal(reads, varying.Reads.Select(quantity => (int)quantity));
        foreach (int k in reads)
        {
            double expected =
                Numerically.Derivative(value => Evaluate(varying, [.. state[..k], value, .. state[(k + 1)..]]).Value, state[k]);
            Numerically.Close(expected, Evaluate(varying, state).Partials[k], 1e-10);
        }
    }

    [Fact]
    public void A_manufactured_source_makes_the_exact_solution_solve_the_equation()
    {
        var model = Built.Model("""
            param a = 0.4
            equation x * D[a](u) + u_t - 3*g = div(u * grad(u)) + t * u_y + 5
            exact u = t^2 * exp(x + 2*y)
            manufacture g
            """);
        model["a"] = 0.9;
        var problem = model.ToProblem();

        double space = Math.Exp(X + (2 * Y)), u = T * T * space;
        double left = space * ((X * 2 / SpecialFunctions.Gamma(2.1) * Math.Pow(T, 1.1)) + (2 * T));
        Numerically.Close(left - (10 * u * u) - (2 * T * u), problem.Equation.Source.At(X, Y, T));
        var exact = problem.Exact!;
        Field[] fields = [exact.U, exact.Ux, exact.Uy, exact.Uxx, exact.Uxy, exact.Uyy];
        foreach (var (field, factor) in fields.Zip([1, 1, 2, 1, 2, 4]))
            Numerically.Close(factor * u, field.At(X, Y, T));
    }

    [Fact]
    public void Boundary_conditions_are_collected_and_applied_to_the_exact_solution()
    {
        var conditions = Built.Problem("""
            exact u = t * x * y
            boundary on left: -u_n = 2 * (u - t) + y * dx(u)
            boundary on right: u_n + n_x * u_y + 7 = exact
            boundary exp(t) * u = 1
            """).Conditions;

        double[] Values(BoundaryCondition c)
        {
            double[] values = new double[5];
            foreach (var (i, field) in new[] { c.U, c.Un, c.Ux, c.Uy, c.Data }.Index())
                field.Evaluate(new Points([2], [3], [0.5], [-0.25]), 4, values.AsSpan(i));
            return values;
        }

        Assert.Equal([-2, -1, -3, 0, -8], Values(conditions[0]));
        Assert.Equal([0, 1, 0, 0.5, (0.5 * 12) - (0.25 * 8) + (0.5 * 8)], Values(conditions[1]));
        Assert.Equal([1, 0, 0, 0, 1 / Math.Exp(4)], Values(conditions[2]));
    }

    private static (double Value, double[] Partials) Evaluate(VaryingTerms terms, double[] state)
    {
        static Jet Over(Span<double> s) => new(s[..1], s[1..2], s[2..3], s[3..4], s[4..5], s[5..]);
        double[] value = [0], partials = new double[6];
        terms.Kernel(new Points([X], [Y]), T, Over(state), value, Over(partials));
        return (value[0], partials);
    }
}
