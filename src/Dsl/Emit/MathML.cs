using System.Text;
using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Emit;

/// <summary>Typesets an equation as its author wrote it.</summary>
internal static class MathML
{
    // In the order of the Greek alphabet in Unicode, which has two sigmas.
    private static readonly string[] Greek =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho - "
            + "sigma tau upsilon phi chi psi omega").Split(' ');

    public static string Of(EqualitySyntax equation) =>
        new StringBuilder("<math xmlns=\"http://www.w3.org/1998/Math/MathML\" display=\"block\">")
            .Write(equation.Left).Leaf("mo", "=").Write(equation.Right).Append("</math>").ToString();

    private static StringBuilder Write(this StringBuilder xml, ExpressionSyntax syntax) => syntax switch
    {
        NumberSyntax number => xml.Number(Phrases.Number(number.Value).Split('e')),
        NameSyntax name => xml.Name(name.Name),
        NegationSyntax negation => xml.Append("<mrow>").Leaf("mo", "−").Write(negation.Operand).Append("</mrow>"),
        BinarySyntax { Sign: "/" } quotient => xml.Append("<mfrac>").Row(Bare(quotient.Left)).Row(Bare(quotient.Right)).Append("</mfrac>"),
        BinarySyntax { Sign: "^" } power => xml.Append("<msup>").Row(power.Left).Row(Bare(power.Right)).Append("</msup>"),
        BinarySyntax binary => xml.Write(binary.Left).Leaf("mo", Sign(binary.Sign)).Write(binary.Right),
        LogicSyntax { Word: "not" } logic => xml.Leaf("mo", "¬").Fenced([Bare(logic.Children[0])]),
        LogicSyntax logic => logic.Children.Skip(1)
            .Aggregate(xml.Write(logic.Children[0]), (sofar, next) => sofar.Leaf("mo", logic.Word == "and" ? "∧" : "∨").Write(next)),
        CaputoSyntax caputo => xml.Append("<msubsup><mi>D</mi><mi>t</mi>").Row(caputo.Order).Append("</msubsup>").Applied(caputo.Operand),
        StringSyntax text => xml.Leaf("ms", text.Value),
        CallSyntax call => xml.Call(call),
        _ => xml.Fenced(syntax.Children),
    };

    private static string Sign(string sign) => sign switch { "-" => "−", "*" => "⋅", "<=" => "≤", ">=" => "≥", _ => sign };

    private static ExpressionSyntax Bare(ExpressionSyntax syntax) => syntax is BracketSyntax { Children: [var inner] } ? inner : syntax;

    private static StringBuilder Call(this StringBuilder xml, CallSyntax call) => call.Callee.Word switch
    {
        "laplace" => xml.Append("<msup><mi mathvariant=\"normal\">∇</mi><mn>2</mn></msup>").Applied(call.Children[0]),
        "grad" => xml.Append("<mi mathvariant=\"normal\">∇</mi>").Applied(call.Children[0]),
        "div" => xml.Append("<mi mathvariant=\"normal\">∇</mi><mo>⋅</mo>").Applied(call.Children[0]),
        "dx" or "dy" or "dt" =>
            xml.Append("<msub><mi>∂</mi>").Leaf("mi", call.Callee.Word.Substring(1)).Append("</msub>").Applied(call.Children[0]),
        "sqrt" => xml.Append("<msqrt>").Write(call.Children[0]).Append("</msqrt>"),
        "abs" => xml.Fenced(call.Children, "|", "|"),
        "gamma" => xml.Append("<mi mathvariant=\"normal\">Γ</mi>").Fenced(call.Children),
        "ml" or "besselj" => xml.Append("<msub>").Leaf("mi", call.Callee.Word == "ml" ? "E" : "J")
            .Fenced([.. call.Children.Take(call.Children.Count - 1)], "", "")
            .Append("</msub>")
            .Fenced([call.Children[call.Children.Count - 1]]),
        var word => xml.Leaf("mi", word).Fenced(call.Children),
    };

    private static StringBuilder Number(this StringBuilder xml, string[] parts) => parts is [var digits, var exponent]
        ? xml.Leaf("mn", digits)
            .Append("<mo>×</mo><msup><mn>10</mn>")
            .Leaf("mn", (exponent[0] == '-' ? "−" : "") + exponent.TrimStart('+', '-', '0'))
            .Append("</msup>")
        : xml.Leaf("mn", parts[0]);

    // What follows an underscore, or a closing run of digits, is a subscript.
    private static StringBuilder Name(this StringBuilder xml, string name)
    {
        int mark = name.IndexOf('_');
        string stem = mark > 0 && mark < name.Length - 1 ? name.Substring(0, mark) : name.TrimEnd("0123456789".ToCharArray());
        string letter = Array.IndexOf(Greek, stem) is >= 0 and var index ? ((char)('α' + index)).ToString() : stem;
        if (stem == name)
            return xml.Leaf("mi", letter);

        string subscript = name.Substring(stem.Length).TrimStart('_');
        xml.Append("<msub>").Leaf("mi", letter).Append("<mrow>");
        foreach (string part in DerivativeName.Split(name) is null ? [subscript] : subscript.Select(c => c.ToString()))
            xml.Leaf(part.All(char.IsDigit) ? "mn" : "mi", part);
        return xml.Append("</mrow></msub>");
    }

    private static StringBuilder Applied(this StringBuilder xml, ExpressionSyntax operand) =>
        operand is NameSyntax or BracketSyntax ? xml.Write(operand) : xml.Fenced([operand]);

    private static StringBuilder Fenced(
        this StringBuilder xml, IReadOnlyList<ExpressionSyntax> items, string open = "(", string close = ")")
    {
        xml.Append("<mrow>").Leaf("mo", open);
        for (int i = 0; i < items.Count; i++)
            xml.Leaf("mo", i > 0 ? "," : "").Write(items[i]);
        return xml.Leaf("mo", close).Append("</mrow>");
    }

    private static StringBuilder Row(this StringBuilder xml, ExpressionSyntax syntax) =>
        xml.Append("<mrow>").Write(syntax).Append("</mrow>");

    private static StringBuilder Leaf(this StringBuilder xml, string tag, string text) =>
        text.Length == 0 ? xml : xml.Append($"<{tag}>{CSharp.Xml(text)}</{tag}>");
}
