using System.Numerics;
using FracBem.Bounds;
using FracBem.CompilerServices;
using FracBem.Features.Effects;
using FracBem.Features.Signals;
using FracBem.Features.Triggers;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Time;

namespace FracBem.Features;

/// <summary>Goes through every formula of a model, and gathers what a discretisation must know of them.</summary>
internal sealed class ModelFeatures
{
    private const string NonlinearTerm = "A term of the equation";

    private readonly Func<DataFeatures, BoundAnalysis> _termsInto;
    private readonly Problem _problem;

    /// <summary>The mean magnitudes of the formulas inside, and of the data on each edge.</summary>
    private readonly Dictionary<Field, double> _means = [];
    private readonly Dictionary<Edge, double> _meansOnRim = [];

    /// <summary>The held parts are those of nonlinear terms, with numbers in place of the unknown.</summary>
    public ModelFeatures(
        Problem problem, Region region, IReadOnlyList<Sample> reported, double tolerance, IReadOnlyList<Term> held,
        CancellationToken cancellation)
    {
        var equation = problem.Equation;
        (_problem, Region, Significance) = (problem, region, new(problem, region, reported, tolerance));
        _termsInto = features => new(region, problem.EndTime, Significance, features, areTerms: true, cancellation);
        var bounds = new BoundAnalysis(region, problem.EndTime, Significance, Found, areTerms: false, cancellation);
        var ofTerms = _termsInto(Found);
        var inside = Inside(problem).ToList();
        if (Impulses.Enter(problem, region, cancellation))
            Found.UnlessFitted = Obstacles.DifferentiatedJump;
        foreach (var (field, what) in inside.Where(entry => entry.Field.Formula is { IsConstant: false }))
            _means[field] = bounds.Add(field.Formula!, what);
        foreach (var part in VaryingFormulas(equation).SelectMany(Separation.KnownParts))
            ofTerms.Add(part, NonlinearTerm);
        ofTerms.AddHeld(held, NonlinearTerm);
        foreach (var edge in region.Loops.SelectMany(loop => loop.Edges))
        {
            var condition = problem.Conditions[edge.Condition];
            foreach (var field in condition.Fields.Where(field => field.Formula is { IsConstant: false }))
            {
                double mean = bounds.Add(field.Formula!, "A boundary condition", edge);
                _meansOnRim[edge] = field == condition.Data ? mean : _meansOnRim.GetValueOrDefault(edge);
            }
        }

        AddUnbounded(TriggerFeatures.Of(problem, region, [.. inside.Select(entry => entry.Field)], tolerance, cancellation), region);
        bool startsWithJump = Found.Interfaces.Count > 0 && problem.Initial.Any(start => start.Value.Formula is { } formula
            && new Tape(formula).Steps.Any(step => step.Term.Operation == Operation.Select && step.Switch.Has(Variables.Space)));
        if (startsWithJump && equation.TimeTerms.Any(term => term.Order > Significance.WaveOrder))
            Found.UnlessFitted ??= Obstacles.WaveFromJump;
        Timeline = new Timeline(problem.EndTime, Found.Breaks, Found.Stretches);
        Field[] data =
            [equation.Source, .. Parts(equation).Select(part => part.Source), .. problem.Conditions.Select(condition => condition.Data)];
        var separated =
            data.Where(field => field.VariesInTime).Select(field => field.Formula is { } whole ? bounds.Separated(whole) : null);
        SampleTimes = new SampleTimes(Timeline, [.. separated]);
    }

    public DataFeatures Found { get; } = new();

    public Region Region { get; }

    public Significance Significance { get; }

    /// <inheritdoc cref="Problem.Leverage"/>
    public double Leverage => _problem.Leverage;

    /// <summary>The relative size of what the shapes of the data may leave out, for a tolerance.</summary>
    public double AccuracyFor(double tolerance) => SeparatedField.AccuracyFor(tolerance, Leverage * Significance.Growth);

    public Timeline Timeline { get; }

    public SampleTimes SampleTimes { get; }

    /// <summary>Tells apart the ways in which a change of orders can merge and permute the weights of the time terms.</summary>
    public string Weights =>
        string.Join(';', _problem.Equation.TimeTerms.Select(term => term.Weight.Formula is { } weight ? new Tape(weight).Signature : ""));

    /// <summary>All that act inside the domain.</summary>
    public IEnumerable<Term> Formulas =>
        Inside(_problem).Select(entry => entry.Field.Formula).OfType<Term>().Concat(VaryingFormulas(_problem.Equation));

    /// <summary>What <see cref="Leverage"/> should be, now that the largest |u| is known.</summary>
    public double LeverageOn(double peak)
    {
        const int MostTimes = 24;
        var peaks = Found.Peaks.Select(centre => centre.Position).Where(Region.IsInside).Select(Region.Frame.ToModel);
        var of = new Leverage(_problem, Region, Significance.Response, peaks);
        double[] times = [.. Enumerable.Range(0, MostTimes).Select(k => Timeline.End * (k + 0.4) / MostTimes)];
        double[] all =
        [
            of.OfSource(_means.GetValueOrDefault(_problem.Equation.Source), peak),
            of.OfCoefficients(_means.GetValueOrDefault(_problem.Equation.U)),
            of.OfTerms(times, peak),
            .. _meansOnRim.Select(entry => of.OfCondition(entry.Key, entry.Value, peak)),
        ];
        double harmless = Effects.Leverage.Harmless / (Found.IsThinned ? Significance.Lenience : 1);
        return all.Where(double.IsFinite).Select(leverage => leverage / harmless).Append(1).Max();
    }

    /// <summary>The share of the data that a solution missed on its nodes, before any leverage.</summary>
    public double MissedBy(DiscreteSolution solution)
    {
        Complex[] nodes = Found.SingularCurves.Count > 0 ? [.. solution.Nodes.Select(Region.Frame.ToFrame)] : [];
        return Found.Missed + Found.SingularCurves.Sum(curve => curve.MissedBy(nodes));
    }

    /// <summary>Whether held parts have nothing that a discretisation would have to follow.</summary>
    public bool ArePlain(IEnumerable<Term> held)
    {
        DataFeatures found = new();
        _termsInto(found).AddHeld(held, NonlinearTerm);
        return found is { Details: [], Interfaces: [], Stretches: [], Obstacle: null };
    }

    private static FirstOrderForm[] Parts(Equation equation) => equation.Flux is { } flux ? [flux.Rest, flux.FluxX, flux.FluxY] : [];

    private static IEnumerable<Term> VaryingFormulas(Equation equation) =>
        Parts(equation).Select(part => part.Varying).Prepend(equation.Varying).Select(terms => terms?.Formula).OfType<Term>();

    private static IEnumerable<(Field Field, string What)> Inside(Problem problem)
    {
        var equation = problem.Equation;
        Field[] coefficients =
        [
            equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy, equation.Flux?.Scale ?? Field.Zero,
            .. Parts(equation).SelectMany(part => new[] { part.U, part.Ux, part.Uy }),
        ];
        return
        [
            .. Parts(equation).Select(part => part.Source).Prepend(equation.Source).Select(field => (field, "The source")),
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
