using System.Globalization;
using System.Numerics;
using FracBem.Modeling;
using MathNet.Numerics;

namespace FracBem.Study;

/// <summary>
/// Families in which part of the rim is raised to 1 at t = 0, against an initial value of 0. Nothing is manufactured: each is solved
/// in the Laplace domain, where the time terms become one number p, and inverted on Talbot's contour.
/// </summary>
internal static class SuddenStarts
{
    private static readonly BoundaryCondition Sealed = new(Field.Zero, default) { Un = Field.Constant(1) };

    /// <summary>One side or all four are raised. With one, the data jumps at two corners.</summary>
    public static Trial Rectangle(Random random, Units units)
    {
        double b = random.Between(0.4, 1);
        bool allSides = random.Chance(0.6);
        Complex Transform(Complex p, double x, double y) =>
            OneSide(p, 2, 2 * b, x + 1, y + b) + (
                allSides
                    ? OneSide(p, 2, 2 * b, x + 1, b - y) + OneSide(p, 2 * b, 2, y + b, x + 1) + OneSide(p, 2 * b, 2, y + b, 1 - x)
                    : 0);
        var conditions = Enumerable.Range(0, 4).Select(side => Held(side == 0 || allSides ? units.Amplitude : 0));
        return Build(
            random,
            units,
            Outline.Rectangle(units, 1, b),
            [.. conditions],
            0,
            Transform,
            allSides ? "all sides raised" : "one side raised");
    }

    /// <summary>A channel with sealed walls and a drift toward its outlet.</summary>
    public static Trial Strip(Random random, Units units)
    {
        double drift = random.LogBetween(0.5, 20), b = random.LogBetween(0.02, 1);
        Complex Transform(Complex p, double x, double y)
        {
            var k = Complex.Sqrt(p + (drift * drift / 4));
            return Complex.Exp(((drift / 2) - k) * (x + 1)) * (1 - Complex.Exp(-2 * k * (1 - x))) / (1 - Complex.Exp(-4 * k));
        }

        string details = string.Create(CultureInfo.InvariantCulture, $"drift {drift:G2}, width {b:G2}");
        return Build(
            random, units, Outline.Rectangle(units, 1, b), [Sealed, Held(0), Sealed, Held(units.Amplitude)], drift, Transform, details);
    }

    /// <summary>A well in a sealed disk.</summary>
    public static Trial Annulus(Random random, Units units)
    {
        double radius = random.LogBetween(1e-3, 0.4);
        var outline = new Outline(
            "annulus",
            [new Arc(units.Place(0, 0), units.Length, units.Length, 0, Math.Tau)],
            (a, r) => (r * Math.Cos(Math.Tau * a), r * Math.Sin(Math.Tau * a)));
        outline.Holes.Add((0, 0, radius));
        Complex Transform(Complex p, double x, double y)
        {
            var k = Complex.Sqrt(p);
            Complex Mode(double r) => (SpecialFunctions.BesselK(0, k * r) * SpecialFunctions.BesselI(1, k))
                + (SpecialFunctions.BesselI(0, k * r) * SpecialFunctions.BesselK(1, k));
            return Mode(double.Hypot(x, y)) / Mode(radius);
        }

        return Build(
            random,
            units,
            outline,
            [Sealed, Held(units.Amplitude)],
            0,
            Transform,
            string.Create(CultureInfo.InvariantCulture, $"radius {radius:G2}"));
    }

    private static BoundaryCondition Held(double value) => new(Field.Constant(value), default) { U = Field.Constant(1) };

    /// <summary>The solution of laplace(u) = p u that is 1 on the side y = 0 of a rectangle and 0 on the others.</summary>
    private static Complex OneSide(Complex p, double width, double height, double x, double y)
    {
        Complex sum = 0;
        for (int n = 1; n < 20 || n * Math.PI * y / width < 32; n += 2)
        {
            double wavenumber = n * Math.PI / width;
            var k = Complex.Sqrt(p + (wavenumber * wavenumber));
            sum += 4 / (n * Math.PI) * Math.Sin(wavenumber * x) * Complex.Exp(-k * y) * (
                1 - Complex.Exp(-2 * k * (height - y))) / (1 - Complex.Exp(-2 * k * height));
        }

        return sum;
    }

    // The contour is Weideman's; 32 points give about twelve digits when the poles lie near the negative axis.
    private static double Invert(Func<Complex, Complex> transform, double t)
    {
        const int Count = 32;
        double sum = 0;
        for (int k = 0; k < Count / 2; k++)
        {
            double angle = (k + 0.5) * Math.Tau / Count, cot = 1 / Math.Tan(0.6407 * angle);
            var s = Count / t * new Complex((0.5017 * angle * cot) - 0.6122, 0.2645 * angle);
            var ds = Count / t * new Complex(0.5017 * (cot - (0.6407 * angle * (1 + (cot * cot)))), 0.2645);
            sum += (Complex.Exp(s * t) * transform(s) * ds).Imaginary;
        }

        return 2 * sum / Count;
    }

    private static Trial Build(
        Random random,
        Units units,
        Outline outline,
        BoundaryCondition[] conditions,
        double drift,
        Func<Complex, double, double, Complex> transform,
        string details)
    {
        double[] orders = random.Orders(1);
        double area = units.Length * units.Length;
        var problem = new Problem
        {
            Domain = outline.Domain(),
            Holes = outline.HoleShapes(units),
            EndTime = units.Time,
            Equation = new Equation([.. orders.Select(order => new TimeTerm(order, Field.Constant(Math.Pow(units.Time, order))))], default)
            {
                Uxx = Field.Constant(area),
                Uyy = Field.Constant(area),
                Ux = Field.Constant(-drift * units.Length),
            },
            Initial = [new InitialCondition(0, Field.Zero, default)],
            Conditions = conditions,
            Probes = Trial.Probes(random, outline, units),
        };
        double Exact(double x, double y, double t) => units.Unit(x, y) is var place
            ? units.Amplitude * Invert(
                s => transform(orders.Aggregate(Complex.Zero, (p, order) => p + Complex.Pow(s, order)), place.X, place.Y) / s,
                t / units.Time)
            : 0;
        string description = $"{outline.Name}, {details}, orders "
            + $"{string.Join(' ', orders.Select(a => Math.Round(a, 2).ToString(CultureInfo.InvariantCulture)))}";
        return new Trial("sudden", description, problem, Exact, units.Amplitude, IsSingular: true);
    }
}
