using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.Modeling;
using static System.Math;
using static FracBem.Tests.Geometry.Shapes;

namespace FracBem.Tests.Geometry;

public class RegionTests
{
    private static readonly Shape Square = Rectangle(0, 0, 1, 1);

    private static readonly Dictionary<string, (Shape Domain, Shape[] Holes, string Code, string MessageText)> Faults = new()
    {
        ["bow tie"] = (Polygon(0, 0, 2, 2, 2, 0, 0, 3), [], "FPDE0305", "crosses or touches itself at (1.2, 1.2)"),
        ["spike"] = (Polygon(0, 0, 2, 0, 1, 0, 1, 1), [], "FPDE0305", "touches itself"),
        ["pinch"] = (Polygon(0, 0, 2, 0, 2, 2, 1, 0, 0, 2), [], "FPDE0305", "at (1, 0)"),
        ["figure of eight"] =
            (Path(Curve(s => (new Complex(Cos(s), Sin(2 * s)), new Complex(-Sin(s), 2 * Cos(2 * s))), 0, Tau)), [], "FPDE0305", "(0, 0)"),
        ["inner loop"] = (Polar(s => 0.5 + Cos(s), s => -Sin(s)), [], "FPDE0305", "(0, 0)"),
        ["twice round"] = (Path(PolarCurve(_ => 1, _ => 0, 0, 2 * Tau)), [], "FPDE0305", "itself"),
        ["degrees"] = (Path(Arc(0, 0, 1, 0, 360)), [], "FPDE0305", "radians"),
        ["flat rectangle"] = (Rectangle(0, 0, 1, 0), [], "FPDE0304", "no area"),
        ["collinear"] = (Polygon(0, 0, 0.1, 0.3, 0.3, 0.9), [], "FPDE0304", "no area"),
        ["one point"] = (Polygon(1, 1, 1, 1, 1, 1), [], "FPDE0304", "no area"),
        ["negative radius"] = (Disk(0, 0, -2), [], "FPDE0302", "-2"),
        ["NaN radius"] = (Disk(0, 0, double.NaN), [], "FPDE0301", "finite"),
        ["infinite corner"] = (Rectangle(0, 0, double.PositiveInfinity, 1), [], "FPDE0301", "finite"),
        ["NaN curve"] = (Polar(s => Sqrt(Cos(s)), _ => 0), [], "FPDE0301", "not finite"),
        ["open path"] = (Path(Line(0, 0, 1, 0), Arc(0, 0, 1, 0, 1.5), Line(0, 1, 0, 0)), [], "FPDE0303", "not closed"),
        ["open spiral"] = (Polar(s => 1 + s, _ => 1), [], "FPDE0303", "not closed"),
        ["jump"] = (Polar(s => Abs(s - 3) < 1 ? 2 : 1, _ => 0), [], "FPDE0303", "not closed"),
        ["endless waves"] = (Polar(s => 1 + (0.1 * Cos(1e6 * s)), s => -1e5 * Sin(1e6 * s)), [], "FPDE0307", "Simplify"),
        ["too many vertices"] = (RegularPolygon(RegionBuilder.MostVertices + 1), [], "FPDE0307", "limit"),
        ["hole outside"] = (Square, [Disk(3, 3, 0.2)], "FPDE0306", "outside"),
        ["hole in other units"] = (Square, [Disk(5e5, 6e6, 0.2)], "FPDE0306", "outside"),
        ["hole over all"] = (Square, [Disk(0, 0, 5)], "FPDE0306", "whole domain"),
        ["hole across the rim"] = (Square, [Disk(1, 0.5, 0.2)], "FPDE0306", "rim"),
        ["tangent hole"] = (Disk(0, 0, 1), [Disk(0.3, 0.4, 0.5)], "FPDE0306", "(0.6, 0.8)"),
        ["same hole twice"] = (Square, [Disk(0.5, 0.5, 0.2), Disk(0.5, 0.5, 0.2)], "FPDE0306", "overlaps"),
        ["nested holes"] = (Square, [Disk(0.5, 0.5, 0.1), Disk(0.5, 0.5, 0.3)], "FPDE0306", "inside the hole"),
        ["speck"] = (Square, [Disk(0.5, 0.5, 1e-14)], "FPDE0304", "too small"),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void One_fault_gives_one_error(string name)
    {
        var (domain, holes, code, words) = Faults[name];
        var (region, diagnostics) = RegionBuilder.Build(domain, holes);
        Assert.Null(region);
        Assert.Equal(code, Assert.Single(diagnostics).Code);
        Assert.Contains(words, diagnostics[0].Message);
    }

    [Theory]
    [MemberData(nameof(Gallery.Names), MemberType = typeof(Gallery))]
    public void Edges_meet_exactly_with_the_domain_on_their_left(string name)
    {
        var region = Gallery.All[name].Build();
        Assert.Equal(1, region.ModelArea() / Gallery.All[name].Area, Gallery.All[name].Accuracy);
        Assert.Equal(2, region.Bounds.LongerSide, 1e-9);
        Assert.Equal(0, region.Bounds.Centre.Magnitude, 1e-9);
        foreach (var edges in region.Loops.Select(loop => loop.Edges))
        {
            foreach (var (i, edge) in edges.Index().Take(50))
            {
                Assert.Equal(edge.Position(1), edges[(i + 1) % edges.Count].Position(0));
                Assert.All(new[] { 0, 1e-12, 1 - 1e-12, 1 }, s => Assert.True(double.IsNormal(edge.Tangent(s).Magnitude)));
                var inward = edge.Position(0.37) + (1e-7 * Planar.LeftNormal(edge.Tangent(0.37)));
                Assert.True(region.IsInside(inward));
                Assert.False(region.IsInside((2 * edge.Position(0.37)) - inward));
                Assert.Equal(1e-7, region.Nearest(inward).Distance, 1e-10);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Gallery.Names), MemberType = typeof(Gallery))]
    public void A_cover_has_about_the_count_asked_for_all_inside(string name)
    {
        var region = Gallery.All[name].Build();
        Assert.InRange(region.Cover(150).Count, 125, 175);
        Assert.NotEmpty(region.Cover(1));
        Assert.All(region.Cover(150), point => Assert.True(region.IsInside(region.Frame.ToFrame(point))));
    }

    [Fact]
    public void A_cover_is_even_and_keeps_off_the_rim()
    {
        var points = Build(Disk(0, 0, 1)).Cover(400).Select(point => new Complex(point.X, point.Y)).ToList();
        double spacing = Sqrt(PI / points.Count);
        Assert.All(points, z => Assert.InRange(z.Magnitude, 0, 1 - (0.35 * spacing)));
        Assert.All(points, z =>
            Assert.InRange(points.Where(other => other != z).Min(other => (other - z).Magnitude), 0.8 * spacing, 1.5 * spacing));
    }

    [Fact]
    public void Repeats_go_and_collinear_sides_merge_unless_their_conditions_differ()
    {
        Assert.Equal(4, Build(Polygon(0.3, 0, 1, 0, 1, 0, 1, 0.1, 1, 1, 0, 1, 0, 0)).Loops[0].Edges.Count);
        Assert.Equal(5, Build(Path(Line(0, 0, 0.5, 0) with { Condition = 1 }, Line(0.5, 0, 1, 0, 1, 1, 0, 1, 0, 0))).Loops[0].Edges.Count);
    }

    [Fact]
    public void Typed_decimals_are_closed_with_a_warning_and_a_backward_piece_is_turned()
    {
        var (region, diagnostics) = RegionBuilder.Build(Path(Line(0, 0, 1, 0), Arc(0, 0, 1, 0, PI / 4), Line(0, 0, 0.7071, 0.7071)), []);
        Assert.Equal(PI / 8, region!.ModelArea(), 1e-14);
        Assert.Equal(("FPDE0308", false), (Assert.Single(diagnostics).Code, diagnostics[0].IsError));
    }

    [Fact]
    public void A_curve_is_split_at_a_kink_with_each_side_keeping_its_own_tangent()
    {
        var roof =
            Curve(s => (new Complex(s, 1 - Abs(s - 0.3)), new Complex(1, -Sign(s - 0.3))), 1, -1, Trigger(TriggerKind.Kink, s => s - 0.3));
        var region = Build(Path(roof, Line(-1, -0.3, 1, -0.3, 1, 0.3)));
        var edges = region.Loops[0].Edges;
        Assert.Equal(0.3, region.Frame.ToModel(edges[0].End).X, 1e-14);
        Assert.Equal(PI / 2, Planar.Turn(edges[0].Tangent(1), edges[1].Tangent(0)), 1e-12);
    }

    [Fact]
    public void A_bump_far_narrower_than_the_samples_gets_knots()
    {
        var edge = Assert.Single(Build(Gallery.Bump(1e-5)).Loops[0].Edges);
        Assert.InRange(edge.Knots.Count(s => Abs((Tau * s) - 2) < 3e-5), 4, 200);
    }

    [Fact]
    public void Another_frame_describes_the_same_domain()
    {
        var region = Build(Sector(4), Ellipse(-0.3, 0.4, 0.2, 0.1));
        var skewed = region.InFrame(new Frame(new Point(0.2, -0.1), new Complex(0.6, 0.8), new Complex(-0.2, 0.1)));
        Assert.Equal(2 - (0.02 * PI), skewed.ModelArea(), 1e-14);
        Assert.Equal(0, (skewed.Loops[1].Core - skewed.Frame.ToFrame(new Point(-0.3, 0.4))).Magnitude, 1e-14);
        Assert.All(region.Cover(50), point => Assert.True(skewed.IsInside(skewed.Frame.ToFrame(point))));
    }

    [Fact]
    public void Points_of_a_side_come_back_from_any_frame_with_its_exact_coordinate()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            double right = random.NextDouble(), top = random.NextDouble();
            var region = Build(Rectangle(0, 0, right, top));
            var axis = region.Frame.AxisX * Complex.FromPolarCoordinates(1, trial);
            region = trial % 2 == 0 ? region : region.InFrame(new Frame(region.Frame.Origin, axis, new Complex(0, 0.3) * axis));
            Point[] points = [.. region.Loops[0].Edges.Select(edge => region.Frame.ToModel(edge.Position(random.NextDouble())))];
            Assert.Equal((0, right, top, 0), (points[0].Y, points[1].X, points[2].Y, points[3].X));
        }
    }

    [Fact]
    public void The_middle_of_a_narrow_well_is_not_taken_for_its_rim()
    {
        var region = Build(Rectangle(512000, 6700000, 514000, 6702000), Disk(513001, 6701001, 0.1));
        Assert.False(region.Contains(new Point(513001, 6701001)));
        Assert.True(region.Contains(new Point(513001.1, 6701001)));
    }

    [Fact]
    public void The_core_of_a_bent_hole_is_deep_inside_it()
    {
        var region = Build(Rectangle(-1, -1, 5, 5), Polygon(0, 0, 4, 0, 4, 1, 1, 1, 1, 4, 0, 4));
        Assert.False(region.IsInside(region.Loops[1].Core));
        Assert.InRange(3 * region.Nearest(region.Loops[1].Core).Distance, 0.49, 2 - Sqrt(2));
    }

    [Theory]
    [InlineData(1, 0, true)]
    [InlineData(0.6, 0.8, true)]
    [InlineData(0.7072, 0.7071, true)]
    [InlineData(0.5, 0.8661, true)]
    [InlineData(0.70711, 0.70711, true)]
    [InlineData(0.7075, 0.7075, false)]
    [InlineData(1.0001, 0, false)]
    [InlineData(0.71, 0.71, false)]
    [InlineData(double.NaN, 0, false)]
    public void A_point_typed_for_the_rim_counts_as_on_it(double x, double y, bool expected)
    {
        Assert.Equal(expected, Build(Disk(0, 0, 1)).Contains(new Point(x, y)));
        Assert.Equal(expected, Build(Disk(0, 0, 1e-6)).Contains(new Point(1e-6 * x, 1e-6 * y)));
    }

    [Fact]
    public void The_side_of_a_line_is_exact_within_rounding_of_it()
    {
        for (int i = -8; i <= 8; i++)
            Assert.Equal(Sign(i), Planar.Side(new Complex(0.5, 0.5 + (i * Planar.Epsilon)), new Complex(12, 12), new Complex(24, 24)));
    }
}
