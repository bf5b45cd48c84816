using System.Xml.Linq;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Dsl.Tests.Materials;

public class ConditionTests
{
    private const string Ring = "POLYGON((0.1 0.1, 0.9 0.1, 0.9 0.9, 0.1 0.9, 0.1 0.1), (0.4 0.4, 0.6 0.4, 0.6 0.7, 0.4 0.7, 0.4 0.4))";

    private static readonly Dictionary<string, Func<double, double, bool>> Meanings = new()
    {
        ["0.3 < y <= 0.5 < x + a"] = (x, y) => y is > 0.3 and <= 0.5 && x > 0.25,
        ["x < 0.2 or y < 0.4 AND not x < 0.7"] = (x, y) => x < 0.2 || (y < 0.4 && x >= 0.7),
        ["not (x < 0.2 or y < 0.4) and not not -x < -0.1"] = (x, y) => x >= 0.2 && y >= 0.4,
        ["a > 1 or 1 < 2 and x > y"] = (x, y) => x > y,
        ["x < 0.2\n or y < 0.1 or\n x > 0.9"] = (x, y) => x is < 0.2 or > 0.9 || y < 0.1,
        ["inside(rectangle((0.8, a), (0.1, 0.6)))"] = (x, y) => x is > 0.1 and < 0.8 && y is > 0.25 and < 0.6,
        ["inside(disk((0.9, 0.5), a))"] = (x, y) => double.Hypot(x - 0.9, y - 0.5) < 0.25,
        ["inside(ellipse((0.5, 0.4), 0.4, a))"] = (x, y) => double.Hypot((x - 0.5) / 0.4, (y - 0.4) / 0.25) < 1,
        ["inside(polygon((a, 0.1), (a, 2), (0.9, 0.1)))"] = (x, y) => x > 0.25 && y > 0.1 && ((x - 0.25) / 0.65) + ((y - 0.1) / 1.9) < 1,
        ["inside(polar(0.6 + a * cos(5 * theta)))"] = (x, y) => double.Hypot(x, y) < 0.6 + (0.25 * Math.Cos(5 * Math.Atan2(y, x))),
        ["inside(polar(0.5 + abs(sin(theta - a))))"] = (x, y) => double.Hypot(x, y) < 0.5 + Math.Abs(Math.Sin(Math.Atan2(y, x) - 0.25)),
        ["inside(path(line((0, 0.2), (1, 0.2)), arc((0.5, 0.2), 0.5, 0, pi)))"] = (x, y) => y > 0.2 && double.Hypot(x - 0.5, y - 0.2) < 0.5,
        ["inside(outline(\"ring.wkt\"))"] = (x, y) =>
            x is > 0.1 and < 0.9 && y is > 0.1 and < 0.9 && !(x is > 0.4 and < 0.6 && y is > 0.4 and < 0.7),
    };

    public static TheoryData<string> Conditions => [.. Meanings.Keys];

    [Theory]
    [MemberData(nameof(Conditions))]
    public void A_condition_holds_where_it_says_in_both_the_code_and_its_graph(string condition)
    {
        var model = Built.Model($"param a = 0.3\nlet c = {condition}\nequation u_t = div(if(c, 2, 3) * grad(u))", Ring);
        model["a"] = 0.25;
        Assert.Empty(model.Check());
        var field = model.ToProblem().Equation.Flux!.FluxX.Ux;
        var (tape, random) = (new Tape(field.Formula!), new Random(2));
        for (int i = 0; i < 500; i++)
        {
            double x = random.NextDouble(), y = random.NextDouble(), expected = Meanings[condition](x, y) ? 2 : 3;
            Assert.Equal((expected, expected), (field.At(x, y, 0), tape.At(x, y, 0)));
        }
    }

