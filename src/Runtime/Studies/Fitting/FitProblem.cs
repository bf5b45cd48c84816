using FracBem.Checking;
using FracBem.Modeling;
using FracBem.Solving;

namespace FracBem.Studies.Fitting;

/// <summary>How far the search has come.</summary>
internal delegate void FitProgress(int solves, double residual);

/// <summary>A model set against measurements, which stand in for its probes.</summary>
internal sealed class FitProblem(
    VariedModel model, IReadOnlyList<Reading> measurements, SolveOptions options, CancellationToken cancellation)
    : IObjective
{
    // The noise of a scheme that gives no estimate, and the least that rounding leaves, relative to the predictions.
    private const double FixedResolutionNoise = 1e-9, RoundingNoise = 1e-13;

    private readonly Probe[] _probes =
    [
        .. measurements.GroupBy(reading => reading.T)
            .Select(group => new Probe([.. group.Select(reading => new Point(reading.X, reading.Y)).Distinct()], [group.Key], default)),
    ];

    private double _leastMisfit = double.PositiveInfinity;

    public IReadOnlyList<ParameterInfo> Parameters => model.Parameters;

    public IReadOnlyList<Reading> Measurements => measurements;

    public double[] Start => model.Start;

    /// <summary>The options as the caller gave them.</summary>
    public SolveOptions Options => options;

    /// <summary>The options of the solves that only guide the search.</summary>
    public SolveOptions SearchOptions { get; set; } = options with { ReportedValuesOnly = true, Samples = [] };

    public FitProgress? Progress { get; init; }

    public int Solves { get; private set; }

    /// <summary>The model at its start, checked without the measurements.</summary>
    /// <exception cref="ModelException">It is wrong.</exception>
    public CheckedProblem CheckStart()
    {
        // A workspace would keep this problem's places to report, which are not the measurements.
        var (problem, diagnostics) = ProblemChecker.Check(model.At(Start).ToProblem() with { Probes = [] });
        return problem ?? throw new ModelException(diagnostics);
    }

    public Solution Solve(double[] values, SolveOptions how)
    {
        Solves++;
        return Solve(values, how, cancellation);
    }

    /// <summary>Null if the solution stopped short of a measurement.</summary>
    public Trial? Compare(double[] values, Solution solution)
    {
        var found = new Dictionary<Sample, double>();
        foreach (var value in solution.Values)
            found[new Sample(value.X, value.Y, value.T)] = value.U;
        double[] residuals = [.. measurements.Select(reading => found[new Sample(reading.X, reading.Y, reading.T)] - reading.U)];
        double size = found.Values.Max(Math.Abs);
        double noise = Math.Max(solution.ErrorEstimate ?? FixedResolutionNoise * size, RoundingNoise * size);
        var trial = new Trial(values, residuals, noise);
        return double.IsFinite(trial.Misfit) ? trial : null;
    }

    public Trial?[] Try(params double[][] candidates)
    {
        Trial?[] trials = candidates is [var only]
            ? [Try(only, cancellation)]
            : [.. OrderedWork.Map(candidates.Length, Environment.ProcessorCount, (i, stop) => Try(candidates[i], stop), cancellation)];
        Solves += candidates.Length;
        foreach (var trial in trials)
            _leastMisfit = Math.Min(_leastMisfit, trial?.Misfit ?? double.PositiveInfinity);
        Progress?.Invoke(Solves, _leastMisfit / Math.Sqrt(measurements.Count));
        return trials;
    }

    public bool Admits(double[] values)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return ProblemChecker.Check(ProblemAt(values), model.Workspace).Problem is not null;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    public bool IsSmoothBetween(double[] first, double[] second) => WholeOrders(first).SequenceEqual(WholeOrders(second));

    private IEnumerable<double> WholeOrders(double[] values) =>
        ProblemAt(values).Equation.TimeTerms.Select(term => Math.Ceiling(term.Order));

    private Problem ProblemAt(double[] values) => model.At(values).ToProblem() with { Probes = _probes };

    private Solution Solve(double[] values, SolveOptions how, CancellationToken stop) =>
        Solver.Solve(ProblemAt(values), how with { Workspace = model.Workspace, AcceptUnmetTolerance = true }, stop);

    private Trial? Try(double[] values, CancellationToken stop)
    {
        try
        {
            var solution = Solve(values, SearchOptions, stop);
            return solution.Status == SolveStatus.ToleranceNotMet ? null : Compare(values, solution);
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
