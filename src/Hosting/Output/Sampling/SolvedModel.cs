using FracBem.Geometry;
using FracBem.Solving;
using FracBem.Studies;

namespace FracBem.Hosting.Output.Sampling;

/// <summary>A solved model, and what its files should show of it.</summary>
internal sealed record SolvedModel(Model Model, Solution Solution, Selection Selection, CancellationToken Cancellation)
{
    // Small enough to stop promptly when cancelled, and to keep the solver's matrices for one batch small.
    private const int Batch = 512;

    public Verification? Verification { get; init; }

    public Region Region => Solution.Problem.Region;

    /// <summary>An array over the points for each time. Past the time that the solve reached, the values are NaN.</summary>
    public double[][] Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
    {
        var reader = new FieldReader(Solution.Problem, Solution.Outcome.Best);
        double[][] values = [.. times.Select(_ => new double[points.Count])];
        foreach (var (number, batch) in points.Chunk(Batch).Index())
        {
            Cancellation.ThrowIfCancellationRequested();
            var part = reader.Evaluate(quantity, batch, times);
            for (int j = 0; j < times.Count; j++)
                part.Column(j).CopyTo(values[j].AsSpan(number * Batch));
        }

        return values;
    }

    /// <summary>The times, with the last one solved for in place of any after it.</summary>
    public double[] Reached(IEnumerable<double> times) => [.. times.Select(t => Math.Min(t, Solution.ReachedTime)).Distinct()];
}
