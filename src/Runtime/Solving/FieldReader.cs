using FracBem.Checking;
using FracBem.LinearAlgebra;
using FracBem.Solutions;

namespace FracBem.Solving;

/// <summary>Reads a discrete solution as users ask for it.</summary>
internal sealed class FieldReader(CheckedProblem problem, DiscreteSolution solution)
{
    public void RequireSolved(IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        foreach (var point in points.Where(point => !problem.Region.Contains(point)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(points), FormattableString.Invariant($"({point.X}, {point.Y}) is outside the domain."));
        }

        foreach (double t in times.Where(t => !(t >= 0 && t <= solution.ReachedTime * (1 + 1e-14))))
        {
            throw new ArgumentOutOfRangeException(
                nameof(times), FormattableString.Invariant($"t = {t} is outside 0 .. {solution.ReachedTime}."));
        }
    }

    /// <summary>At t = 0, u is the initial value as given, whether or not it agrees with the boundary data.</summary>
    public Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        var values = solution.Evaluate(quantity, points, [.. times.Select(t => Math.Min(t, solution.ReachedTime))]);
        var initial = problem.Problem.Initial.First(condition => condition.Derivative == 0).Value;
        for (int j = 0; j < times.Count; j++)
        {
            if (times[j] > solution.ReachedTime * (1 + 1e-14))
                values.Column(j).Fill(double.NaN);
            for (int i = 0; i < points.Count && times[j] == 0 && quantity == Quantity.U; i++)
            {
                double given = initial.At(points[i].X, points[i].Y, 0);
                values[i, j] = double.IsFinite(given) ? given : values[i, j];
            }
        }

        return values;
    }

    public Reading[] Read(IReadOnlyList<Sample> samples)
    {
        var grid = new SampleGrid(samples);
        var values = Evaluate(Quantity.U, grid.Points, grid.Times);
        return [.. samples.Select((s, i) => new Reading(s.X, s.Y, s.T, values[grid.Entries[i].Point, grid.Entries[i].Time]))];
    }
}
