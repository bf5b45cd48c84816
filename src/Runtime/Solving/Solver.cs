using System.Diagnostics;
using FracBem.Checking;
using FracBem.Classic;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Solving;

/// <summary>From a problem to a solution: check it, run the scheme asked for, and report.</summary>
internal static class Solver
{
    /// <summary>In a convergence study, the relative error of whatever is not being studied.</summary>
    public const double NegligibleError = 1e-8;

    public static Solution Solve(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var (ready, diagnostics) = MethodCheck.Check(problem, options);
        if (ready is null)
            throw new ModelException(diagnostics);

        Validate(ready, options);
        if (MethodCheck.ClassicOf(problem, options) is { } classic)
            return AtFixedResolution(ClassicSolver.Solve(ready, classic, options.Workspace, cancellation));
        double tolerance = options.Tolerance ?? problem.Tolerance;
        if (options.Fixed is { } size)
            return AtFixedResolution(new DefaultScheme(ready, Math.Min(tolerance, NegligibleError), options, cancellation).SolveAt(size));

        var solution = new Solution(ready, DefaultScheme.Solve(ready, tolerance, options, cancellation), tolerance, start);
        return solution.Status == SolveStatus.ToleranceMet || options.AcceptUnmetTolerance
            ? solution
            : throw new ToleranceNotMetException(solution);

        Solution AtFixedResolution(DiscreteSolution result) =>
            new(ready, new Outcome(result, SolveStatus.FixedResolution, null), null, start);
    }

    private static void Validate(CheckedProblem problem, SolveOptions options)
    {
        if (options.Tolerance is { } tolerance && !(tolerance is > 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(options), tolerance, "The tolerance must lie between 0 and 1.");
        if (options is { Tolerance: not null, Classic: not null })
            throw new ArgumentException("The classic scheme has a fixed resolution, so it takes no tolerance.", nameof(options));
        if (options is { Method: not null, Classic: not null })
            throw new ArgumentException("The classic scheme is a method of its own, so it takes no other.", nameof(options));
        if (options.TimeBudget <= TimeSpan.Zero || options.MemoryBudget <= 0)
            throw new ArgumentOutOfRangeException(nameof(options), "The budgets must be positive.");
        foreach (var sample in options.Samples)
        {
            if (!(sample.T >= 0 && sample.T <= problem.Problem.EndTime * (1 + 1e-14))
                || !problem.Region.Contains(new Point(sample.X, sample.Y)))
            {
                throw new ArgumentOutOfRangeException(nameof(options), sample, "A sample lies outside the domain or the time interval.");
            }
        }
    }
}
