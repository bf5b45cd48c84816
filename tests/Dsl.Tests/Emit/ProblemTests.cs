using System.Xml.Linq;
using FracBem.Modeling;

namespace FracBem.Dsl.Tests.Emit;

public class ProblemTests
{
    [Fact]
    public void The_most_specific_boundary_name_wins()
    {
        var problem = Built.Problem("""
            hole disk((0.2, 0.2), 0.1) as well
            hole path(line((0, 0), (1, 0)) as flat, arc((0.5, 0), 0.5, 0, pi)) as well
            hole rectangle((0.7, 0.7), (0.8, 0.8))
            boundary u = 0
            boundary on outer: u = 1
            boundary on top, flat: u = 2
            boundary on well: u = 3
            """);
        Assert.Equal(
            [("bottom", 1), ("right", 1), ("top", 2), ("left", 1), ("well", 3), ("flat", 2), ("well", 3), (null, 0)],
            problem.Holes.Prepend(problem.Domain).SelectMany(shape => shape.Pieces).Select(piece => (piece.Name, piece.Condition)));
    }

    [Fact]
    public void Sides_are_named_by_where_they_lie_whichever_corners_are_given()
    {
        var model = Built.Model("param w = 2\ndomain rectangle((w, 0), (0, 1))");
        foreach (double width in new[] { 2.0, -3 })
        {
            model["w"] = width;
            var sides = model.ToProblem().Domain.Pieces.ToDictionary(piece => piece.Name!, piece => ((Polyline)piece).Vertices);
            Assert.All(sides["left"], point => Assert.Equal(Math.Min(0, width), point.X));
            Assert.All(sides["top"], point => Assert.Equal(1, point.Y));
        }
    }

    [Fact]
    public void Each_param_knows_what_it_influences()
    {
        var model = Built.Model("""
            param r = 1
            param h = 1
            param k = 1
            param edge = 0.5
            param f = 1
            param a = 0.5
            param T = 1
            param p = 0.1
            domain disk((0, 0), r)
            time 0 .. T
            equation D[a](u) = k * u^2 + laplace(u) + dx(step(x - edge)) * u + D[a](t)
            boundary u_n + h * u = f * r
            probe (p, 0)
            """);
        Assert.Equal(
            [
                Influence.Geometry | Influence.Data, Influence.BoundaryOperator, Influence.Coefficients, Influence.Coefficients,
                Influence.Data, Influence.Orders | Influence.Data, Influence.EndTime, Influence.None,
            ],
            model.Info.Parameters.Select(parameter => parameter.Influence));
    }

    [Fact]
    public void Settings_probes_and_ranges_reach_the_runtime()
    {
        var model = Built.Model("""
            param n = 40 in [3, inf]
            param g = gamma(half)^2 in (-pi, 3)
            let half = 1/2
            probe (0.1, 0.2), (n, -1) at 0, 1/n
            probe (1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 6), (7, 7), (8, 8), (9, -9)
            solve Classic(K = 12, N = n, M = 400, weight = chebyshev, shape = 2)
            """);
        Assert.Equal(new ParameterRange(3, true, double.PositiveInfinity, false), model.Info.Parameters[0].Range);
        Numerically.Close(Math.PI, model["g"]);
        Assert.Throws<ModelException>(model.ToProblem);

        model["g"] = 1;
        var problem = model.ToProblem();
        Assert.Equal(new ClassicScheme(40, 400, 12) { Shape = 2, Weight = TauWeight.Chebyshev }, problem.Classic);
        Assert.Equal([new(0.1, 0.2), new(40, -1)], problem.Probes[0].Points);
        Assert.Equal([0, 0.025], problem.Probes[0].Times);
        Assert.Equal((new Point(9, -9), 0), (problem.Probes[1].Points[8], problem.Probes[1].Times.Count));
        Assert.Equal(new SourceSpan(4, 1, 35), problem.Probes[0].Span);
    }

    [Fact]
    public void The_equation_is_typeset_as_well_formed_MathML()
    {
        var info = Built.Model(
            "param alpha = 0.5\nlet k_0 = 1\nequation D[alpha](u) = if(x < 1e-9, k_0, 2) * laplace(u) / (1 + x)^2 - ml(1, 2, u_x)").Info;
        var math = XElement.Parse(info.EquationMathML);
        Assert.Equal("Dtαu=if(x<1×10−9,k0,2)⋅∇2u(1+x)2−E1,2(ux)", math.Value);
        Assert.All(
            math.Descendants().Where(node => node.Name.LocalName is "mfrac" or "msup" or "msub"),
            node => Assert.Equal(2, node.Elements().Count()));
    }

    [Theory]
    [InlineData("reacting")]
    [InlineData("manufactured")]
    public void The_emitted_code_matches_its_snapshot(string name)
    {
        string stem = Repository.PathOf($"tests/Dsl.Tests/Emit/Snapshots/{name}");
        string source = Models.Source(File.ReadAllText(stem + ".fpde"), path: name + ".fpde");
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
            File.WriteAllText(stem + ".txt", source);
        Assert.Equal(File.ReadAllText(stem + ".txt"), source);
    }
}
