using System.Diagnostics;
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

        throw new NotImplementedException($"{start} {cancellation}");
    }
}
