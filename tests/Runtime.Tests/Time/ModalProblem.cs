using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Tests.Time;

/// <summary>One mode: <c>D[alpha] y + Rate y = Load t^power</c>, with its initial value and velocity.</summary>
internal readonly record struct Mode(double Rate, double Value = 0, double Velocity = 0, double Load = 0);

/// <summary>
/// Sine modes on (0, 1) with Mittag-Leffler solutions, posed as the space discretisation poses its systems: the stiffness is near the
/// identity, a reflection couples all the unknowns, and the initial data is carried by signals.
/// </summary>
internal sealed record ModalProblem(double Order, params Mode[] Modes)
{
    private static readonly double[] Points = [0.5, 0.013, 0.1, 0.23, 0.37, 0.71, 0.94];

    public double LoadPower { get; init; }

    /// <summary>The load acts from the first of these times on, and is switched off and on at the rest.</summary>
    public double[] Switches { get; init; } = [0];

    public static Mode[] Series(int count, Func<int, Mode> mode) => [.. Enumerable.Range(1, count).Select(mode)];

    public SemiDiscreteSystem System()
    {
        int m = Modes.Length;
        double slowest = Modes.Select(mode => Math.Abs(mode.Rate)).Where(rate => rate > 0).DefaultIfEmpty(1).Min();
        Matrix mass = new(m, m + 3), stiffness = new(m, m + 3), observer = new(Points.Length, m + 3), initial = new(m + 3, 3);
        for (int k = 0; k < m; k++)
        {
            var (rate, value, velocity, load) = Modes[k];
            double scale = 1 / Math.Sqrt(Math.Max(Math.Abs(rate), slowest));
            (mass[k, k], mass[k, m], mass[k, m + 1]) = (scale * scale, scale * value, scale * velocity);
            (stiffness[k, k], stiffness[k, m + 2]) = (rate * scale * scale, -scale * load);
            for (int p = 0; p < Points.Length; p++)
            {
                observer[p, k] = scale * Shape(k, p);
                observer[p, m] += value * Shape(k, p);
            }
        }

        (initial[m, 0], initial[m + 1, 1]) = (1, 1);
        Matrix left = Reflection(m, m), right = Reflection(m, m + 3);
        return new SemiDiscreteSystem
        {
            Operators = [new TimeOperator([new OrderTerm(Order, 1)], Dense.Product(left, Dense.Product(mass, right)))],
            Stiffness = Dense.Product(left, Dense.Product(stiffness, right)),
            Observer = Dense.Product(observer, right),
            Initial = initial,
            SignalsAreSteady = LoadPower == 0 && Switches is [0],
            Signals = (t, values) => (values[0], values[1], values[2]) = (0, 0, Acting(t).Sum(on => on.Sign * Math.Pow(on.Age, LoadPower))),
        };
    }

    public double[] Exact(double t)
    {
        var u = new double[Points.Length];
        for (int k = 0; k < Modes.Length; k++)
        {
            var (rate, value, velocity, load) = Modes[k];
            double Response(double weight, double power, double age) =>
                weight == 0 ? 0 : weight * Math.Pow(age, power) * Special.MittagLeffler(Order, power + 1, -rate * Math.Pow(age, Order));
            double y = Response(value, 0, t) + Response(Order > 1 ? velocity : 0, 1, t)
                + Acting(t).Sum(on => Response(on.Sign * load * Special.Gamma(LoadPower + 1), Order + LoadPower, on.Age));
            for (int p = 0; p < u.Length; p++)
                u[p] += y * Shape(k, p);
        }

        return u;
    }

    /// <summary>The largest error of the observed u at these times.</summary>
    public double Error(TimeSolution solution, params double[] times)
    {
        var observed = Dense.Product(System().Observer, solution.States(times));
        return times.SelectMany((t, j) => Exact(t).Select((u, p) => Math.Abs(u - observed[p, j]))).Aggregate(Math.Max);
    }

    private static double Shape(int mode, int point) => Math.Sin((mode + 1) * Math.PI * Points[point]);

    // The reflector leans on the slow modes, as a basis ordered by smoothness does.
    private static Matrix Reflection(int unknowns, int size)
    {
        double[] v = [.. Enumerable.Range(0, unknowns).Select(i => Math.Cos(i) / Math.Pow(1 + i, 2))];
        var reflection = Matrix.Identity(size);
        var column = Matrix.OfColumn(v);
        Dense.Multiply(column, column, reflection.Block(0, 0, unknowns, unknowns), -2 / Vectors.Dot(v, v), 1, transposeB: true);
        return reflection;
    }

    private IEnumerable<(double Sign, double Age)> Acting(double t) =>
        Switches.Select((time, i) => (Sign: i % 2 == 0 ? 1.0 : -1.0, Age: t - time)).Where(on => on.Age > 0);
}
