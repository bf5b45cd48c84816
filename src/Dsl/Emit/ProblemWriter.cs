using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Equations;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Emit;

/// <summary>Writes the method that builds the runtime's problem from the values of the params.</summary>
internal sealed class ProblemWriter
{
    private static readonly string[] InitialNames = ["InitialValue", "InitialVelocity", "InitialAcceleration"];

    private readonly BoundModel _model;
    private readonly SourceFile _file;
    private readonly MethodScope _scope;
    private readonly FieldWriter _fields;
    private readonly ShapeWriter _shapes;

    public ProblemWriter(BoundModel model, SourceFile file)
    {
        (_model, _file) = (model, file);
        _scope = new MethodScope(model);
        _fields = new FieldWriter(_scope);
        _shapes = new ShapeWriter(_scope, _fields, file);
    }

    public IEnumerable<string> Write()
    {
        string[] inclusions =
            [.. _model.Inclusions.SelectMany((shape, i) => _shapes.Shape($"Inclusion {_scope.Inclusions[i]} = new(", shape, ");"))];
        string[] curveTriggers = [.. _fields.TriggerLines];
        string[] members =
        [
            .. _shapes.Shape("Domain = ", _model.Shapes[0]),
            .. Optional("Holes", _model.Shapes.Skip(1).SelectMany(hole => _shapes.Shape("", hole))),
            .. Optional("Inclusions", _scope.Inclusions.Select(name => name + ".Shape,")),
            $"EndTime = {_fields.Constant(_model.EndTime.Value)},",
            $"TimeSpan = {_file.Span(_model.EndTime.Span)},",
            .. Equation(_model.Equation),
            .. Lines.Collection("Initial", _model.Initial.Select(Initial)),
            .. Lines.Collection("Conditions", _model.Conditions.SelectMany(Condition)),
            .. _model.Exact is { } exact ? Exact(exact) : [],
            .. Optional("Probes", _model.Probes.SelectMany(Probe)),
            .. _model.Solve is { } solve ? Solve(solve) : [],
        ];
        string parameters = string.Join(", ", _model.Parameters.Select(parameter => "double " + _scope.NameOf(parameter.Symbol)));
        return Lines.Block(
            $"public static Problem Describe({parameters})",
            Lines.Paragraphs(
            [
                _scope.Constants.Lines,
                curveTriggers,
                inclusions,
                _fields.TriggerLines.Skip(curveTriggers.Length),
                Lines.Block("return new Problem", members, "};"),
                .. _scope.Functions,
            ]));
    }

    private static IEnumerable<string> Optional(string name, IEnumerable<string> items) =>
        items.ToList() is { Count: > 0 } lines ? Lines.Collection(name, lines) : [];

    private IEnumerable<string> Equation(CollectedEquation equation) =>
    [
        "Equation = new Equation(",
        "[",
        .. equation.TimeTerms.Select(Term).Indented(),
        .. Lines.Block(
            $"], {_file.Span(_model.EquationSyntax.Span)})",
            [.. Members("", equation.Right), .. equation.Flux is { } flux ? _scope.Uncounted(() => Flux(flux)) : []],
            "},"),
    ];

    private string[] Flux(CollectedFlux flux) =>
    [
        "Flux = new FluxForm(",
        .. Lines.Block("new FirstOrderForm", Members("FluxX", flux.X), "},").Indented(),
        .. Lines.Block("new FirstOrderForm", Members("FluxY", flux.Y), "},").Indented(),
        .. Lines.Block("new FirstOrderForm", Members("Rest", flux.Rest), "})").Indented(),
        "{",
        $"    Scale = {_fields.Field("Scale", flux.Scale)},",
        $"    KeepsGradient = {CSharp.Literal(flux.KeepsGradient)},",
        $"    IsManufactured = {CSharp.Literal(flux.IsManufactured)},",
        "},",
    ];

