using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>Where an expression stands, which decides whether <c>theta</c> and <c>s</c> are a shape's parameter.</summary>
internal enum Scope
{
    Plain,
    Polar,
    Curve,

    /// <summary>The equation, read a second time with its space derivatives held.</summary>
    Flux,

    /// <summary>A let that nothing uses, which might be meant for either shape.</summary>
    Unused,
}

/// <summary>Resolves names. A let is bound once for each scope that uses it, since it means what its text would mean there.</summary>
internal sealed class NameBinder
{
    private readonly Dictionary<(string Name, Scope Scope), Value> _values = [];
    private readonly HashSet<string> _failed = [];
    private readonly List<string> _inProgress = [];
    private readonly ParameterBinder _parameters;
    private int _depth;

    public NameBinder(IReadOnlyList<StatementSyntax> statements, Algebra algebra, DiagnosticBag diagnostics)
    {
        (Algebra, Diagnostics) = (algebra, diagnostics);
        Declarations = new Declarations(statements, diagnostics);
        Undefined = new UndefinedNames(Declarations, statements);
        _parameters = new ParameterBinder(In(Scope.Plain));
    }

    public Algebra Algebra { get; }

    public DiagnosticBag Diagnostics { get; }

    public Declarations Declarations { get; }

    public UndefinedNames Undefined { get; }

    /// <summary>Binds <c>inside</c>. Shapes are made of expressions, so their binder comes later and sets this.</summary>
    public Func<CallSyntax, Condition>? Inside { get; set; }

    public Dictionary<Expr, string> LetNames { get; } = [];

    public IReadOnlyList<BoundParameter> Parameters => _parameters.InTextOrder();

    public ExpressionBinder In(Scope scope) => new(this, scope);

    public Level Descend(TextSpan span) => ++_depth > CompilerLimits.Depth
        ? throw new LimitException("With its lets written out, this chains too many operations", CompilerLimits.Depth) { Span = span }
        : new Level(this);

    public Value Bind(NameSyntax syntax, Scope scope)
    {
        string name = syntax.Name;
        var declaration = Declarations[name];
        bool IsIn(Scope shape) => scope == shape || (scope == Scope.Unused && declaration is null);
        if ((name is "theta" or "θ" && IsIn(Scope.Polar)) || (name == "s" && IsIn(Scope.Curve)))
            return new Scalar(Algebra.Symbol(Uses.S));

        return declaration switch
        {
            LetSyntax let => Define(let.Name.Name, scope, syntax, () => BindLet(let, scope)),
            ParamSyntax param => Define(param.Name.Name, Scope.Plain, syntax, () => new Scalar(_parameters.Bind(param))),
            NamingSyntax => new Scalar(Algebra.Symbol(Uses.Source)),
            BrokenSyntax => throw new AlreadyReportedException(),
            _ => new Scalar(BuiltIn(name) ?? throw Undefined.OfValue(syntax)),
        };
    }

    /// <summary>Binds the params and lets that nothing has used, so that their mistakes are found too.</summary>
    public void BindUnused()
    {
        var used = new HashSet<string>(_values.Keys.Select(key => key.Name));
        foreach (var statement in Declarations.Statements)
        {
            var name = Declarations.NameOf(statement)!;
            if (!used.Contains(name.Name) && IsValue(Declarations.Resolve(name)))
                Diagnostics.Attempt(name.Span, () => Bind(name, Scope.Unused));
        }
    }

    private static bool IsValue(ExpressionSyntax syntax) =>
        syntax is not StringSyntax && !(syntax is CallSyntax call && BuiltIns.IsShape(call.Callee.Word));

    private Expr? BuiltIn(string name) =>
        name == "pi" ? Algebra.Pi
        : Declarations.Symbols.TryGetValue(name, out var symbol) ? Algebra.Symbol(symbol)
        : DerivativeName.Split(name) is ("u", var along)
            ? along.Aggregate(Algebra.Symbol(Uses.U), (e, letter) => e.Derivative(Declarations.Symbols[letter.ToString()]))
        : null;

    private Value BindLet(LetSyntax let, Scope scope)
    {
        var value = In(scope).Bind(let.Value);
        if (value is Scalar { Expr: var e } && !LetNames.ContainsKey(e))
            LetNames[e] = let.Name.Name;
        return value;
    }

    private Value Define(string name, Scope scope, NameSyntax use, Func<Value> bind)
    {
        if (_failed.Contains(name))
            throw new AlreadyReportedException();
        if (_values.TryGetValue((name, scope), out var known))
            return known;
        if (_inProgress.IndexOf(name) is >= 0 and var start)
        {
            _failed.Add(name);
            string through = start + 1 < _inProgress.Count ? $", through {Phrases.List(_inProgress.Skip(start + 1))}" : "";
            throw new ModelErrorException(
                Codes.CircularDefinition, $"{Phrases.Quote(name)} is defined in terms of itself{through}.", use.Span);
        }

        _inProgress.Add(name);
        var value = Diagnostics.Attempt(use.Span, bind);
        _inProgress.RemoveAt(_inProgress.Count - 1);
        if (value is not null)
            return _values[(name, scope)] = value;
        _failed.Add(name);
        throw new AlreadyReportedException();
    }

    /// <summary>One level of nesting, given back when it is disposed.</summary>
    public readonly struct Level(NameBinder owner) : IDisposable
    {
        public void Dispose() => owner._depth--;
    }
}
