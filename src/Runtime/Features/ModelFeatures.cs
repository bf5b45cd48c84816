using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Signals;
using FracBem.Features.Triggers;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Time;

namespace FracBem.Features;

/// <summary>Goes through every formula of a model, and gathers what a discretisation must know of them.</summary>
internal sealed class ModelFeatures
{
    private const string NonlinearTerm = "A term of the equation";

    private readonly Func<DataFeatures, BoundAnalysis> _termsInto;

    /// <summary>The held parts are those of nonlinear terms, with numbers in place of the unknown.</summary>
    public ModelFeatures(
        Problem problem, Region region, IReadOnlyList<Sample> reported, double tolerance, IReadOnlyList<Term> held,
        CancellationToken cancellation)
    {
        var equation = problem.Equation;
        var significance = new Significance(problem, region, reported, tolerance);
        Leverage = significance.Leverage;
        _termsInto = features => new BoundAnalysis(region, problem.EndTime, significance, features, cancellation) { AreTerms = true };
        BoundAnalysis bounds = new(region, problem.EndTime, significance, Found, cancellation), ofTerms = _termsInto(Found);
        var inside = Inside(problem).ToList();
        var triggers = inside.SelectMany(entry => entry.Field.Triggers).Concat(equation.Varying?.Triggers ?? []);
        var impulses = triggers.Where(trigger => trigger.Kind == TriggerKind.Impulse);
        foreach (var argument in impulses.Select(impulse => impulse.Argument.Formula).OfType<Term>())
            bounds.AddImpulse(argument);
        foreach (var (field, what) in inside.Where(entry => entry.Field.Formula is { IsConstant: false }))
            bounds.Add(field.Formula!, what);
        foreach (var part in equation.Varying?.Formula is { } terms ? Separation.KnownParts(terms) : [])
            ofTerms.Add(part, NonlinearTerm);
        ofTerms.AddHeld(held, NonlinearTerm);
        foreach (var edge in region.Loops.SelectMany(loop => loop.Edges))
        {
            foreach (var field in problem.Conditions[edge.Condition].Fields.Where(field => field.Formula is { IsConstant: false }))
                bounds.Add(field.Formula!, "A boundary condition", edge);
        }

        AddUnbounded(TriggerFeatures.Of(problem, region, [.. inside.Select(entry => entry.Field)], tolerance, cancellation), region);
        Timeline = new Timeline(problem.EndTime, Found.Breaks, Found.Stretches);
        Field[] data = [equation.Source, .. problem.Conditions.Select(condition => condition.Data)];
        var separated =
            data.Where(field => field.VariesInTime).Select(field => field.Formula is { } whole ? bounds.Separated(whole) : null);
        SampleTimes = new SampleTimes(Timeline, [.. separated]);
    }

    public DataFeatures Found { get; } = new();

    /// <inheritdoc cref="Significance.Leverage"/>
    public double Leverage { get; }

    public Timeline Timeline { get; }

    public SampleTimes SampleTimes { get; }

    /// <summary>Whether held parts have nothing that a discretisation would have to follow.</summary>
    public bool ArePlain(IEnumerable<Term> held)
    {
        DataFeatures found = new();
        _termsInto(found).AddHeld(held, NonlinearTerm);
        return found is { Details: [], Interfaces: [], Stretches: [], Obstacle: null };
    }

    private static IEnumerable<(Field Field, string What)> Inside(Problem problem)
    {
        var equation = problem.Equation;
        Field[] coefficients = [equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy];
        return
        [
            (equation.Source, "The source"),
            .. coefficients.Concat(equation.TimeTerms.Select(term => term.Weight)).Select(field => (field, "A coefficient")),
            .. problem.Initial.Select(condition => (condition.Value, "An initial value")),
        ];
    }

    private void AddUnbounded(TriggerFeatures? search, Region region)
    {
        if (search is null)
            return;
        Found.Peaks.AddRange(search.Peaks);
        Found.Breaks.AddRange(search.Breaks);
        Found.Stretches.AddRange(search.Stretches);
        Found.Interfaces.AddRange(search.Curves.Select(level => new Interface(level)));
        search.Jumps.ForEach(jump => Found.On(jump.Edge).Jumps.Add(jump.Parameter));
        Found.Obstacle ??= search switch
        {
            { HasImpulse: true } => Obstacles.DifferentiatedJump,
            { ThinFront: { } front } => Obstacles.TooThin(region.Frame.Describe(front)),
            { HasMovingJump: true } => Obstacles.MovingJump,
            _ => null,
        };
    }
}
