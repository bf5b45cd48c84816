using FracBem.Modeling;

namespace FracBem.Study;

/// <summary>A problem whose solution is known independently of the solver.</summary>
/// <param name="Family">The kind of problem.</param>
/// <param name="Description">Its details, for a report.</param>
/// <param name="Problem">The problem, with no exact solution in it for the solver to see.</param>
/// <param name="Exact">u at a place and a time in the problem's units.</param>
/// <param name="Peak">A lower bound for the largest |u|.</param>
/// <param name="IsSingular">Whether it has a singular start or corner.</param>
internal sealed record Trial(
    string Family, string Description, Problem Problem, Func<double, double, double, double> Exact, double Peak, bool IsSingular)
{
    public static Trial Draw(int seed)
    {
        // Neighbouring seeds of Random give related streams, so the seed is scrambled first.
        var random = new Random((int)(((ulong)seed * 0x9E3779B97F4A7C15UL) >> 33));
        var units = Units.Draw(random);
        var trial = (seed % 10) switch
        {
            < 4 => ModalProblems.Smooth(random, units),
            < 6 => ModalProblems.Corner(random, units),
            6 => ModalProblems.Wells(random, units),
            7 => ModalProblems.Narrow(random, units),
            8 => SuddenStarts.Rectangle(random, units),
            _ => random.Chance(0.5) ? SuddenStarts.Strip(random, units) : SuddenStarts.Annulus(random, units),
        };
        return trial with { Problem = trial.Problem with { Tolerance = random.LogBetween(1e-8, 1e-3) } };
    }

    /// <summary>One to four points, at the end time and often at an earlier one.</summary>
    public static Probe[] Probes(Random random, Outline outline, Units units)
    {
        var points = Enumerable.Range(0, random.Next(1, 5)).Select(_ => outline.Probe(random)).Select(p => units.Place(p.X, p.Y));
        return [new Probe([.. points], random.Chance(0.7) ? [random.LogBetween(0.02, 0.7) * units.Time, units.Time] : [], default)];
    }

    public Verdict Run()
    {
        var options = new SolveOptions { AcceptUnmetTolerance = true, ReportedValuesOnly = true };
        var solution = Solving.Solver.Solve(Problem, options, CancellationToken.None);
        double error =
            solution.Values.Max(v => Math.Abs(v.U - Exact(v.X, v.Y, v.T)) is var e && double.IsNaN(e) ? double.PositiveInfinity : e);
        return new Verdict(this, solution, error);
    }
}

/// <summary>How a trial went. The error is absolute.</summary>
internal sealed record Verdict(Trial Trial, Solution Solution, double Error)
{
    public bool IsAccepted => Solution.Status == SolveStatus.ToleranceMet;

    public double ErrorOverTolerance => Error / (Trial.Problem.Tolerance * Trial.Peak);

    public bool IsWrong => IsAccepted && !(ErrorOverTolerance <= 1);
}
