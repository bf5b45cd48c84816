using FracBem.Modeling;

namespace FracBem.Studies.Fitting;

/// <summary>From measurements to fitted params: check them, search, and say how far to trust the result.</summary>
internal static class Fitter
{
    // Past this, the solver's noise swamps the differences that guide the search.
    private const double LoosestTolerance = 1e-2;

    public static FitResult Fit(FitProblem problem)
    {
        FitDiagnostics.RequireUsable(problem);
        var solution = problem.Solve(problem.Start, problem.SearchOptions);
        if (problem.Compare(problem.Start, solution) is not { } start || !CanSearchFrom(problem, solution))
            throw new ToleranceNotMetException(solution);

        var minimum = LevenbergMarquardt.From(problem, start);
        foreach (double[] otherStart in OtherStarts(problem, minimum.Best))
            minimum = Better(minimum, problem, otherStart);
        solution = problem.Solve(minimum.Best.Values, problem.Options);
        bool unmet = solution.Status == SolveStatus.ToleranceNotMet;
        if (problem.Compare(minimum.Best.Values, solution) is not { } final || (unmet && !problem.Options.AcceptUnmetTolerance))
            throw new ToleranceNotMetException(solution);

        var estimates = new Estimates(problem, minimum);
        return new FitResult
        {
            Converged = minimum.Converged,
            Parameters = estimates.Parameters,
            Correlations = estimates.Correlations,
            Predicted = [.. final.Residuals.Zip(problem.Measurements, (residual, reading) => residual + reading.U)],
            Residual = final.Misfit / Math.Sqrt(final.Residuals.Length),
            Solution = solution,
            Warnings = [.. FitDiagnostics.Warnings(problem, minimum, estimates)],
            Solves = problem.Solves,
        };
    }

    // If the tolerance is out of reach, every solve would spend its whole budget. The search then asks for what can be had.
    private static bool CanSearchFrom(FitProblem problem, Solution start)
    {
        if (start.Status != SolveStatus.ToleranceNotMet)
            return true;
        double reachable = Math.Max(start.Tolerance ?? 0, (start.ErrorEstimate ?? double.NaN) / start.Outcome.Peak);
        problem.SearchOptions = problem.SearchOptions with { Tolerance = Math.Min(10 * reachable, LoosestTolerance) };
        return reachable < LoosestTolerance;
    }

    // Where an order passes 1 the solution can jump, so each side can hold a minimum of its own.
    private static IEnumerable<double[]> OtherStarts(FitProblem problem, Trial start)
    {
        for (int j = 0; j < start.Values.Length; j++)
        {
            var (range, influence) = (problem.Parameters[j].Range, problem.Parameters[j].Influence);
            double[] middles =
                [(Math.Max(range.Lower, 0) + Math.Min(range.Upper, 1)) / 2, (Math.Max(range.Lower, 1) + Math.Min(range.Upper, 2)) / 2];
            foreach (double[] values in middles.Select(middle => ParameterMoves.With(start.Values, j, middle)))
            {
                if (influence.HasFlag(Influence.Orders) && problem.Admits(values) && !problem.IsSmoothBetween(start.Values, values))
                    yield return values;
            }
        }
    }

    private static Minimum Better(Minimum best, FitProblem problem, double[] otherStart)
    {
        bool isPerfect = best.Best.Misfit <= best.Best.Noise * Math.Sqrt(best.Best.Residuals.Length);
        if (isPerfect || problem.Try(otherStart) is not [{ } start])
            return best;
        var other = LevenbergMarquardt.From(problem, start, rival: best.Best);
        return other.Best.Misfit < best.Best.Misfit ? other : best;
    }
}