    private IEnumerable<string> Members(string prefix, SpaceTerms terms) =>
    [
        .. Coefficients(prefix + "Coefficient", Calculus.Jet, terms.Coefficients),
        .. terms.Source.IsAbsent ? [] : new[] { $"Source = {_fields.Field(prefix + "Source", terms.Source)}," },
        .. terms.Varying is { } varying ? new[] { Varying(varying) } : [],
    ];

    private string Term(TimeTerm term) => $"new TimeTerm({_fields.Constant(term.Order)}, {_fields.Field("Weight", term.Weight)}),";

    private IEnumerable<string> Coefficients(string prefix, Uses[] symbols, IReadOnlyList<Formula> formulas) =>
        symbols.Zip(formulas, (symbol, formula) => formula.IsAbsent ? null : $"{symbol} = {_fields.Field(prefix + symbol, formula)},")
            .OfType<string>();

    private string Varying(VaryingTerms terms)
    {
        string reads = string.Join(", ", Calculus.Jet.Where(terms.Sum.Value.Has).Select(symbol => $"Quantity.{symbol}"));
        string kernel = new KernelWriter(_scope).Varying(terms);
        string triggers = _fields.Triggers(terms.Sum.Triggers);
        string bound = new TermWriter(_scope).Call("VaryingPart", terms.Sum.Value), isLinear = CSharp.Literal(terms.IsLinear);
        return $"Varying = new VaryingTerms({kernel}, IsLinear: {isLinear}, [{reads}], {triggers}).BoundedBy({bound}),";
    }

    private string Initial(BoundInitial initial) =>
        $"new InitialCondition({CSharp.Literal(initial.Derivative)}, {_fields.Field(InitialNames[initial.Derivative], initial.Value)}, "
            + $"{_file.Span(initial.Span)}),";

    private IEnumerable<string> Condition(Located<CollectedCondition> condition) => Lines.Block(
        $"new BoundaryCondition({_fields.Field("BoundaryData", condition.Value.Data)}, {_file.Span(condition.Span)})",
        Coefficients("Boundary", CollectedCondition.Symbols, condition.Value.Coefficients),
        "},");

    private IEnumerable<string> Exact(Located<IReadOnlyList<Expr>> exact) =>
    [
        "Exact = new ExactSolution(",
        .. Calculus.Jet.Zip(exact.Value, (symbol, value) => _fields.Field("Exact" + symbol, value) + ",").Indented(),
        $"    {_file.Span(exact.Span)}),",
    ];

    private IEnumerable<string> Probe(BoundProbe probe) =>
        _shapes.Points(
            "new Probe(",
            probe.Points,
            $", new double[] {{ {string.Join(", ", probe.Times.Select(_fields.Constant))} }}, {_file.Span(probe.Span)}),");

    private IEnumerable<string> Solve(BoundSolve solve) =>
    [
        .. solve.Classic is { } classic ? Classic(classic) : [],
        .. solve.Tolerance is { } tolerance ? new[] { $"Tolerance = {_fields.Constant(tolerance)}," } : [],
        .. solve.Method is { } method ? new[] { $"Method = SolveMethod.{method}," } : [],
        $"SolveSpan = {_file.Span(solve.Span)},",
    ];

    private IEnumerable<string> Classic(BoundClassic classic)
    {
        var counts = classic.Counts.Select(count =>
            count.IsNumber ? CSharp.Literal((int)count.Value) : $"(int)Math.Round({_fields.Constant(count)})");
        string?[] settings =
        [
            classic.Shape is null ? null : $"Shape = {_fields.Constant(classic.Shape)}",
            classic.Weight is null ? null : $"Weight = TauWeight.{classic.Weight}",
        ];
        string initializer = settings.OfType<string>().ToList() is { Count: > 0 } given ? $" {{ {string.Join(", ", given)} }}" : "";
        return [$"Classic = new ClassicScheme({string.Join(", ", counts)}){initializer},"];
    }
}
