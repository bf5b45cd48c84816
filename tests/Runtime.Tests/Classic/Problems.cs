using FracBem.Checking;
using FracBem.Classic;
using FracBem.Functions;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Solving;

namespace FracBem.Tests.Classic;

/// <summary>Problems with known solutions, written as the compiler would emit them.</summary>
internal static class Problems
{
    public static Shape Polygon(params Point[] vertices) => new([new Polyline([.. vertices, vertices[0]])], default);

    public static Shape Rectangle(double width, double height) => Polygon(new(0, 0), new(width, 0), new(width, height), new(0, height));

    public static Shape Ellipse(double a, double b, Point centre = default) => new([new Arc(centre, a, b, 0, Math.Tau)], default);

    public static Field Formula(Func<double, double, double, double> value) => OnRim((x, y, t, _, _) => value(x, y, t));

    public static Field OnRim(Func<double, double, double, double, double, double> value) => new(
        (in Points points, double t, Span<double> values) =>
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = value(points.X[i], points.Y[i], t, points.NormalX.IsEmpty ? 0 : points.NormalX[i],
                    points.NormalY.IsEmpty ? 0 : points.NormalY[i]);
            }
        },
        Dependence.Space | Dependence.Time);

    /// <summary>The paper's Example 3.</summary>
    public static Problem Convection(double alpha)
    {
        static double P(double x) => 64 * Math.Pow(x * (1 - x), 3);
        static double Slope(double x) => 192 * Math.Pow(x * (1 - x), 2) * (1 - (2 * x));
        static double Bend(double x) => 384 * x * (1 - x) * (1 - (5 * x * (1 - x)));
        Field Exact(Func<double, double> inX, Func<double, double> inY) => Formula((x, y, t) => Math.Pow(t, 2 + alpha) * inX(x) * inY(y));
        return new Problem
        {
            Domain = Rectangle(1, 1),
            EndTime = 1,
            Equation = new Equation([new TimeTerm(alpha, Field.Constant(1))], default)
            {
                Uxx = Field.Constant(1),
                Uyy = Field.Constant(1),
                Ux = Field.Constant(-5),
                Uy = Field.Constant(-5),
                Source = Formula((x, y, t) => (Special.CaputoPower(alpha, 2 + alpha, t) * P(x) * P(y))
                    - (Math.Pow(t, 2 + alpha) * (((Bend(x) - (5 * Slope(x))) * P(y)) + (P(x) * (Bend(y) - (5 * Slope(y))))))),
            },
            Initial = [new(0, Field.Zero, default), new(1, Field.Zero, default)],
            Conditions = [new BoundaryCondition(Field.Zero, default) { U = Field.Constant(1) }],
            Exact = new(Exact(P, P), Exact(Slope, P), Exact(P, Slope), Exact(Bend, P), Exact(Slope, Slope), Exact(P, Bend), default),
        };
    }

    /// <summary>
    /// u = (1 + t + t^3) sin(x + 2 y + 1), with lengths in some unit, for an anisotropic equation with two orders whose weights vary
    /// differently, under the condition value u + flux u_n.
    /// </summary>
    public static Problem Wave(Shape domain, double value, double flux, double order = 1.6, double unit = 1)
    {
        static double Time(double order, double t) =>
            Special.CaputoPower(order, 0, t) + Special.CaputoPower(order, 1, t) + Special.CaputoPower(order, 3, t);
        double Sin(double x, double y) => Math.Sin(((x + (2 * y)) / unit) + 1);
        double Cos(double x, double y) => Math.Cos(((x + (2 * y)) / unit) + 1);
        double Weight(double x) => 0.1 + (3 * x * x / (unit * unit));
        Field Exact(double factor, Func<double, double, double> wave) => Formula((x, y, t) => factor * Time(0, t) * wave(x, y));
        double area = unit * unit;
        var u = Exact(1, Sin);
        return new Problem
        {
            Domain = domain,
            EndTime = 1,
            Equation = new Equation([new TimeTerm(order, Field.Constant(2)), new TimeTerm(0.4, Formula((x, _, _) => Weight(x)))], default)
            {
                Uxx = Field.Constant(area),
                Uxy = Field.Constant(0.3 * area),
                Uyy = Field.Constant(0.8 * area),
                Uy = Field.Constant(unit),
                U = Field.Constant(-1),
                Source = Formula((x, y, t) =>
                    (((2 * Time(order, t)) + (Weight(x) * Time(0.4, t)) + (5.8 * Time(0, t))) * Sin(x, y)) - (2 * Time(0, t) * Cos(x, y))),
            },
            Initial = [new(0, u, default), new(1, u, default), new(2, Field.Zero, default)],
            Conditions =
            [
                new BoundaryCondition(
                    OnRim((x, y, t, nx, ny) => Time(0, t) * ((value * Sin(x, y)) + (flux * (nx + (2 * ny)) * Cos(x, y)))), default)
                {
                    U = Field.Constant(value),
                    Un = Field.Constant(flux * unit),
                },
            ],
            Exact = new(u, Exact(1 / unit, Cos), Exact(2 / unit, Cos), Exact(-1 / area, Sin), Exact(-2 / area, Sin), Exact(-4 / area, Sin),
                default),
        };
    }

    public static CheckedProblem Checked(this Problem problem)
    {
        var (ready, diagnostics) = ProblemChecker.Check(problem);
        return ready ?? throw new ModelException(diagnostics);
    }

    public static DiscreteSolution Solve(this Problem problem, ClassicScheme scheme, Workspace? workspace = null) =>
        ClassicSolver.Solve(problem.Checked(), scheme, workspace, CancellationToken.None);

    public static IReadOnlyDictionary<Quantity, ErrorNorms> Errors(this Problem problem, ClassicScheme scheme) =>
        ExactErrors.Measure(problem.Checked(), problem.Solve(scheme))!;

    /// <summary>A model with one param, <c>size</c>.</summary>
    internal sealed class Sized(Func<double, Problem> describe)
        : Model(new ModelInfo("Sized", "sized.fpde", "", "", [new("size", 1, ParameterRange.Unbounded, Influence.Geometry, default)]))
    {
        protected override Problem Describe() => describe(GetParameter(0));
    }
}
