using FracBem.Diagnostics;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Checking;

/// <summary>
/// Finds every fault that needs no solve. A check is skipped when what it rests on is at fault, so one mistake gives one error.
/// </summary>
internal static class ProblemChecker
{
    /// <summary>The problem is null if any diagnostic is an error.</summary>
    public static (CheckedProblem? Problem, IReadOnlyList<ModelDiagnostic> Diagnostics) Check(Problem problem, Workspace? workspace = null)
    {
        T Keep<T>(string name, Influence dependsOn, Func<T> build)
            where T : class => workspace is null ? build() : workspace.GetOrBuild("check " + name, dependsOn | Influence.Geometry, build);

        var findings = new Findings();
        var (region, shapeFaults) = Keep("region", Influence.None, () => RegionBuilder.Build(problem.Domain, problem.Holes));
        findings.AddAll(shapeFaults);
        ModelDiagnostic[] inclusionFaults = [.. problem.Inclusions.SelectMany(shape => ShapeDepth.Of(shape).Diagnostics)];
        findings.AddAll(inclusionFaults);
        double? endTime = CheckSettings(problem, findings);
        var reported = ProbeCheck.Run(problem, region, endTime, findings);
        var samples = region is null || inclusionFaults.Any(fault => fault.IsError)
            ? null
            : Keep("samples", Influence.None, () => new DomainSamples(region));
        var normal = TimeTermCheck.Normalise(problem, samples?.Inside, findings);
        if (samples is not null)
        {
            void Run(string name, Influence dependsOn, Action<Findings> check) =>
                findings.AddAll(Keep(name, dependsOn | Influence.EndTime, () => Findings.Of(check)).All);

            double[] times = endTime is { } end ? DomainSamples.Times(end) : [];
            CheckFormulas(problem, normal, samples, times, findings, Run);
        }

        ModelDiagnostic[] diagnostics = [.. findings.All.OrderBy(diagnostic => diagnostic.Span.Line)];
        return (findings.HasErrors ? null : new CheckedProblem(normal!, region!, reported, diagnostics), diagnostics);
    }

    /// <summary>Checks the signs of the diffusion and the weights in materials too small for the usual samples.</summary>
    /// <exception cref="ModelException">One is wrong.</exception>
    public static void RequireWellPosed(CheckedProblem ready, IEnumerable<Point> points)
    {
        var (findings, region) = (new Findings(), ready.Region);
        var inside = new SampleSet(region, [.. points.Select(region.Frame.ToFrame)], []);
        if (TimeTermCheck.Normalise(ready.Problem, inside, findings) is not null)
            DiffusionCheck.Run(ready.Problem, inside, DomainSamples.Times(ready.Problem.EndTime), findings);
        if (findings.All.FirstOrDefault(diagnostic => diagnostic.IsError) is { } fault)
            throw new ModelException(fault);
    }

    /// <summary>Returns the end time if it is usable.</summary>
    private static double? CheckSettings(Problem problem, Findings findings)
    {
        if (!(problem.Tolerance > 0 && problem.Tolerance < 1))
        {
            findings.Error(Codes.BadTolerance, problem.SolveSpan,
                $"The tolerance is {MessageText.Number(problem.Tolerance)}, but must lie between 0 and 1, as 1e-6 does.");
        }

        if (problem.EndTime > 0 && double.IsFinite(problem.EndTime))
            return problem.EndTime;
        findings.Error(
            Codes.BadEndTime, problem.TimeSpan,
            $"The end time is {MessageText.Number(problem.EndTime)}, but must be a finite number above 0.");
        return null;
    }

    // A param counts as an influence on every formula that it enters, so an order that is also in the source is data too.
    private static void CheckFormulas(
        Problem problem, Problem? normal, DomainSamples samples, double[] times, Findings findings,
        Action<string, Influence, Action<Findings>> run)
    {
        var inside = samples.Inside;
        foreach (var initial in normal?.Initial ?? problem.Initial.Where(condition => condition.Derivative == 0))
        {
            string name = TimeTermCheck.InitialName(initial.Derivative);
            run(name, Influence.Data, found =>
                FiniteCheck.Passes(initial.Value, $"The initial value of `{name}`", initial.Span, inside, [0], found));
        }

        if (times.Length == 0)
            return;
        run("boundary", Influence.BoundaryOperator | Influence.Data, found =>
        {
            foreach (var (index, rim) in samples.Rim)
                BoundaryCheck.Run(problem.Conditions[index], rim, times, found);
        });

        var equation = problem.Equation;
        (Field Field, string Name)[] terms =
        [
            (equation.Uxx, "u_xx"), (equation.Uxy, "u_xy"), (equation.Uyy, "u_yy"),
            (equation.Ux, "u_x"), (equation.Uy, "u_y"), (equation.U, "u"),
        ];
        run("coefficients", Influence.Coefficients, found =>
            Array.ForEach(
                terms, term => FiniteCheck.Passes(term.Field, $"The coefficient of `{term.Name}`", equation.Span, inside, [0], found)));
        bool hasStart = normal?.Initial is [{ Derivative: 0 } start, ..] && !findings.HasErrorAt(start.Span);
        if (normal is not null && (hasStart || equation.Varying?.IsLinear != false)
            && !findings.All.Any(d => d.Code == Codes.NotFinite && d.Span == equation.Span))
        {
            // The orders decide which weight leads, and so the sign of the whole equation.
            var dependsOn = Influence.Coefficients | (equation.TimeTerms.Count > 1 ? Influence.Orders : 0)
                | (equation.Varying is null ? 0 : Influence.Data);
            run("diffusion", dependsOn, found => DiffusionCheck.Run(normal, inside, times, found));
        }

        // A bad order or exact solution spoils a manufactured source too.
        if (normal is null)
            return;
        if (hasStart && problem.Exact is { } exact && !findings.HasErrors)
            run("exact", Influence.Data | Influence.BoundaryOperator, found => ExactCheck.Run(normal, exact, samples, times, found));
        if (!findings.HasErrors)
            run("jumps", Influence.Data | Influence.Coefficients | Influence.Orders, found => JumpCheck.Run(normal, inside, times, found));
        if (problem.Exact is null || !findings.All.Any(d => d.Code == Codes.NotFinite))
        {
            run("source", Influence.Data | Influence.Coefficients, found =>
                FiniteCheck.Passes(equation.Source, "The source", equation.Span, inside, times, found));
        }
    }
}
