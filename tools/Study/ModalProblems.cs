using System.Globalization;
using FracBem.Functions;
using FracBem.Modeling;

namespace FracBem.Study;

/// <summary>Families whose solutions are sums of shapes in space times histories in time.</summary>
internal static class ModalProblems
{
    /// <summary>Waves and bumps under any operator and any boundary conditions.</summary>
    public static Trial Smooth(Random random, Units units)
    {
        var outline = Outline.Draw(random, units);
        outline.CutHoles(random, random.Chance(0.4) ? random.Next(1, 4) : 0, 0.02);
        var builder = new ModalBuilder(random, units, outline, random.Orders(2));
        builder.DrawCoefficients();
        builder.Add(Wave(random), History.Draw(random, builder.Orders[0]));
        builder.Add(Bump(outline.Probe(random), random.Between(0.4, 1)), History.Draw(random, builder.Orders[0]));
        return builder.Build("smooth", hasCorner: false);
    }

    /// <summary>The singular modes of a re-entrant corner or a change of condition.</summary>
    public static Trial Corner(Random random, Units units)
    {
        bool isL = random.Chance(0.4), heldFirst = random.Chance(0.7), heldLast = random.Chance(0.6);
        double opening = isL ? 1.5 * Math.PI : Math.PI * random.Between(heldFirst == heldLast ? 1.1 : 0.6, 1.9);
        var outline =
            isL ? Outline.Polygon("L", units, [(0, 0), (1, 0), (1, 1), (-1, 1), (-1, -1), (0, -1)]) : Outline.Sector(units, opening);
        var builder = new ModalBuilder(random, units, outline, random.Orders(2));
        builder.Kinds[0] = heldFirst ? BoundaryKind.Dirichlet : BoundaryKind.Neumann;
        builder.Kinds[^1] = heldLast ? BoundaryKind.Dirichlet : BoundaryKind.Neumann;
        (builder.IsHomogeneous[0], builder.IsHomogeneous[^1]) = (true, true);
        foreach (int index in (int[])[0, random.Next(1, 3)])
        {
            double order = (index + (heldFirst == heldLast ? 1 : 0.5)) * Math.PI / opening, k = random.Between(1.5, 5);
            builder.Add(
                (x, y) => (k * ((x * x) + (y * y)).Power(0.5)).Cylinder(Special.BesselJ, order)
                    * ((order * Dual.Angle(x, y, opening / 2)) + (heldFirst ? 0 : Math.PI / 2)).Sin(),
                index == 0 ? History.Relaxation(builder.Orders[0], k * k) : History.Draw(random, builder.Orders[0]));
        }

        return builder.Build("corner", hasCorner: true);
    }

    /// <summary>Logarithmic modes round small holes.</summary>
    public static Trial Wells(Random random, Units units)
    {
        var outline = Outline.Draw(random, units);
        outline.CutHoles(random, random.Next(1, 6), 1e-3);
        var builder = new ModalBuilder(random, units, outline, random.Orders(2));
        builder.Add(Wave(random), History.Draw(random, builder.Orders[0]));
        foreach (var (x0, y0, _) in outline.Holes)
        {
            double k = random.Between(1, 4);
            builder.Add(
                (x, y) => (k * Square(x - x0, y - y0).Power(0.5)).Cylinder(MathNet.Numerics.SpecialFunctions.BesselY, 0),
                History.Relaxation(builder.Orders[0], k * k));
        }

        return builder.Build("wells", hasCorner: false);
    }

    /// <summary>A narrow bump on a smooth background.</summary>
    public static Trial Narrow(Random random, Units units)
    {
        var outline = Outline.Draw(random, units);
        var builder = new ModalBuilder(random, units, outline, random.Orders(2));
        var (centre, width) = (outline.Inside(random.NextDouble(), random.Between(0, 0.8)), random.LogBetween(0.005, 0.15));
        builder.Add(Wave(random), History.Draw(random, builder.Orders[0]));
        builder.Add(Bump(centre, width), History.Draw(random, builder.Orders[0]));
        builder.Triggers.Add(
            new Trigger(TriggerKind.Steep, units.Steady(-1 / (width * width), (x, y) => Square(x - centre.X, y - centre.Y).Value)));
        builder.ExtraProbes.Add((centre.X + (width * random.Between(-0.1, 0.1)), centre.Y));
        var trial = builder.Build("narrow", hasCorner: false);
        return trial with { Description = trial.Description + string.Create(CultureInfo.InvariantCulture, $", width {width:G2}") };
    }

    private static Dual Square(Dual x, Dual y) => (x * x) + (y * y);

    private static Func<Dual, Dual, Dual> Wave(Random random)
    {
        double kx = random.Between(-5, 5), ky = random.Between(-5, 5), phase = random.Between(0, 6), growth = random.Between(-1, 1);
        return (x, y) => ((kx * x) + (ky * y) + phase).Sin() * (growth * x * y).Exp();
    }

    private static Func<Dual, Dual, Dual> Bump((double X, double Y) centre, double width) =>
        (x, y) => (-1 / (width * width) * Square(x - centre.X, y - centre.Y)).Exp();
}
