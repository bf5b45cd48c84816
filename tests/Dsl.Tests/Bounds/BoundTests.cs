using FracBem.Bounds;
using FracBem.Modeling;
using static System.FormattableString;

namespace FracBem.Dsl.Tests.Bounds;

/// <summary>Seeded random formulas go through the real compiler, and their compiled values are held against their bounds.</summary>
public class BoundTests
{
    private const int FormulaCount = 150, BoxCount = 30, PointCount = 40;

    private static readonly string[] Analytic =
    [
        "(A + B)", "(A - B)", "(A * B)", "(A * B)", "(A / (1e-3 + B^2))", "(-A)", "A^2", "A^3", "cos(A)^40", "sin(A)", "cos(9*A)",
        "exp(-(A/0.05)^2)", "exp(sin(A))", "tanh(20*A)", "atan(30*A)", "erf(A)", "erfc(7*A)", "sinh(sin(A))", "1/cosh(A)^2",
        "log(1e-2 + A^2)", "(1e-4 + A^2)^-0.7", "(2 + sin(A))^cos(B)", "2^sin(A)",
    ];

    private static readonly string[] Rough =
    [
        "(A / B)", "A^-2", "A^-3", "sqrt(A)", "abs(A)^0.3", "log(A)", "log10(abs(A))", "tan(A)", "asin(A)", "acos(A)", "atan2(A, B)",
        "abs(A)", "min(A, B)", "max(A, B)", "step(A)", "sign(A)", "if(A < B, A, 2)", "if(A >= 0.3, B, A)",
        "if(A > B, 1, B)", "if(A <= 0, B, 0)",
    ];

    private static readonly string[] Special =
    [
        "gamma(A)", "besselj(0, 9*A)", "besselj(2.5, abs(A))", "ml(0.6, -abs(20*A))", "ml(1.7, -abs(30*A))", "ml(0.8, 0.4, sin(A))",
        "ml(0.7 + 0.1*x, -abs(A))", "besselj(2 + y, 3 + sin(A))", "(A * D[0.5](t^1.3))", "(A + D[0.4](sin(3*t)))",
        "(A - D[1.3](exp(-2*t)))",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_formulas_stay_inside_their_bounds(int seed)
    {
        var random = new Random(seed);
        int tight = 0;
        foreach (var (text, field, box, bound) in Trials(random, [.. Analytic, .. Rough, .. Special]))
        {
            var tape = new Tape(field.Formula!);
            for (int k = 0; k < PointCount; k++)
            {
                double Draw(int axis) => box[axis].At(k < 8 ? (k >> axis) & 1 : random.NextDouble());
                var (x, y, t) = (Draw(0), Draw(1), Draw(2));
                double value = field.At(x, y, t), rounding = 1e-8 * (1 + Math.Abs(value));
                if (!double.IsFinite(value))
                    continue;
                string where = Invariant($"{text} is {value} at ({x}, {y}, {t})");
                Assert.True(bound.Range.Widened(rounding).Contains(value), $"{where}, outside {bound.Range.Low} .. {bound.Range.High}");
                Assert.True(Math.Abs(value) > 1e3
                    || Math.Abs(tape.At(x, y, t) - value) <= 1e3 * rounding, $"{where}, but its graph differs");
            }

            tight += bound.Range.Width < 1 ? 1 : 0;
        }

        // Bounds of everything would pass the rest.
        Assert.InRange(tight, FormulaCount * BoxCount / 2, int.MaxValue);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void What_is_not_counted_as_hidden_is_caught_by_samples(int seed)
    {
        const int Nodes = 64;
        var random = new Random(seed);
        int vouched = 0;
        foreach (var (text, field, box, bound) in Trials(random, Analytic))
        {
            // A line across the box, and the polynomial through Chebyshev points on it.
            double[] from = [random.NextDouble(), random.NextDouble(), random.NextDouble()];
            int axis = random.Next(3);
            double On(int side, double s) => box[side].At(side == axis ? (1 + s) / 2 : from[side]);
            double Along(double s) => field.At(On(0, s), On(1, s), On(2, s));
            double[] nodes = [.. Enumerable.Range(0, Nodes + 1).Select(k => Math.Cos(Math.PI * k / Nodes))];
            double[] values = [.. nodes.Select(Along)];
            double Interpolant(double s)
            {
                double[] weights = [.. nodes.Select((node, k) => (k % 2 == 0 ? 1 : -1) * (k is 0 or Nodes ? 0.5 : 1) / (s - node))];
                return weights.Zip(values, (weight, value) => weight * value).Sum() / weights.Sum();
            }

            double worst =
                Enumerable.Range(0, 200).Select(_ => (2 * random.NextDouble()) - 1).Max(s => Math.Abs(Interpolant(s) - Along(s)));
            Assert.True(worst <= (5 * bound.Hidden) + (1e-6 * (1e-6 + bound.Range.Magnitude)), $"{text} misses {worst} of {bound.Hidden}");
            vouched += bound.Hidden == 0 ? 1 : 0;
        }

        Assert.InRange(vouched, FormulaCount * BoxCount / 3, int.MaxValue);
    }

    [Theory]
    [InlineData("step(sin(600*pi*t))", 599)]
    [InlineData("if(abs(t - 0.37) < 1e-9, 1, 0)", 3)]
    [InlineData("step(exp(-((t - 0.61)/1e-6)^2) - 0.5)", 2)]
    [InlineData("max(0, (t - 0.5)^2)", 0)]
    public void Every_switch_in_time_is_found(string text, int count)
    {
        var tape = new Tape(Built.Formulas("", [text]).ToProblem().Conditions[0].Data.Formula!);
        var arguments = tape.Switches.Select(argument => new Subdivision(argument, new Chart(), default));

        Assert.Equal(count, Zeros.OfAll(arguments, [default(Cuboid).With(Cuboid.Time, new(1e-9, 1 - 1e-9))], Cuboid.Time)!.Count);
    }

    private static IEnumerable<(string Text, Field Field, Cuboid Box, Bound Bound)> Trials(Random random, string[] forms)
    {
        string Formula(int depth) => depth == 0
            ? random.Next(5) switch
            {
                0 => "x",
                1 => "y",
                2 => "t",
                3 =>
                "(x - t)",
                _ => Invariant($"(y * {random.NextDouble():F2} - 0.2)")
            }
            : $"({forms[random.Next(forms.Length)].Replace("A", Formula(depth - 1)).Replace("B", Formula(random.Next(depth)))})";
        string[] texts = [.. Enumerable.Range(0, FormulaCount).Select(_ => Formula(1 + random.Next(3)))];
        var conditions = Built.Formulas("", texts).ToProblem().Conditions;
        foreach (var (text, field) in texts.Zip(conditions.Select(condition => condition.Data)))
        {
            var formula = new Subdivision(field.Formula!, new PlainChart(), default);
            for (int k = 0; k < BoxCount; k++)
            {
                var box = default(Cuboid);
                double size = Math.Pow(1e-4, random.NextDouble());
                for (int axis = 0; axis <= Cuboid.Time; axis++)
                {
                    double low = axis == Cuboid.Time ? random.NextDouble() : (2 * random.NextDouble()) - 1;
                    box[axis] = new(low, low + (size * random.NextDouble()));
                }

                yield return (text, field, box, formula.Enclose(box));
            }
        }
    }

    private sealed class PlainChart : Chart
    {
        public override void Enclose(in Cuboid box, double reach, Span<Bound> variables)
        {
            base.Enclose(box, reach, variables);
            (variables[0], variables[1]) = (Along(box, 0, reach), Along(box, 1, reach));
        }
    }
}
