using FracBem.Adaptivity;
using FracBem.LinearAlgebra;
using FracBem.Time;

namespace FracBem.Cells.Marching;

/// <summary>Marches a linear system on a Krylov basis, which grows until the solution stops changing.</summary>
/// <param name="basis">The basis, still empty.</param>
/// <param name="observe">Reads u at the points where errors are measured.</param>
/// <param name="cells">How many cells there are.</param>
/// <param name="mostFunctions">What memory allows.</param>
internal sealed class ReducedMarch(KrylovBasis basis, Func<Matrix, Matrix> observe, int cells, int mostFunctions)
{
    private const double Growth = 1.35;
    private const int LeastStep = 6, ComparedTimes = 24;

    /// <summary>What a change in the root mean square over all cells counts for, beside one at an observed point.</summary>
    private const double MeanWeight = 0.3;

    /// <summary>The last change joins the estimate of the error in time.</summary>
    public ReducedHistory Run(TimeGoal goal, int firstCount, CancellationToken cancellation)
    {
        double[] times = goal.ReportTimes.Count > 0 ? goal.ReportTimes.Spread(ComparedTimes) : [goal.EndTime];
        ReducedHistory? before = null;
        for (int count = Math.Clamp(firstCount, LeastStep, (int)(mostFunctions / Growth)); ; count = Next(basis.Count))
        {
            basis.GrowTo(count, cancellation);
            var observed = observe(basis.Functions);
            var (system, coordinates) = basis.Reduce(observed);
            var latest = new ReducedHistory(TimeMarcher.March(system, goal, cancellation), basis.Functions, coordinates);
            if (basis.IsWhole)
                return latest;
            if (before is not null)
            {
                var time = latest.Time;
                double change = Change(latest, before, observed, times), allowed = goal.Tolerance * Math.Max(goal.Scale, time.Peak);
                if (change <= allowed + time.ErrorEstimate + before.Time.ErrorEstimate || basis.Count >= mostFunctions || goal.OutOfTime())
                    return latest with { Time = time with { ErrorEstimate = time.ErrorEstimate + (change <= 3 * allowed ? change / 3 : change) } };
            }
            before = latest;
        }
    }

    private int Next(int count) => Math.Min(mostFunctions, Math.Max(count + LeastStep, (int)(Growth * count)));

    private double Change(ReducedHistory latest, ReducedHistory before, Matrix observed, double[] times)
    {
        double reached = Math.Min(latest.Time.ReachedTime, before.Time.ReachedTime);
        if (latest.Time.Stop != before.Time.Stop && reached < times[^1])
            return double.PositiveInfinity;
        times = Array.FindAll(times, t => t <= reached);
        var change = Dense.Product(latest.Coordinates, latest.Time.States(times));
        Dense.Multiply(before.Coordinates, before.Time.States(times), change.RowRange(0, before.Coordinates.Rows), -1, 1);
        double inMean = Enumerable.Range(0, times.Length).Select(j => Vectors.Norm(change.Column(j))).DefaultIfEmpty().Max() / Math.Sqrt(cells);
        return Math.Max(Blocks.MaxAbs(Dense.Product(observed, change)), MeanWeight * inMean);
    }
}
