using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Binding.Shapes;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Equations;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Binding;

/// <summary>Binds a whole model. Every statement is tried, whatever became of the others.</summary>
internal sealed class ModelBinder(IReadOnlyList<StatementSyntax> syntax, Algebra algebra, DiagnosticBag diagnostics)
{
    private static readonly (string Keyword, string Example)[] Required =
    [
        ("domain", "domain rectangle((0, 0), (1, 1))"),
        ("time", "time 0 .. 1"),
        ("equation", "equation D[0.5](u) = laplace(u)"),
        ("initial", "initial u = 0"),
        ("boundary", "boundary u = 0"),
    ];

    private readonly StatementList _statements = new(syntax, diagnostics);

    /// <summary>The model, or null if it has errors.</summary>
    public BoundModel? Bind(string defaultName, TextFileReader readOutline)
    {
        // The rest of a system's statements would only repeat this one message.
        if (_statements.All<EqualitySyntax>("equation") is [_, var second, ..])
        {
            diagnostics.Error(
                Codes.NotSupported,
                second.Span,
                "A model has one equation, for the unknown `u`. A second equation or unknown is not supported yet.");
            return null;
        }

        ReportMissing();
        var names = new NameBinder(syntax, algebra, diagnostics);
        var plain = names.In(Scope.Plain);
        var conditions = new ConditionBinder(plain, _statements);
        var settings = new SettingsBinder(plain);
        var shapeBinder = new ShapeBinder(names, new OutlineBinder(plain, readOutline));
        var interiors = new InteriorBinder(shapeBinder, algebra);
        names.Inside = interiors.Bind;

        string name = _statements.Single<NamingSyntax>("model")?.Name.Name ?? defaultName;
        var manufacture = _statements.Single<NamingSyntax>("manufacture");
        var equationSyntax = _statements.Single<EqualitySyntax>("equation");
        var exact = One(_statements.Single<EqualitySyntax>("exact"), conditions.Exact);
        var equation = One(equationSyntax, statement => conditions.Equation(statement, manufacture));
        var initial = Each<EqualitySyntax, BoundInitial>("initial", conditions.Initial);
        var boundary = Each<EqualitySyntax, Located<CollectedCondition>>("boundary", conditions.Boundary);
        var shapes = Shapes(shapeBinder);
        var time = One(_statements.Single<TimeSyntax>("time"), settings.Time);
        var probes = Each<ProbeSyntax, BoundProbe>("probe", settings.Probe);
        var solve = One(_statements.Single<SolveSyntax>("solve"), settings.Solve);
        if (initial is [var first, ..])
            conditions.CheckInitial(initial, equation, equationSyntax?.Span ?? first.Span);
        names.BindUnused();

        return diagnostics.HasErrors ? null : new BoundModel
        {
            Name = name,
            Parameters = names.Parameters,
            LetNames = names.LetNames,
            Shapes = shapes!,
            Inclusions = interiors.Inclusions,
            EndTime = time!,
            EquationSyntax = equationSyntax!,
            Equation = equation!,
            Initial = initial!,
            Conditions = boundary!,
            Exact = exact,
            Probes = probes!,
            Solve = solve,
        };
    }

    private void ReportMissing()
    {
        var missing = Required.Where(required => _statements.ClaimMissing(required.Keyword)).ToList();
        if (missing.Count > 0)
        {
            string advice = missing.Count == 1 ? "Add a line such as" : "Add lines such as";
            diagnostics.Error(
                Codes.MissingStatement,
                syntax.Count > 0 ? syntax[0].Span : default,
                $"The model lacks {Phrases.List(missing.Select(item => item.Keyword))}. "
                    + $"{advice} {Phrases.List(missing.Select(item => item.Example))}.");
        }
    }

    private IReadOnlyList<BoundShape>? Shapes(ShapeBinder binder)
    {
        var domain = One(_statements.Single<RegionSyntax>("domain"), binder.Bind);
        var holes = Each<RegionSyntax, IReadOnlyList<BoundShape>>("hole", binder.Bind);
        var boundary = _statements.All<EqualitySyntax>("boundary");
        if (domain is null || holes is null || boundary.Count == 0 || _statements.MayHide("hole") || _statements.MayHide("boundary"))
            return null;
        return diagnostics.Attempt(
            domain[0].Span, () => new BoundaryResolver(boundary, diagnostics).Resolve([.. domain, .. holes.SelectMany(hole => hole)]));
    }

    private TBound? One<TSyntax, TBound>(TSyntax? statement, Func<TSyntax, TBound> bind)
        where TSyntax : StatementSyntax
        where TBound : class => statement is null ? null : diagnostics.Attempt(statement.Span, () => bind(statement));

    // Null if any of them failed.
    private IReadOnlyList<TBound>? Each<TSyntax, TBound>(string keyword, Func<TSyntax, TBound> bind)
        where TSyntax : StatementSyntax
        where TBound : class
    {
        var bound = _statements.All<TSyntax>(keyword).Select(statement => One(statement, bind)).ToList();
        return bound.Any(item => item is null) ? null : [.. bound.OfType<TBound>()];
    }
}