    [Theory]
    [InlineData("polygon((0.1, 0.1), (0.9, 0.15), (0.2, 0.2), (0.8, 0.9), (0.5, 0.6), (0.1, 0.8))")]
    [InlineData("curve(0.5 + (0.3 + 0.1 * cos(7 * s)) * cos(s), 0.5 - (0.3 + 0.1 * cos(7 * s)) * sin(s), 0, 2 * pi)")]
    public void The_bound_of_a_depth_holds_its_values_and_slopes(string shape)
    {
        var problem = Built.Problem($"initial u = if(inside({shape}), 1, 0)");
        var depth = Assert.Single(new Tape(problem.Initial[0].Value.Formula!).Switches);
        Assert.Same(Assert.Single(problem.Inclusions), depth.Outline);
        var chart = new DomainChart(RegionBuilder.Build(problem.Domain, []).Region!);
        var (level, random) = (new Subdivision(depth, chart, CancellationToken.None), new Random(3));
        int sheets = 0;
        for (int i = 0; i < 5000; i++)
        {
            Interval Side() => ((Interval)((2 * random.NextDouble()) - 1)).Widened(0.3 * Math.Pow(0.03, random.NextDouble()));
            var box = default(Cuboid).With(0, Side()).With(1, Side());
            var bound = level.Enclose(box);
            sheets += bound is { MayChangeSign: true, IsMonotone: true } ? 1 : 0;
            var point = default(Cuboid).With(0, box[0].At(random.NextDouble())).With(1, box[1].At(random.NextDouble()));
            Assert.InRange(level.At(point), bound.Range.Low - 1e-12, bound.Range.High + 1e-12);
            for (int axis = 0; axis < 2; axis++)
            {
                double change = level.At(point.With(axis, box[axis].High)) - level.At(point.With(axis, box[axis].Low));
                Assert.InRange(change / 2, bound.Slopes[axis].Low - 1e-12, bound.Slopes[axis].High + 1e-12);
            }
        }

        Assert.True(sheets > 50, $"The rim was seen as a simple sheet on only {sheets} boxes.");
    }

    [Fact]
    public void A_depth_is_the_distance_from_the_rim()
    {
        Point[] corners = [new(10, 10), new(10, 30), new(50, 30), new(50, 10), new(10, 10)];
        var depth = new Tape(new Inclusion(new Shape([new Polyline(corners)], default)).Depth);
        Assert.Equal(4, depth.At(20, 26, 0), 1e-13);
        Assert.Equal(-5, depth.At(53, 34, 0), 1e-13);
    }

    [Fact]
    public void The_new_words_stay_free_as_names()
    {
        var source = Built.Problem("""
            param not = 5
            let and = 2
            let or = and
            let inside = 7
            let cells = not - 1
            equation u_t = laplace(u) + if(not(x < inside) or or < and and inside(disk((0, 0), or)), 0, cells * or + inside)
            """).Equation.Source;
        Assert.Equal((15, 0), (source.At(1, 1, 0), source.At(8, 1, 0)));
    }

    [Fact]
    public void A_param_that_moves_a_shape_influences_the_formulas_that_test_it() => Assert.Equal(
        Influence.Data,
        Built.Model("param a = 1\ninitial u = if(inside(polygon((0, 0), (a, 0), (0, 1))), 1, 0)").Info.Parameters[0].Influence);

    [Theory]
    [InlineData("disk((0, 0), -1)", "FPDE0302")]
    [InlineData("polygon((0, 0), (1, 1), (1, 0), (0, 1))", "FPDE0305")]
    [InlineData("path(line((0, 0), (1, 0)), line((1, 0), (1, 1)))", "FPDE0303")]
    public void A_faulty_shape_is_reported_where_it_is_written(string shape, string code)
    {
        var fault = Assert.Single(Built.Model($"\nlet clay = {shape}\nequation if(inside(clay), 1, 0) * u_t = laplace(u)").Check());
        Assert.Equal((code, 2), (fault.Code, fault.Span.Line));
        Assert.StartsWith("The shape", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve tolerance = 1e-4", SolveMethod.Auto, 1e-4)]
    [InlineData("solve method = boundary", SolveMethod.Boundary, 1e-6)]
    [InlineData("let cells = 1e-8\nsolve METHOD = cells, tolerance = cells", SolveMethod.Cells, 1e-8)]
    [InlineData("solve tolerance = 1e-3, method =\nauto", SolveMethod.Auto, 1e-3)]
    public void A_model_can_force_a_method(string text, SolveMethod method, double tolerance)
    {
        var problem = Built.Problem(text);
        Assert.Equal((method, tolerance), (problem.Method, problem.Tolerance));
    }

    [Fact]
    public void Conditions_are_typeset()
    {
        string math = Built.Model("equation u_t = if(0 < x < 1 and not (y < 0 or y > 2), u_xx, 0)").Info.EquationMathML;
        Assert.Equal("ut=if(0<x<1∧¬(y<0∨y>2),uxx,0)", XElement.Parse(math).Value);
    }
}
