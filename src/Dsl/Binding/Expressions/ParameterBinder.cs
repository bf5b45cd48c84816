using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>Binds params with their defaults and ranges.</summary>
internal sealed class ParameterBinder(ExpressionBinder binder)
{
    private readonly Dictionary<Expr, BoundParameter> _bound = [];

    public IReadOnlyList<BoundParameter> InTextOrder() => [.. _bound.Values.OrderBy(parameter => parameter.Span.Start)];

    public Expr Bind(ParamSyntax syntax)
    {
        var value = Fixed(syntax.Default, syntax);
        var range = syntax.Range is { } written ? BindRange(written, syntax) : null;
        if (_bound.Count == CompilerLimits.Parameters)
            throw new LimitException("The model has too many params", CompilerLimits.Parameters) { Span = syntax.Span };

        double? number = Evaluator.Constant(value);
        double lower = (range is null ? null : Evaluator.Constant(range.Lower)) ?? double.NegativeInfinity;
        double upper = (range is null ? null : Evaluator.Constant(range.Upper)) ?? double.PositiveInfinity;
        Check(syntax, number, lower, upper);

        var symbol = binder.Algebra.Parameter(_bound.Count, number ?? 1);
        _bound[symbol] = new BoundParameter(syntax.Name.Name, symbol, value, range, syntax.Span);
        return symbol;
    }

    private void Check(ParamSyntax syntax, double? value, double lower, double upper)
    {
        string name = Quote(syntax.Name.Name);
        bool Holds(double number, RangeSyntax range) =>
            (range.IncludesLower ? number >= lower : number > lower) && (range.IncludesUpper ? number <= upper : number < upper);

        if (value is { } given && (double.IsNaN(given) || double.IsInfinity(given)))
        {
            binder.Diagnostics.Error(Codes.DefaultOutOfRange, syntax.Default.Span, $"The value of {name} is not a finite number.");
        }
        else if (syntax.Range is { } empty && !(lower < upper) && !Holds(lower, empty))
        {
            binder.Diagnostics.Error(Codes.EmptyRange, empty.Span, $"The range of {name} holds no number. Its lower end comes first.");
        }
        else if (syntax.Range is { } range && value is { } number && !Holds(number, range))
        {
            binder.Diagnostics.Error(
                Codes.DefaultOutOfRange,
                syntax.Default.Span,
                $"{name} = {Number(number)} is outside its range {Quote(binder.Diagnostics.File[range.Span])}.");
        }
    }

    private BoundRange BindRange(RangeSyntax range, ParamSyntax owner)
    {
        var ends = binder.All([range.Lower, range.Upper], end => End(end, owner));
        return new(
            ends[0],
            range.IncludesLower && !double.IsInfinity(ends[0].Value),
            ends[1],
            range.IncludesUpper && !double.IsInfinity(ends[1].Value));
    }

    private Expr End(ExpressionSyntax syntax, ParamSyntax owner) => syntax switch
    {
        NameSyntax { Word: "inf" or "infinity" } name when binder.Declarations[name.Name] is null =>
            binder.Algebra.Number(double.PositiveInfinity),
        NegationSyntax negation => -End(negation.Operand, owner),
        _ => Fixed(syntax, owner),
    };

    private Expr Fixed(ExpressionSyntax syntax, ParamSyntax owner) =>
        binder.Constant(syntax, "A param").Replace(Uses.Parameter, symbol =>
        {
            binder.Diagnostics.Warning(
                Codes.DefaultFromParameter,
                syntax.Span,
                $"{Quote(owner.Name.Name)} uses the default of {Quote(_bound[symbol].Name)} and will not follow it when it is set. "
                    + "Use `let` for a value that follows.");
            return _bound[symbol].Default;
        });
}
