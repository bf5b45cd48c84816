using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using MathNet.Numerics;

namespace FracBem.Dsl.Tests.Symbolics;

public class CaputoTests
{
    private const double X = 0.4, T = 0.6;

    [Fact]
    public void Smooth_expressions_match_their_power_series_at_any_order()
    {
        static double Exp(double rate, int k) => Math.Pow(rate, k) / SpecialFunctions.Factorial(k);
        static double Sin(double frequency, double phase, int k) => Exp(frequency, k) * Math.Sin(phase + (k * Math.PI / 2));
        (string Text, Func<int, double> Coefficient)[] cases =
        [
            ("x * (1 + t)^3 - 7", k => X * SpecialFunctions.Binomial(3, k)),
            ("(1 + t/2)^9", k => SpecialFunctions.Binomial(9, k) / Math.Pow(2, k)),
            ("exp(x - 2*t)", k => Math.Exp(X) * Exp(-2, k)),
            ("exp(-x*t) / exp(t)", k => Exp(-X - 1, k)),
            ("2^-t", k => Exp(-Math.Log(2), k)),
            ("sin(3*t + 1)", k => Sin(3, 1, k)),
            ("cos(x - 3*t)", k => Sin(-3, X + (Math.PI / 2), k)),
            ("sin(x + t)", k => Sin(1, X, k)),
            ("t * exp(-t)", k => k == 0 ? 0 : Exp(-1, k - 1)),
            ("x / (2 + t)", k => X / 2 * Math.Pow(-0.5, k)),
            ("1 / (2 + x*t)", k => Math.Pow(-X / 2, k) / 2),
            ("if(x < 0.5, sinh(t), t)", k => (k % 2) * Exp(1, k)),
            ("t * ml(2, 2, -x * t^2)", k => Sin(Math.Sqrt(X), 0, k) / Math.Sqrt(X)),
            ("t^2 * ml(1, -t)", k => k < 2 ? 0 : Exp(-1, k - 2)),
        ];
        var model = Built.Formulas("param a = 0.5", cases.Select(item => $"D[a]({item.Text})"));

        foreach (double order in new[] { 0.3, 1, 1.6, 2, 2.5, 3 })
        {
            model["a"] = order;
            var conditions = model.ToProblem().Conditions;
            foreach (var (i, (text, coefficient)) in cases.Index())
            {
                double expected = Enumerable.Range((int)Math.Ceiling(order), 60).Sum(k => coefficient(k) * OfPower(order, k, T));
                Numerically.Close(expected, conditions[i].Data.At(X, 0, T), 1e-10, $"D[{order}]({text})");
            }
        }
    }

    [Fact]
    public void Roots_jumps_and_kinks_match_their_closed_forms()
    {
        (string Text, double Expected)[] cases =
        [
            ("D[0.5](sqrt(4*t) * t / t^0.25)", 2 * OfPower(0.5, 1.25, T)),
            ("D[0.5](ml(0.5, -sqrt(t)))", -Math.Exp(T) * SpecialFunctions.Erfc(Math.Sqrt(T))),
            ("D[0.3](D[0.4](t^2))", OfPower(0.7, 2, T)),
            ("dt(D[0.4](t^2))", OfPower(1.4, 2, T)),
            ("dx(D[0.4](t^2 * x^2))", 2 * X * OfPower(0.4, 2, T)),
            ("D[0.5](step(t - 0.25))", OfPower(0.5, 0, T - 0.25)),
            ("D[0.5](step(t - x))", OfPower(0.5, 0, T - X)),
            ("D[0.5](step(t - 2))", 0),
            ("D[0.5](min(t, 0.25))", OfPower(0.5, 1, T) - OfPower(0.5, 1, T - 0.25)),
            ("D[1.5](abs(t - 0.25))", 2 * OfPower(1.5, 1, T - 0.25)),
            ("D[1.5](if(2*t < 1, 0, (t - 0.5)^2))", OfPower(1.5, 2, T - 0.5)),
            ("D[one](max(t - 0.25, 0))", 1),
        ];
        var conditions =
            Built.Formulas("param one = 1", [.. cases.Select(item => item.Text), "D[one](step(t - 0.25))"]).ToProblem().Conditions;

        foreach (var (i, (text, expected)) in cases.Index())
            Numerically.Close(expected, conditions[i].Data.At(X, 0, T), 1e-10, text);
        Assert.Equal(double.NaN, conditions[cases.Length].Data.At(X, 0, T));
    }

    [Theory]
    [InlineData("(t + x)^2 * t^a", Op.CaputoPower)]
    [InlineData("exp(x - t) * y", Op.CaputoExp)]
    [InlineData("cos(x + y - 2*t)", Op.CaputoSin)]
    [InlineData("x * t * ml(a, 2, -pi^2/2 * t^a)", Op.CaputoMittagLeffler)]
    [InlineData("(x + sin(y) / (1 + t^2)) * log(1 + t)", Op.Quadrature)]
    internal void Time_factors_are_derived_once_for_all_points(string text, Op rule)
    {
        var calls = CaputoRules.Expand(new Formulas()[$"D[a]({text})"])
            .Nodes(Uses.T)
            .Where(node => node.Op is Op.Quadrature or >= Op.CaputoPower)
            .ToList();
        Assert.NotEmpty(calls);
        Assert.All(calls, call => Assert.Equal((rule, false), (call.Op, call.Has(Uses.Space))));
    }

    [Fact]
    public void Initial_values_are_limits_from_the_right()
    {
        var initial = Built.Problem("""
            exact u = x + t * ml(1.5, 2, t^1.5) + t^2 * (y + sqrt(t))
            initial u = exact
            initial u_t = exact
            initial u_tt = exact
            """).Initial;
        Assert.Equal([3, 1, 10], initial.Select(condition => condition.Value.At(3, 5, 99)));
        Assert.DoesNotContain(initial, condition => condition.Value.VariesInTime);
    }

    private static double OfPower(double order, double power, double t) =>
        SpecialFunctions.Gamma(power + 1) / SpecialFunctions.Gamma(power + 1 - order) * Math.Pow(t, power - order);
}
