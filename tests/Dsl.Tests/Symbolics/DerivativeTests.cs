using FracBem.Functions;
using FracBem.Modeling;

namespace FracBem.Dsl.Tests.Symbolics;

public class DerivativeTests
{
    private const double X = 0.37, Y = 0.81, T = 0.63;

    [Fact]
    public void Every_function_has_its_value_and_its_first_two_derivatives()
    {
        (string Text, Func<double, double> Value)[] functions =
        [
            ("sin(z)", Math.Sin), ("cos(z)", Math.Cos), ("tan(z)", Math.Tan), ("asin(z)", Math.Asin), ("acos(z)", Math.Acos),
            ("atan(z)", Math.Atan), ("sinh(z)", Math.Sinh), ("cosh(z)", Math.Cosh), ("tanh(z)", Math.Tanh), ("exp(z)", Math.Exp),
            ("log(z)", Math.Log), ("ln(z)", Math.Log), ("log10(z)", Math.Log10), ("sqrt(z)", Math.Sqrt), ("abs(z - 1)", z => 1 - z),
            ("sign(z - 1) * z", z => -z), ("step(z) * z + step(-z)", z => z), ("min(2, z^2, 3)", z => z * z),
            ("max(z^2, z)", z => z), ("erf(z)", Special.Erf), ("erfc(z)", Special.Erfc), ("gamma(z)", Special.Gamma),
            ("atan2(z, z^2 - 1)", z => Math.Atan2(z, (z * z) - 1)), ("besselj(0, z)", z => Special.BesselJ(0, z)),
            ("besselj(a, z)", z => Special.BesselJ(0.7, z)), ("ml(1, z)", Math.Exp), ("ml(2, 2, -z^2)", z => Math.Sin(z) / z),
            ("z^a", z => Math.Pow(z, 0.7)), ("a^z", z => Math.Pow(0.7, z)), ("z^z", z => Math.Pow(z, z)),
            ("z^-3", z => Math.Pow(z, -3)), ("z^11", z => Math.Pow(z, 11)), ("if(z > 1, log(-z), z^3)", z => z * z * z),
        ];
        var fields =
            Fields("param a = 0.7\nlet z = x + x^2", functions.SelectMany(f => new[] { f.Text, $"dx({f.Text})", $"dx(dx({f.Text}))" }));

        foreach (var (i, (text, value)) in functions.Index())
        {
            Numerically.Close(value(X + (X * X)), fields[3 * i].At(X, Y, T), what: text);
            for (int k = 3 * i; k < (3 * i) + 2; k++)
                Numerically.Close(Numerically.Derivative(x => fields[k].At(x, Y, T), X, 1e-3), fields[k + 1].At(X, Y, T), 1e-9, text);
        }
    }

    [Fact]
    public void Random_expressions_match_plain_arithmetic_and_finite_differences()
    {
        var random = new RandomExpressions(3);
        var cases = Enumerable.Range(0, 60).Select(_ => random.Next(4)).ToList();
        var fields = Fields("", cases.SelectMany(e => new[] { e.Text, $"dx({e.Text})", $"dy({e.Text})", $"dt({e.Text})" }));

        foreach (var (i, (text, value)) in cases.Index())
        {
            Numerically.Close(value(X, Y, T), fields[4 * i].At(X, Y, T), 1e-14, text);
            Numerically.Close(Numerically.Derivative(x => value(x, Y, T), X), fields[(4 * i) + 1].At(X, Y, T), 1e-9, text);
            Numerically.Close(Numerically.Derivative(y => value(X, y, T), Y), fields[(4 * i) + 2].At(X, Y, T), 1e-9, text);
            Numerically.Close(Numerically.Derivative(t => value(X, Y, t), T), fields[(4 * i) + 3].At(X, Y, T), 1e-9, text);
        }
    }

    [Fact]
    public void Simplifying_keeps_rounding_and_domains()
    {
        const double Far = 512000.001;
        (string Text, double X, double Expected)[] cases =
        [
            ("(x - 512000)^2", Far, (Far - 512000) * (Far - 512000)),
            ("(x - 512000) / 3", Far, (Far - 512000) / 3),
            ("1 + (x - 512000)", Far, 1 + (Far - 512000)),
            ("sqrt(x^2)", -2, 2),
            ("(x^2)^0.5", -2, 2),
            ("x^0.5 * x^1.5", -2, double.NaN),
            ("if(x > 0, sqrt(x) + 1 / sqrt(x), 7)", -2, 7),
            ("if(x < 0, 1, 2) / 2", -2, 0.5),
            ("1/2 * x", 1, 0.5),
            ("step(x)", 0, 1),
            ("sign(sqrt(x))", -1, double.NaN),
            ("atan2(0 - x, -1)", 0, Math.PI),
            ("dx(dx(x^one))", 0, 0),
            ("x + 0.1 + 0.2", 0, 0.1 + 0.2),
        ];
        var fields = Fields("param one = 1", cases.Select(item => item.Text));
        Assert.Equal(cases.Select(item => item.Expected), cases.Select((item, i) => fields[i].At(item.X, 0, 0)));
    }

    [Fact]
    public void Curves_have_the_tangents_of_their_positions()
    {
        var problem = Built.Problem(
            "param s = 9\nlet r = 2 + cos(3*theta)/s\nlet wave = sin(s)^3\ndomain polar(r)\nhole curve(cos(s), wave, 0, 2*pi)");
        var (rim, hole) = ((ParametricCurve)problem.Domain.Pieces[0], (ParametricCurve)problem.Holes[0].Pieces[0]);
        Numerically.Close((2 + (Math.Cos(3 * T) / 9)) * Math.Sin(T), rim.Kernel(T).Position.Y);
        Numerically.Close(Math.Pow(Math.Sin(T), 3), hole.Kernel(T).Position.Y);
        foreach (var curve in new[] { rim, hole })
        {
            Numerically.Close(Numerically.Derivative(s => curve.Kernel(s).Position.X, T), curve.Kernel(T).Tangent.X, 1e-10);
            Numerically.Close(Numerically.Derivative(s => curve.Kernel(s).Position.Y, T), curve.Kernel(T).Tangent.Y, 1e-10);
        }
    }

    private static Field[] Fields(string declarations, IEnumerable<string> formulas) =>
        [.. Built.Formulas(declarations, formulas).ToProblem().Conditions.Select(condition => condition.Data)];
}
