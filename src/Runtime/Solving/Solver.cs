using System.Diagnostics;
using FracBem.Adaptivity;
using FracBem.Checking;
using FracBem.Modeling;

namespace FracBem.Solving;

/// <summary>From a problem to a solution: check it, run the scheme asked for, and report.</summary>
internal static class Solver
{
    public static Solution Solve(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var (ready, diagnostics) = ProblemChecker.Check(problem, options.Workspace);
        if (ready is null)
            throw new ModelException(diagnostics);

        double tolerance = options.Tolerance ?? ready.Problem.Tolerance;
        var outcome = new AdaptiveSolver(ready, tolerance, options, cancellation).Solve();
        var solution = new Solution(ready, outcome, tolerance, start);
        return solution.Status == SolveStatus.ToleranceNotMet && !options.AcceptUnmetTolerance ? throw new ToleranceNotMetException(solution) : solution;
    }
}
