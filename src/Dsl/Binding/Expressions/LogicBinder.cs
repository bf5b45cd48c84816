using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>Binds comparisons, and what <c>and</c>, <c>or</c> and <c>not</c> make of them.</summary>
internal sealed class LogicBinder(ExpressionBinder binder)
{
    /// <summary>One comparison, or a chain such as <c>a &lt; x &lt; b</c>.</summary>
    public Condition Compare(BinarySyntax last)
    {
        List<BinarySyntax> links = [last];
        while (links[0].Left is BinarySyntax { IsComparison: true } earlier)
            links.Insert(0, earlier);
        var values = binder.All(links.Select(link => link.Right).Prepend(links[0].Left), binder.Scalar);
        return Condition.All(links.Select((link, i) => Condition.Compare(values[i], OperationOf(link.Sign), values[i + 1])));
    }

    public Condition Join(LogicSyntax syntax)
    {
        var values = binder.All(syntax.Children, binder.Bind);
        if (syntax.Children.Where((_, i) => values[i] is not Condition).FirstOrDefault() is { } wrong)
        {
            string advice = syntax.Word == "and" ? " Put commas between the items of a list." : "";
            throw new ModelErrorException(
                Codes.WrongKind, $"`{syntax.Word}` takes conditions, such as `x < 1` or `inside(shape)`.{advice}", wrong.Span);
        }

        var parts = values.Cast<Condition>().ToList();
        return syntax.Word switch { "and" => Condition.All(parts), "or" => Condition.Any(parts), _ => parts[0].Not() };
    }

    private static Op OperationOf(string sign) =>
        sign switch { "<" => Op.Less, "<=" => Op.LessOrEqual, ">" => Op.Greater, _ => Op.GreaterOrEqual };
}
