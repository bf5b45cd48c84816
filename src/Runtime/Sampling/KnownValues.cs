using FracBem.Features;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Sampling;

/// <summary>What the data gives outright: u on a Dirichlet rim, and its derivatives at the start.</summary>
internal static class KnownValues
{
    /// <summary>Overwrites those entries of a table, which has a row for each point and a column for each time.</summary>
    public static void Fill(
        Problem problem, Region region, Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times, Matrix values)
    {
        for (int i = 0; i < points.Count && quantity == Quantity.U; i++)
        {
            var dirichlet = DirichletPoints.On(problem, region, points[i]);
            for (int j = 0; j < times.Count && dirichlet is not null; j++)
                values[i, j] = dirichlet(times[j]) is var given && double.IsFinite(given) ? given : values[i, j];
        }

        if (quantity != Quantity.U && times.Contains(0))
            InitialDerivatives.Fill(problem.Initial[0].Value, region, quantity, points, times, values);
    }
}
