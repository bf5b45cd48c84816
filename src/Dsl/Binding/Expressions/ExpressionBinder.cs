using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>
/// Gives expressions their meaning in one scope. A failure is reported, then thrown as <see cref="AlreadyReportedException"/>.
/// </summary>
internal sealed class ExpressionBinder(NameBinder names, Scope scope)
{
    // About what an exception costs.
    private const int StepsPerFailure = 50;

    public Algebra Algebra => names.Algebra;

    public Declarations Declarations => names.Declarations;

    public DiagnosticBag Diagnostics => names.Diagnostics;

    public UndefinedNames Undefined => names.Undefined;

    public Condition Inside(CallSyntax call) => names.Inside!(call);

    public ExpressionBinder In(Scope other) => names.In(other);

    /// <summary>A derivative along x or y.</summary>
    public Expr Along(Uses axis, Expr e) => scope == Scope.Flux ? HeldDerivatives.Hold(e, axis) : e.Derivative(axis);

    public Value Bind(ExpressionSyntax syntax)
    {
        using var level = names.Descend(syntax.Span);
        var value = Diagnostics.Attempt(syntax.Span, () => Visit(syntax));
        Algebra.Step(value is null ? StepsPerFailure : 1);
        return value ?? throw new AlreadyReportedException();
    }

    public Expr Scalar(ExpressionSyntax syntax) => AsScalar(Bind(syntax), syntax);

    /// <summary>A number that may depend on the params and on <paramref name="allowed"/> alone.</summary>
    public Expr Scalar(ExpressionSyntax syntax, Uses allowed, string subject) => Restrict(Scalar(syntax), syntax, allowed, subject);

    public Expr Constant(ExpressionSyntax syntax, string subject) => Scalar(syntax, Uses.None, subject);

    /// <summary>A point that depends on the params alone.</summary>
    public Pair Point(ExpressionSyntax syntax) => Bind(syntax) is Pair point
        ? new(Restrict(point.X, syntax, Uses.None, "A point"), Restrict(point.Y, syntax, Uses.None, "A point"))
        : throw new ModelErrorException(Codes.WrongKind, "A point is needed here, written `(x, y)`.", syntax.Span);

    /// <summary>Binds every item before giving up on any, so that all their mistakes are reported.</summary>
    public IReadOnlyList<T> All<T>(IEnumerable<ExpressionSyntax> items, Func<ExpressionSyntax, T> bind)
        where T : class
    {
        var bound = items.Select(item => Diagnostics.Attempt(item.Span, () => bind(item))).ToList();
        return bound.Any(item => item is null) ? throw new AlreadyReportedException() : (IReadOnlyList<T>)bound;
    }

    public static Expr Restrict(Expr e, ExpressionSyntax syntax, Uses allowed, string subject)
    {
        var used = e.Uses & Uses.Variables & ~allowed;
        string? forbidden =
            (used & Uses.Source) != 0 ? "the manufactured source, which stands only in the equation"
            : (used & Uses.Un) != 0 ? "`u_n`, which exists only in a `boundary` statement"
            : (used & Uses.Unknown) != 0 ? "the unknown `u`"
            : (used & Uses.Normal) != 0 ? "the normal, which exists only in a `boundary` statement"
            : used != Uses.None ? List(Declarations.Symbols.Where(symbol => (used & symbol.Value) != 0).Select(symbol => symbol.Key))
            : null;
        return forbidden is null
            ? e
            : throw new ModelErrorException(Codes.ForbiddenDependence, $"{subject} cannot depend on {forbidden}.", syntax.Span);
    }

    private static Expr AsScalar(Value value, ExpressionSyntax syntax) =>
        value is Scalar scalar ? scalar.Expr : throw NotScalar(value, syntax);

    private static ModelErrorException NotScalar(Value value, ExpressionSyntax syntax)
    {
        string found = (value, syntax) switch
        {
            (Condition, _) => "a condition. Turn it into one with `if(a < b, 1, 0)`.",
            (_, BracketSyntax) => "a point or a vector." + CallArguments.DecimalCommaHint(syntax.Children),
            (_, NameSyntax) => "a point or a vector.",
            _ => "a vector, which can only be added, scaled, or passed to `div(...)`.",
        };
        return new(Codes.WrongKind, $"A number is needed here, but this is {found}", syntax.Span);
    }

    private Value Visit(ExpressionSyntax syntax) => syntax switch
    {
        NumberSyntax number => new Scalar(Algebra.Number(number.Value)),
        NameSyntax name => names.Bind(name, scope),
        NegationSyntax negation => Negate(Bind(negation.Operand), negation.Operand),
        BinarySyntax { IsComparison: true } comparison => new LogicBinder(this).Compare(comparison),
        LogicSyntax logic => new LogicBinder(this).Join(logic),
        BinarySyntax binary => Arithmetic(binary, All(binary.Children, Bind)),
        CaputoSyntax caputo => new Scalar(Caputo(caputo, All(caputo.Children, Scalar))),
        CallSyntax call => new CallBinder(this).Bind(call),
        BracketSyntax { Children: [var inner] } => Bind(inner),
        BracketSyntax { Children.Count: 2 } when All(syntax.Children, Scalar) is var parts => new Pair(parts[0], parts[1]),
        BracketSyntax => throw new ModelErrorException(
            Codes.WrongKind,
            $"A point has two coordinates, but this has {syntax.Children.Count}.{CallArguments.DecimalCommaHint(syntax.Children)}"),
        _ => throw new ModelErrorException(
            Codes.WrongKind, "Text in quotation marks can only name the file of `outline(...)`, or a boundary."),
    };

    private static Value Negate(Value value, ExpressionSyntax syntax) =>
        value is Pair pair ? new Pair(-pair.X, -pair.Y) : new Scalar(-AsScalar(value, syntax));

    private Value Arithmetic(BinarySyntax syntax, IReadOnlyList<Value> operands)
    {
        var op = syntax.Sign switch { "+" => Op.Add, "-" => Op.Subtract, "*" => Op.Multiply, "/" => Op.Divide, _ => Op.Power };
        return (operands[0], op, operands[1]) switch
        {
            (Scalar a, _, Scalar b) => new Scalar(Algebra.Apply(op, a.Expr, b.Expr)),
            (Pair a, Op.Add or Op.Subtract, Pair b) => new Pair(Algebra.Apply(op, a.X, b.X), Algebra.Apply(op, a.Y, b.Y)),
            (Pair a, Op.Multiply or Op.Divide, Scalar b) => new Pair(Algebra.Apply(op, a.X, b.Expr), Algebra.Apply(op, a.Y, b.Expr)),
            (Scalar a, Op.Multiply, Pair b) => new Pair(a.Expr * b.X, a.Expr * b.Y),
            (Scalar _, _, var b) => throw NotScalar(b, syntax.Right),
            var (a, _, _) => throw NotScalar(a, syntax.Left),
        };
    }

    private static Expr Caputo(CaputoSyntax syntax, IReadOnlyList<Expr> parts)
    {
        var operand = HeldDerivatives.Release(parts[1]);
        var derivative = new PiecewiseOrder(order =>
        {
            OrderRange.Check(order, syntax.Order.Span);
            return Calculus.Caputo(order, operand);
        });
        return derivative.Of(HeldDerivatives.Release(parts[0])) ?? throw new ModelErrorException(
            Codes.NotSupported,
            "An order that varies with time, with `u` or smoothly with place is not supported yet. "
                + "It may jump from one material to the next, as in `D[if(x < 0.5, 0.6, 0.9)](u)`.",
            syntax.Order.Span);
    }
}
