using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Equations;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Binding.Bound;

/// <summary>Finds the parts of a problem that each param enters, by the names of the runtime's Influence flags.</summary>
internal static class ParameterInfluence
{
    public static ILookup<Expr, string> Of(BoundModel model)
    {
        var equation = model.Equation;
        var pieces = model.Shapes.SelectMany(shape => shape.Pieces);
        var conditions = model.Conditions.Select(condition => condition.Value).ToList();
        SpaceTerms[] forms = [equation.Right, .. equation.Flux?.Parts ?? []];
        Formula[] coefficients =
        [
            .. equation.TimeTerms.Select(term => term.Weight),
            .. forms.SelectMany(form => form.Operator),
            .. equation.Flux is { } flux ? [flux.Scale] : Array.Empty<Formula>(),
        ];
        Formula[] data =
        [
            .. forms.Select(form => form.Source),
            .. model.Initial.Select(initial => initial.Value),
            .. conditions.Select(condition => condition.Data),
        ];

        // The classic scheme's resolution decides its nodes, so no work can be kept across a change in it.
        Expr?[] resolution = model.Solve?.Classic is { } classic ? [.. classic.Counts, classic.Shape] : [];

        (string Flag, IEnumerable<Expr> Expressions)[] parts =
        [
            ("Geometry", pieces.SelectMany(piece => piece.Expressions).Concat(resolution.OfType<Expr>())),
            ("BoundaryOperator", conditions.SelectMany(condition => condition.Coefficients).SelectMany(formula => formula.Expressions)),
            ("Coefficients", coefficients.SelectMany(formula => formula.Expressions)),
            ("Data", data.SelectMany(formula => formula.Expressions)),
            ("Orders", equation.TimeTerms.Select(term => term.Order)),
            ("EndTime", [model.EndTime.Value]),
        ];
        return parts
            .SelectMany(part => ParametersIn(part.Expressions).Select(parameter => (parameter, part.Flag)))
            .ToLookup(entry => entry.parameter, entry => entry.Flag);
    }

    public static IEnumerable<Expr> ParametersIn(IEnumerable<Expr> expressions) =>
        expressions.SelectMany(e => e.Nodes(Uses.Parameter)).Where(node => node.Op == Op.Parameter).Distinct();
}
