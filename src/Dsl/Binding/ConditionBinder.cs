using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Equations;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding;

/// <summary>Binds the statements that say something of u: the exact solution, the equation and its conditions.</summary>
internal sealed class ConditionBinder(ExpressionBinder binder, StatementList statements)
{
    private const Uses PlaceAndTime = Uses.X | Uses.Y | Uses.T;

    private static readonly string[] InitialNames = ["u", "u_t", "u_tt"];

    private Expr? _solution;

    /// <summary>Comes first: the other statements may refer to the solution.</summary>
    public Located<IReadOnlyList<Expr>> Exact(EqualitySyntax syntax)
    {
        if (binder.Scalar(syntax.Left).OwnUse != Uses.U)
        {
            throw new ModelErrorException(
                Codes.WrongKind, "Write the solution as `exact u = ...`; its derivatives are derived.", syntax.Left.Span);
        }

        var solution = binder.Scalar(syntax.Right, PlaceAndTime, "The exact solution");
        Expr[] jet = [.. Calculus.Jet.Select(symbol => Formula.Pointwise(binder.Algebra.Symbol(symbol).WithSolution(solution)))];
        _solution = solution;
        return new(jet, syntax.Span);
    }

    public CollectedEquation Equation(EqualitySyntax syntax, NamingSyntax? manufacture)
    {
        const Uses Allowed = PlaceAndTime | Uses.Jet | Uses.TimeDerivative | Uses.Source;
        var sides = binder.All([syntax.Left, syntax.Right], side => binder.Scalar(side, Allowed, "The equation"));
        if (manufacture is { Name: var source } && !(sides[0] - sides[1]).Has(Uses.Source))
        {
            throw binder.Declarations[source.Name] is NamingSyntax
                ? new ModelErrorException(
                    Codes.BadManufacture,
                    $"The equation does not contain {Quote(source.Name)}. Add it as a term: `... + {source.Name}`.",
                    source.Span)
                : new AlreadyReportedException();
        }

        var equation = CollectedEquation.Of(
            sides,
            () => binder.All([syntax.Left, syntax.Right], binder.In(Scope.Flux).Scalar),
            manufacture is null ? null : Solution("manufacture", manufacture.Span));
        foreach (var term in equation.TimeTerms)
            OrderRange.Check(term.Order, syntax.Span);
        return equation;
    }

    public Located<CollectedCondition> Boundary(EqualitySyntax syntax)
    {
        bool isExact = IsExact(syntax.Right);
        var sides = binder.All(
            isExact ? [syntax.Left] : [syntax.Left, syntax.Right],
            side => binder.Scalar(side, Uses.Space | Uses.T | Uses.Unknown, "A boundary condition"));
        var residual = isExact ? sides[0] : sides[0] - sides[1];
        return new(CollectedCondition.Of(residual, isExact ? Solution("= exact", syntax.Right.Span) : null), syntax.Span);
    }

    public BoundInitial Initial(EqualitySyntax syntax)
    {
        var left = binder.Scalar(syntax.Left);
        int derivative = left.OwnUse == Uses.U ? 0
            : left.Op == Op.TimeDerivative && Calculus.WholeOrder(left[0]) is { } order and <= 2 ? order
            : throw new ModelErrorException(Codes.BadInitial, "The left side of `initial` is just `u`, `u_t` or `u_tt`.", syntax.Left.Span);
        var value = IsExact(syntax.Right)
            ? left.WithSolution(Solution("= exact", syntax.Right.Span))
            : binder.Scalar(syntax.Right, PlaceAndTime, "An initial value");
        return new(derivative, Formula.AtStart(value), syntax.Span);
    }

    /// <summary>Reports initial conditions that are given twice, and those missing for the orders that are known now.</summary>
    public void CheckInitial(IReadOnlyList<BoundInitial> given, CollectedEquation? equation, TextSpan span)
    {
        var repeats = given
            .GroupBy(initial => initial.Derivative)
            .SelectMany(group => group.Skip(1).Select(repeat => (First: group.First(), repeat)))
            .ToList();
        foreach (var (first, repeat) in repeats)
        {
            string message =
                $"The initial `{InitialNames[first.Derivative]}` is already given on line {binder.Diagnostics.LineOf(first.Span)}.";
            binder.Diagnostics.Error(Codes.RepeatedStatement, repeat.Span, message);
        }

        double highest = equation?.TimeTerms.Max(term => Evaluator.Constant(term.Order)) ?? 1;
        var missing = InitialNames.Where((_, k) => k < highest && !given.Any(initial => initial.Derivative == k)).ToList();
        if (missing.Count > 0 && repeats.Count == 0 && !statements.MayHide("initial"))
        {
            string subject = highest > 1 ? $"An equation of order {Number(highest)}" : "The equation";
            binder.Diagnostics.Error(
                Codes.MissingInitial, span, $"{subject} needs {List(missing.Select(name => $"initial {name} = ..."))}.");
        }
    }

    private bool IsExact(ExpressionSyntax syntax) => syntax is NameSyntax { Word: "exact" } name && binder.Declarations[name.Name] is null;

    private Expr Solution(string user, TextSpan span) => _solution ?? throw (statements.ClaimMissing("exact")
        ? new ModelErrorException(Codes.MissingExact, $"`{user}` needs the solution. Add `exact u = ...`.", span)
        : new AlreadyReportedException());
}
