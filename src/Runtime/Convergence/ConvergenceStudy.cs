using FracBem.Classic;
using FracBem.Classic.Nodes;
using FracBem.Diagnostics;
using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Solving;

namespace FracBem.Convergence;

/// <summary>Solves a model at rising fixed resolutions, and measures the orders of the paper's two lemmas.</summary>
internal sealed class ConvergenceStudy(Model model, SolveOptions options, ConvergencePlan plan, bool findsCondition)
{
    private readonly List<ConvergenceRow> _rows = [];
    private double[]? _watched;

    public IReadOnlyList<ModelDiagnostic> Warnings { get; private set; } = [];

    /// <summary>Why the study ended before its last level, if it did.</summary>
    public string? Limitation { get; private set; }

    /// <exception cref="ModelException">The model is wrong, or a level is out of reach. Limits are checked before any solve.</exception>
    public IReadOnlyList<ConvergenceRow> Run(Action<int> starting, CancellationToken cancellation)
    {
        var problem = model.ToProblem();
        var (ready, diagnostics) = Checking.ProblemChecker.Check(problem);
        if (ready is null)
            throw new ModelException(diagnostics);
        Warnings = ready.Warnings;
        for (int level = 0; plan.Classic is not null && level < plan.Levels.Count; level++)
        {
            var faults = new ClassicFaults(ready.Problem, plan.ClassicAt(level)!);
            faults.RequireSupported();
            if (findsCondition)
                faults.RequireConditionWithinReach();
        }

        var workspace = new Workspace(Influence.None);
        for (int level = 0; level < plan.Levels.Count && Limitation is null; level++)
        {
            // Levels share their work in space only while that stays the same.
            if (level > 0 && (plan.Levels[level].N, plan.Levels[level].M) != (plan.Levels[level - 1].N, plan.Levels[level - 1].M))
                workspace = new Workspace(Influence.None);
            starting(level);
            Solve(problem, level, workspace, cancellation);
        }

        if (plan is { Over: Refined.N, Classic: null } && plan.Levels[0].M is null && StalledSource() is { } warning)
            Warnings = [.. Warnings, new ModelDiagnostic(Codes.LevelsShareSource, false, warning, ready.Region.Span)];
        return _rows;
    }

    /// <summary>Levels that share their source functions agree with each other however wrong they are.</summary>
    private string? StalledSource() =>
        _rows.Select(row => row.Resolution).GroupBy(size => size.M).LastOrDefault(sizes => sizes.Count() > 1) is { } same
            ? $"Up to N = {same.Last().N} this rim carries only M = {same.Key} source functions, so the levels that share that M "
                + "do not show the error inside the domain. Choose larger levels with `--over N=a,b,c`."
            : null;

    private static double Order(double coarse, double fine, double ratio) => Math.Log(coarse / fine) / Math.Log(ratio);

    private void Solve(Problem problem, int level, Workspace workspace, CancellationToken cancellation)
    {
        var classic = plan.ClassicAt(level);
        var settings = options with { Classic = classic, Fixed = classic is null ? plan.Levels[level] : null, Workspace = workspace };
        var solution = Solver.Solve(problem with { Classic = null }, settings with { AcceptUnmetTolerance = true }, cancellation);
        if (solution.ReachedTime < problem.EndTime * (1 - 1e-12))
        {
            Limitation = $"The solve at {plan.Over} = {plan.SizeAt(level)} stopped before the end time. {solution.Limitation}".TrimEnd();
            return;
        }

        var row = new ConvergenceRow(solution.Resolution, solution.Errors, solution.SolveSeconds)
        {
            Method = solution.Method,
            Change = Change(solution, level),
            Condition = findsCondition ? ClassicSolver.ConditionNumber(solution.Problem, classic!, workspace, cancellation) : null,
        };
        _rows.Add(level == 0 ? row : WithOrders(row, _rows[^1], level));
    }

    private ConvergenceRow WithOrders(ConvergenceRow row, ConvergenceRow before, int level)
    {
        // On cells, it is the root of the number of unknowns that counts the nodes along the rim.
        double ratio = plan.Over == Refined.K ? (double)row.Resolution.K / before.Resolution.K
            : row.Method == SolveMethod.Cells ? Math.Sqrt((double)row.Resolution.M / before.Resolution.M)
            : (double)row.Resolution.N / before.Resolution.N;
        bool isEvenlySpaced = level > 1
            && (long)plan.SizeAt(level) * plan.SizeAt(level - 2) == (long)plan.SizeAt(level - 1) * plan.SizeAt(level - 1);
        return row with
        {
            ErrorOrders =
                row.Errors?.ToDictionary(entry => entry.Key, entry => Order(before.Errors![entry.Key].Rms, entry.Value.Rms, ratio)),
            ChangeOrder = isEvenlySpaced && (before.Change, row.Change) is ({ } coarse, { } fine) ? Order(coarse, fine, ratio) : null,
        };
    }

    /// <summary>
    /// The fictitious source is the Laplacian of u. Lemma 2 reads it at the published scheme's own nodes, if those stay put.
    /// </summary>
    private double? Change(Solution solution, int level)
    {
        bool atNodes = plan is { Over: Refined.K, Classic: not null }
            && plan.Levels.All(other => (other.N, other.M) == (plan.Levels[level].N, plan.Levels[level].M));
        var points = atNodes ? solution.Outcome.Best.Layout.Centres : solution.Problem.Region.Cover(Region.CoverCount);
        double[] Read(Quantity quantity) => solution.Outcome.Best.Evaluate(quantity, points, [solution.ReachedTime]).Column(0).ToArray();
        double[] values = Read(plan.Over == Refined.N ? Quantity.U : Quantity.Uxx);
        if (plan.Over == Refined.K)
            Vectors.AddScaled(1, Read(Quantity.Uyy), values);

        (double[]? change, _watched) = (_watched, values);
        if (change is null)
            return null;
        Vectors.AddScaled(-1, values, change);
        return Vectors.Norm(change) / Math.Sqrt(change.Length);
    }
}
