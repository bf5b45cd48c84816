using System.Diagnostics;
using FracBem.Diagnostics;
using FracBem.Solving;

namespace FracBem.Studies;

/// <summary>A solution's reported values, compared with those of the method that did not give them.</summary>
/// <param name="Solution">That solution. If the methods disagree, it no longer claims its tolerance.</param>
/// <param name="Method">The other method.</param>
internal sealed record Verification(Solution Solution, SolveMethod Method)
{
    /// <summary>The largest difference; null if there was nothing to compare.</summary>
    public double? Difference { get; private init; }

    /// <summary>The most that the errors which the two solutions admit to can explain.</summary>
    public double? Allowed { get; private init; }

    /// <summary>Why the solution could not be verified to its tolerance; otherwise null.</summary>
    public string? Limitation { get; private init; }

    public bool Disagrees => Difference is { } difference && !(difference <= Allowed);

    public bool Agrees => Limitation is null && !Disagrees;

    public static Verification Of(Solution solution, SolveOptions options, CancellationToken cancellation)
    {
        var plain = options with { AcceptUnmetTolerance = true, ReportedValuesOnly = true, Samples = [], Workspace = null };
        return Of(solution, method => Solver.Solve(solution.Problem.Problem, plain with { Method = method }, cancellation));
    }

    public static Verification Of(Solution solution, Func<SolveMethod, Solution> solveBy)
    {
        var start = new Verification(solution, solution.Method == SolveMethod.Cells ? SolveMethod.Boundary : SolveMethod.Cells);
        if (solution.Status != SolveStatus.ToleranceMet)
            return start with { Limitation = "The first solve did not meet the tolerance." };
        try
        {
            return start.Against(solveBy(start.Method));
        }
        catch (ModelException refusal)
        {
            return start with { Limitation = refusal.Diagnostics.First(diagnostic => diagnostic.IsError).Message };
        }
    }

    private static double Admitted(Solution solution) => solution.Status == SolveStatus.ToleranceMet
        ? solution.Tolerance!.Value * solution.Outcome.Peak
        : solution.ErrorEstimate ?? double.PositiveInfinity;

    private Verification Against(Solution other)
    {
        // A method agrees with itself however wrong it is.
        if (other.Method != Method)
            return this with { Limitation = "The second solve did not use that method." };
        string? limitation = other.Status == SolveStatus.ToleranceMet ? null : $"The tolerance was not met. {other.Limitation}";
        var (place, difference) = Solution.Values.Zip(other.Values, (own, theirs) => (Place: own, Size: Math.Abs(own.U - theirs.U)))
            .MaxBy(entry => double.IsNaN(entry.Size) ? double.PositiveInfinity : entry.Size);
        double allowed = Admitted(Solution) + Admitted(other);
        if (limitation is not null && !double.IsFinite(difference + allowed))
            return this with { Limitation = limitation };

        var compared = this with { Difference = difference, Allowed = allowed };
        return compared.Disagrees
            ? compared with { Solution = Doubted(place, difference, allowed) }
            : compared with { Limitation = limitation };
    }

    private Solution Doubted(Reading place, double difference, double allowed)
    {
        var outcome = Solution.Outcome with
        {
            Status = SolveStatus.ToleranceNotMet,
            ErrorEstimate = double.PositiveInfinity,
            Limitation = $"Boundary elements and cells differ by {MessageText.Number(difference, 2)} at "
                + $"{MessageText.Place(new Point(place.X, place.Y))} when t = {MessageText.Number(place.T)}, but the tolerance "
                + $"explains only {MessageText.Number(allowed, 2)}. At least one of them is wrong; please report this model.",
        };
        long start = Stopwatch.GetTimestamp() - (long)(Solution.SolveSeconds * Stopwatch.Frequency);
        return new Solution(Solution.Problem, outcome, Solution.Tolerance, start);
    }
}
