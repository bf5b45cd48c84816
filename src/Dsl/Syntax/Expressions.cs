using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Syntax;

/// <summary>An expression as it was written.</summary>
internal abstract class ExpressionSyntax
{
    protected ExpressionSyntax(TextSpan span, params IReadOnlyList<ExpressionSyntax> children)
    {
        Span = span;
        Children = children;
        Depth = children.Count == 0 ? 1 : children.Max(child => child.Depth) + 1;
        if (Depth > CompilerLimits.Depth)
            throw new LimitException("This expression chains too many operations", CompilerLimits.Depth) { Span = span };
    }

    public TextSpan Span { get; }

    public IReadOnlyList<ExpressionSyntax> Children { get; }

    private int Depth { get; }

    public IEnumerable<ExpressionSyntax> DescendantsAndSelf()
    {
        var pending = new Stack<ExpressionSyntax>([this]);
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            yield return next;
            foreach (var child in next.Children)
                pending.Push(child);
        }
    }
}

internal sealed class NumberSyntax(double value, TextSpan span) : ExpressionSyntax(span)
{
    public double Value => value;
}

internal sealed class NameSyntax(string name, TextSpan span) : ExpressionSyntax(span)
{
    public string Name => name;

    /// <summary>The name as functions, shapes and settings are matched: in any letter case.</summary>
    public string Word => name.ToLowerInvariant();
}

internal sealed class StringSyntax(string value, TextSpan span) : ExpressionSyntax(span)
{
    public string Value => value;
}

internal sealed class NegationSyntax(ExpressionSyntax operand, TextSpan span) : ExpressionSyntax(span, operand)
{
    public ExpressionSyntax Operand => Children[0];
}

/// <summary>Arithmetic, or a comparison.</summary>
internal sealed class BinarySyntax(ExpressionSyntax left, string sign, ExpressionSyntax right)
    : ExpressionSyntax(left.Span.To(right.Span), left, right)
{
    public ExpressionSyntax Left => Children[0];

    public string Sign => sign;

    public ExpressionSyntax Right => Children[1];

    public bool IsComparison => sign[0] is '<' or '>';
}

/// <summary><c>not</c> with one operand, or <c>and</c> or <c>or</c> between several.</summary>
internal sealed class LogicSyntax(string word, IReadOnlyList<ExpressionSyntax> operands, TextSpan span) : ExpressionSyntax(span, operands)
{
    public string Word => word;
}

/// <summary>Round brackets: around one expression they group it, and around two they make a point.</summary>
internal sealed class BracketSyntax(IReadOnlyList<ExpressionSyntax> items, TextSpan span) : ExpressionSyntax(span, items);

/// <summary><c>D[order](operand)</c>.</summary>
internal sealed class CaputoSyntax(ExpressionSyntax order, ExpressionSyntax operand, TextSpan span) : ExpressionSyntax(span, order, operand)
{
    public ExpressionSyntax Order => Children[0];

    public ExpressionSyntax Operand => Children[1];
}

/// <summary>A function, a shape or a scheme, with its arguments.</summary>
internal sealed class CallSyntax(NameSyntax callee, IReadOnlyList<ArgumentSyntax> arguments, TextSpan span)
    : ExpressionSyntax(span, [.. arguments.Select(argument => argument.Value)])
{
    public NameSyntax Callee => callee;

    public IReadOnlyList<ArgumentSyntax> Arguments => arguments;
}

/// <summary><c>[label =] value [as alias]</c>.</summary>
internal sealed record ArgumentSyntax(NameSyntax? Label, ExpressionSyntax Value, NameSyntax? Alias);
