using System.Text;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Syntax;

/// <summary>Writes an expression on one line in plain signs, with the brackets that its author wrote.</summary>
internal static class SyntaxPrinter
{
    public static string Print(ExpressionSyntax syntax) => new StringBuilder().Write(syntax).ToString();

    private static StringBuilder Write(this StringBuilder text, ExpressionSyntax syntax) => syntax switch
    {
        NumberSyntax number => text.Append(Phrases.Number(number.Value)),
        NameSyntax name => text.Append(name.Name),
        StringSyntax literal => text.Append('"').Append(literal.Value).Append('"'),
        NegationSyntax negation => text.Append('-').Write(negation.Operand),
        BinarySyntax { Sign: "^", Left: BinarySyntax raised } power => text.WriteList([raised]).Append('^').Write(power.Right),
        BinarySyntax binary => text.Write(binary.Left).Append(binary.Sign == "^" ? "^" : $" {binary.Sign} ").Write(binary.Right),
        LogicSyntax { Word: "not" } logic => text.Append("not ").Write(logic.Children[0]),
        LogicSyntax logic => text.Append(string.Join($" {logic.Word} ", logic.Children.Select(Print))),
        CaputoSyntax caputo => text.Append("D[").Write(caputo.Order).Append(']').WriteList([caputo.Operand]),
        CallSyntax call => text.Append(call.Callee.Name).WriteList(call.Children),
        _ => text.WriteList(syntax.Children),
    };

    private static StringBuilder WriteList(this StringBuilder text, IReadOnlyList<ExpressionSyntax> items)
    {
        text.Append('(');
        for (int i = 0; i < items.Count; i++)
            text.Append(i > 0 ? ", " : "").Write(items[i]);
        return text.Append(')');
    }
}
