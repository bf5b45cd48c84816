using System.Numerics;
using FracBem.Geometry;
using FracBem.Modeling;
using static System.Math;
using static FracBem.Tests.Geometry.Shapes;

namespace FracBem.Tests.Geometry;

/// <summary>A domain with its area in closed form, the most triangles it should need, and how exactly its numbers fix the area.</summary>
internal sealed record Specimen(Func<Region> Build, double Area, int MostTriangles, double Accuracy = 1e-12);

/// <summary>Domains of every awkward kind.</summary>
internal static class Gallery
{
    public static Dictionary<string, Specimen> All { get; } = new()
    {
        ["square"] = new(() => Build(Rectangle(0, 0, 1, 1)), 1, 2),
        ["clockwise L"] = new(() => Build(Polygon(0, 0, 0, 2, 1, 2, 1, 1, 2, 1, 2, 0)), 3, 4),
        ["disk"] = new(() => Build(Disk(0, 0, 1)), PI, 4),
        ["half disk"] = new(() => Build(Sector(PI)), PI / 2, 4),
        ["sector"] = new(() => Build(Sector(1.5 * PI)), 0.75 * PI, 3),
        ["thin sector"] = new(() => Build(Sector(0.03)), 0.015, 4),
        ["slit disk"] = new(() => Build(Sector(Tau - 1e-3)), PI - 5e-4, 8),
        ["ellipse"] = new(() => Build(Ellipse(0, 0, 1.2, 1)), 1.2 * PI, 4),
        ["thin ellipse"] = new(() => Build(Ellipse(0, 0, 50, 1)), 50 * PI, 80),
        ["lens"] = new(() => Build(Path(Arc(0, 0, 1, -0.2, 0.2), Line(Cos(0.2), Sin(0.2), Cos(0.2), -Sin(0.2)))), (0.4 - Sin(0.4)) / 2, 12),
        ["channel"] = new(() => Build(Rectangle(0, 0, 50, 1)), 50, 24),
        ["hair"] = new(() => Build(Polygon(0, 0, 1e5, 1e5, 1e5 - 1, 1e5 + 1, -1, 1)), 2e5, 400, 1e-10),
        ["pinhole"] = new(() => Build(Disk(0, 0, 1), Disk(0, 0, 1e-3)), PI * (1 - 1e-6), 70),
        ["hole by the rim"] = new(() => Build(Disk(0, 0, 1), Disk(0.7, 0.7, 0.01)), PI * (1 - 1e-4), 120),
        ["thin ring"] = new(() => Build(Disk(0, 0, 1), Disk(0, 0, 0.99)), PI * (1 - (0.99 * 0.99)), 260),
        ["narrow gap"] = new(() => Build(Rectangle(-2, -2, 2, 2), Disk(-0.5, 0.1, 0.5), Disk(0.5001, 0.1, 0.5)), 16 - (PI / 2), 120),
        ["200-gon"] = new(() => Build(RegularPolygon(200)), 100 * Sin(Tau / 200), 480),
        ["5000-gon"] = new(() => Build(RegularPolygon(5000)), 2500 * Sin(Tau / 5000), 13000),
        ["100 holes"] =
            new(() => Build(Rectangle(0, 0, 10, 10), [.. Enumerable.Range(0, 100).Select(i => Disk((i % 10) + 0.5, (i / 10) + 0.5, 0.2))]),
            100 - (4 * PI), 1600),
        ["map coordinates"] =
            new(() => Build(Rectangle(512000, 6700000, 514000, 6702000), Disk(513000, 6701000, 0.1)), 4e6 - (0.01 * PI), 100),
        ["micrometres"] = new(() => Build(Disk(1e-5, 1e-5, 2e-6)), 4e-12 * PI, 4),
        ["curve on a map"] =
            new(() =>
            Build(Path(
            Curve(s => (new Complex(5e5 + (90 * Cos(s)), 67e5 + (60 * Sin(s))), new Complex(-90 * Sin(s), 60 * Cos(s))), 0, Tau))),
            5400 * PI, 8, 1e-10),
        ["five lobes"] = new(() => Build(Polar(s => 0.8 + (0.1 * Cos(5 * s)), s => -0.5 * Sin(5 * s))), PI * 0.645, 40),
        ["64 lobes"] = new(() => Build(Polar(s => 1 + (0.05 * Cos(64 * s)), s => -3.2 * Sin(64 * s))), PI * 1.00125, 3000),
        ["cardioid"] = new(() => Build(Polar(s => 1 + Cos(s), s => -Sin(s))), 1.5 * PI, 80),
        ["astroid"] =
            new(() =>
            Build(Path(Curve(s =>
            (new Complex(Pow(Cos(s), 3), Pow(Sin(s), 3)), 3 * Sin(s) * Cos(s) * new Complex(-Cos(s), Sin(s))), 0, Tau))), 3 * PI / 8, 120),
        ["horn"] = new(() => Build(Path(Line(0, 0, 1, 0, 1, 1), Arc(0, 1, 1, 0, -PI / 2))), 1 - (PI / 4), 12),
        ["arbelos"] = new(() => Build(Path(Arc(0, 0, 1, 0, PI), Arc(-0.3, 0, 0.7, PI, 0), Arc(0.7, 0, 0.3, PI, 0))), 0.21 * PI, 60),
        ["square root ends"] =
            new(() =>
            Build(Path(Curve(s => (new Complex(s, Sqrt(1 - (s * s))), new Complex(1, -s / Sqrt(1 - (s * s)))), -1, 1), Line(1, 0, -1, 0))),
            PI / 2, 24, 1e-11),
        ["rough end"] = new(() =>
            Build(Path(Curve(s => (new Complex(s, Pow(s, 1.5)), new Complex(1, 1.5 * Sqrt(s))), 0, 1), Line(1, 1, 0, 1, 0, 0))), 0.6, 80),
        ["stalling parameter"] = new(
            () => Build(Path(Curve(s => (new Complex(Pow(s, 3), 1 - Pow(s, 6)), new Complex(3 * s * s, -6 * Pow(s, 5))), -1, 0.9),
                Line(0.729, 1 - Pow(0.9, 6), 0.729, 0, -1, 0))),
            1.729 - ((1 + Pow(0.729, 3)) / 3),
            400),
        ["kinks"] =
            new(() => Build(Polar(s => 1 + Abs(Sin(s)), s => Sign(Sin(s)) * Cos(s), Trigger(TriggerKind.Kink, Sin))), (1.5 * PI) + 4, 24),
        ["unannounced kinks"] = new(() => Build(Polar(s => 1 + Abs(Sin(s - 1)), s => Sign(Sin(s - 1)) * Cos(s - 1))), (1.5 * PI) + 4, 24),
        ["narrow bump"] = new(() => Build(Bump(1e-3)), PI + (0.01 * 1e-3 * Sqrt(PI)) + (0.5e-4 * 1e-3 * Sqrt(PI / 2)), 400),
        ["spiral"] = new(() => Build(Spiral(20)), (3 * 20 * 20 / 2.0) + (7.5 * 20), 120),
    };

    public static TheoryData<string> Names => [.. All.Keys];

    public static Shape Bump(double width)
    {
        double Height(double s) => 0.01 * Exp(-Pow((s - 2) / width, 2));
        return Polar(
            s => 1 + Height(s), s => -2 * (s - 2) / (width * width) * Height(s), Trigger(TriggerKind.Steep, s => -Pow((s - 2) / width, 2)));
    }

    private static Shape Spiral(double end) => Path(
        PolarCurve(s => 4 + s, _ => 1, 0, end),
        Line((4 + end) * Cos(end), (4 + end) * Sin(end), (1 + end) * Cos(end), (1 + end) * Sin(end)),
        PolarCurve(s => 1 + s, _ => 1, end, 0),
        Line(1, 0, 4, 0));
}
