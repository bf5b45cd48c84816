using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Tests.Time;

/// <summary>Small systems written out directly, and the checks that the tests share.</summary>
internal static class Systems
{
    /// <summary><c>sum c D[alpha] y + rate y = source(t)</c>.</summary>
    public static SemiDiscreteSystem Scalar(OrderTerm[] terms, double rate, Func<double, double> source, params double[] initial)
    {
        var start = new Matrix(2, 3);
        for (int k = 0; k < initial.Length; k++)
            start[0, k] = initial[k];
        return new SemiDiscreteSystem
        {
            Operators = [new TimeOperator(terms, Rows([1, 0]))],
            Stiffness = Rows([rate, -1]),
            Observer = Rows([1, 0]),
            Initial = start,
            Signals = (t, values) => values[0] = source(t),
        };
    }

    public static SemiDiscreteSystem Scalar(double order, double rate, Func<double, double> source, params double[] initial) =>
        Scalar([new OrderTerm(order, 1)], rate, source, initial);

    /// <summary><c>D[order] y = f(y, t)</c>.</summary>
    public static SemiDiscreteSystem Reaction(double order, Func<double, double, double> f, params double[] initial) =>
        Scalar(order, 0, _ => 0, initial) with { Varying = new FunctionTerms((y, t) => [f(y[0], t)], 1) };

    public static Matrix Rows(params double[][] rows) =>
        new Matrix([.. rows.SelectMany(row => row)], 0, rows[0].Length, rows.Length, rows[0].Length).Transposed();

    public static TimeGoal Goal(double tolerance, params double[] reports) =>
        new() { EndTime = reports[^1], ReportTimes = reports, Tolerance = tolerance };

    public static TimeSolution March(this SemiDiscreteSystem system, TimeGoal goal) =>
        TimeMarcher.March(system, goal, CancellationToken.None);

    public static double CaputoOfPower(double order, double power, double t) =>
        Special.Gamma(power + 1) / Special.Gamma(power + 1 - order) * Math.Pow(t, power - order);

    /// <summary>The largest error of the first observed value at the report times.</summary>
    public static double Error(SemiDiscreteSystem system, TimeGoal goal, TimeSolution solution, Func<double, double> exact)
    {
        var observed = Dense.Product(system.Observer, solution.States(goal.ReportTimes));
        return goal.ReportTimes.Select((t, j) => Math.Abs(observed[0, j] - exact(t))).Aggregate(Math.Max);
    }

    /// <summary>Checks that the march finishes with the first observed value within its tolerance of the given largest |u|.</summary>
    public static TimeSolution Meets(this SemiDiscreteSystem system, TimeGoal goal, Func<double, double> exact, double peak = 1)
    {
        var solution = system.March(goal);
        Assert.Equal(TimeStop.Finished, solution.Stop);
        Assert.InRange(Error(system, goal, solution, exact), 0, goal.Tolerance * peak);
        return solution;
    }
}
