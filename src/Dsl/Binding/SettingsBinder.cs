using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding;

/// <summary>Binds the statements that say how long to solve, how well, and where to report.</summary>
internal sealed class SettingsBinder(ExpressionBinder binder)
{
    private const string ClassicUsage = "`solve classic(N = 160, M = 400, K = 12)`";

    private static readonly string[] ClassicSettings = ["n", "m", "k", "shape", "weight"];

    private long _probeValues;

    public Located<Expr> Time(TimeSyntax syntax)
    {
        var ends = binder.All([syntax.Start, syntax.End], end => binder.Constant(end, "The time interval"));
        if (!ends[0].IsZero)
        {
            throw new ModelErrorException(
                Codes.BadTimeInterval, "Time starts at 0, where the memory of a Caputo derivative begins.", syntax.Start.Span);
        }

        if (Evaluator.Constant(ends[1]) is { } end and not (> 0 and <= double.MaxValue))
        {
            throw new ModelErrorException(
                Codes.BadTimeInterval, $"The end time is {Number(end)}, but must be positive and finite.", syntax.End.Span);
        }

        return new(ends[1], syntax.Span);
    }

    public BoundProbe Probe(ProbeSyntax syntax)
    {
        _probeValues += (long)syntax.Points.Count * Math.Max(1, syntax.Times.Count);
        if (_probeValues > CompilerLimits.ProbeValues)
            throw new LimitException("The probes ask for too many values", CompilerLimits.ProbeValues);
        if (syntax.Points is [NumberSyntax or NegationSyntax { Operand: NumberSyntax }, ..])
            throw new ModelErrorException(Codes.WrongKind, "A probe's point goes in brackets, as `(x, y)`.", syntax.Points[0].Span);
        return new(
            binder.All(syntax.Points, binder.Point),
            binder.All(syntax.Times, time => binder.Constant(time, "A probe's time")),
            syntax.Span);
    }

    public BoundSolve Solve(SolveSyntax syntax)
    {
        if (syntax.Settings is [{ Label: null, Alias: null, Value: CallSyntax { Callee.Word: "classic" } call }])
            return new(null, null, Classic(call), syntax.Span);

        if (CallArguments.DecimalCommaHint([.. syntax.Settings.Select(setting => setting.Value)]) is { Length: > 0 } hint)
            throw new ModelErrorException(Codes.DecimalComma, hint.TrimStart());

        var solve = new BoundSolve(null, null, null, syntax.Span);
        foreach (var setting in syntax.Settings)
        {
            solve = setting switch
            {
                { Label.Word: "tolerance", Alias: null } when solve.Tolerance is null =>
                    solve with { Tolerance = Setting(setting.Value, "The tolerance", number => number is > 0 and < 1, "between 0 and 1") },
                { Label.Word: "method", Alias: null } when solve.Method is null => solve with { Method = Method(setting.Value) },
                _ => throw new ModelErrorException(
                    Codes.BadSolveSetting,
                    $"Write `solve tolerance = 1e-8`, `solve method = cells`, both with a comma between them, or {ClassicUsage}."),
            };
        }

        return solve;
    }

    private static string Method(ExpressionSyntax syntax) => (syntax as NameSyntax)?.Word switch
    {
        "auto" => "Auto",
        "boundary" => "Boundary",
        "cells" => "Cells",
        _ => throw new ModelErrorException(Codes.BadSolveSetting, "The method is `auto`, `boundary` or `cells`.", syntax.Span),
    };

    private BoundClassic Classic(CallSyntax call)
    {
        var given = new Dictionary<string, ExpressionSyntax>();
        foreach (var argument in call.Arguments)
        {
            string? key = argument.Label?.Word ?? ClassicSettings.ElementAtOrDefault(given.Count);
            if (key is null || !ClassicSettings.Contains(key) || given.ContainsKey(key) || argument.Alias is not null)
            {
                throw new ModelErrorException(
                    Codes.BadSolveSetting,
                    "`classic` takes `N`, `M`, `K`, `shape` and `weight`, each once.",
                    (argument.Label ?? argument.Value).Span);
            }

            given[key] = argument.Value;
        }

        string[] counts = [.. ClassicSettings.Take(3)];
        if (!counts.All(given.ContainsKey))
            throw new ModelErrorException(Codes.BadSolveSetting, $"`classic` needs `N`, `M` and `K`, as in {ClassicUsage}.", call.Span);
        return new(
            binder.All(counts.Select(key => given[key]), count => Setting(count, "A count", IsCount, "a whole number from 1 to 1,000,000")),
            given.TryGetValue("shape", out var shape)
                ? Setting(shape, "The shape parameter", number => number is > 0 and <= double.MaxValue, "positive")
                : null,
            given.TryGetValue("weight", out var weight) ? Weight(weight) : null);
    }

    private static bool IsCount(double number) => number is >= 1 and <= 1e6 && number == Math.Floor(number);

    private static string Weight(ExpressionSyntax syntax) => (syntax as NameSyntax)?.Word switch
    {
        "uniform" => "Uniform",
        "chebyshev" => "Chebyshev",
        _ => throw new ModelErrorException(Codes.BadSolveSetting, "The weight is `uniform` or `chebyshev`.", syntax.Span),
    };

    private Expr Setting(ExpressionSyntax syntax, string subject, Func<double, bool> isValid, string requirement)
    {
        var value = binder.Constant(syntax, subject);
        return Evaluator.Constant(value) is { } number && !isValid(number)
            ? throw new ModelErrorException(
                Codes.BadSolveSetting, $"{subject} must be {requirement}, but is {Number(number)}.", syntax.Span)
            : value;
    }
}
