using System.Numerics;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Tests.Geometry;

/// <summary>Shapes as generated code builds them.</summary>
internal static class Shapes
{
    public static Shape Path(params Piece[] pieces) => new(pieces, new SourceSpan(1, 1, 6));

    public static Polyline Line(params double[] xy) => new([.. xy.Chunk(2).Select(pair => new Point(pair[0], pair[1]))]);

    public static Shape Polygon(params double[] xy) => Path(Line([.. xy, xy[0], xy[1]]));

    public static Shape Polygon(IEnumerable<Complex> vertices) => Polygon([.. vertices.SelectMany(z => new[] { z.Real, z.Imaginary })]);

    public static Shape Rectangle(double left, double bottom, double right, double top) =>
        Polygon(left, bottom, right, bottom, right, top, left, top);

    public static Arc Arc(double x, double y, double radius, double from, double to) => new(new Point(x, y), radius, radius, from, to);

    public static Shape Disk(double x, double y, double radius) => Ellipse(x, y, radius, radius);

    public static Shape Ellipse(double x, double y, double a, double b) => Path(new Arc(new Point(x, y), a, b, 0, Math.Tau));

    public static Shape Sector(double angle) =>
        Path(Line(0, 0, 1, 0), Arc(0, 0, 1, 0, angle), Line(Math.Cos(angle), Math.Sin(angle), 0, 0));

    public static Shape RegularPolygon(int sides) =>
        Polygon(Enumerable.Range(0, sides).Select(i => Complex.FromPolarCoordinates(1, Math.Tau * i / sides)));

    public static ParametricCurve Curve(
        Func<double, (Complex Position, Complex Tangent)> at, double from, double to, params Trigger[] triggers) =>
        new(s => at(s) is var (z, v) ? (new Point(z.Real, z.Imaginary), new Point(v.Real, v.Imaginary)) : default, from, to, triggers);

    public static ParametricCurve PolarCurve(
        Func<double, double> r, Func<double, double> slope, double from, double to, params Trigger[] triggers) =>
        Curve(s =>
            (Complex.FromPolarCoordinates(r(s), s), new Complex(slope(s), r(s)) * Complex.FromPolarCoordinates(1, s)), from, to, triggers);

    public static Shape Polar(Func<double, double> r, Func<double, double> slope, params Trigger[] triggers) =>
        Path(PolarCurve(r, slope, 0, Math.Tau, triggers));

    public static Trigger Trigger(TriggerKind kind, Func<double, double> argument) =>
        new(kind, new Field((in Points _, double t, Span<double> values) => values.Fill(argument(t)), Dependence.Time));

    public static Region Build(Shape domain, params Shape[] holes)
    {
        var (region, diagnostics) = RegionBuilder.Build(domain, holes);
        Assert.True(region is not null, string.Join('\n', diagnostics));
        return region;
    }

    public static double ModelArea(this Region region) => region.Area * region.Frame.Determinant;
}
