using System.Globalization;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;
using Sprache;
using static FracBem.Dsl.Parsing.TokenParsers;

namespace FracBem.Dsl.Parsing;

/// <summary>The grammar of expressions. Only brackets recurse; chains of operators are read as lists and then folded.</summary>
internal static class ExpressionGrammar
{
    public static readonly Parser<ExpressionSyntax> Expression = input => Disjunction!(input);

    public static readonly Parser<NameSyntax?> Alias = Word("as").Then(_ => BoundaryName.Required("a name for the boundary")).OrNull();

    public static readonly Parser<ArgumentSyntax> Argument =
        from label in Name.Then(name => Sign("=").Return(name)).OrNull()
        from value in Expression
        from alias in Alias
        select new ArgumentSyntax(label, value, alias);

    private static readonly Parser<Token> Close = AfterValue(")");

    private static readonly Parser<IReadOnlyList<ExpressionSyntax>> Items = Expression.CommaSeparated();

    private static readonly Parser<IReadOnlyList<ArgumentSyntax>> Arguments =
        Sign(")").Preview().Then(close => close.IsDefined ? Parse.Return<IReadOnlyList<ArgumentSyntax>>([]) : Argument.CommaSeparated());

    private static readonly Parser<ExpressionSyntax> Bracket =
        from open in Sign("(")
        from items in Items
        from close in Close
        select new BracketSyntax(items, open.Span.To(close.Span));

    private static readonly Parser<ExpressionSyntax> Caputo =
        from d in Word("D")
        from open in Sign("[")
        from order in Expression
        from close in AfterValue("]")
        from start in Sign("(").Required("the operand in round brackets, as in `D[0.5](u)`,")
        from operand in Expression
        from end in Close
        select new CaputoSyntax(order, operand, d.Span.To(end.Span));

    private static readonly Parser<ExpressionSyntax> NameOrCall =
        Matching(token => token.Kind == TokenKind.Name && !Keywords.Connectives.Contains(token.Text)).Select(ToName).Then(name =>
            (from open in Sign("(")
             from arguments in Arguments
             from close in Close
             select (ExpressionSyntax)new CallSyntax(name, arguments, name.Span.To(close.Span))).Or(Parse.Return(name)));

    private static readonly Parser<ExpressionSyntax> Primary =
        Kind(TokenKind.Number).Select(ToNumber)
            .Or(Caputo)
            .Or(NameOrCall)
            .Or(Bracket)
            .Or(Kind(TokenKind.String).Select(token => new StringSyntax(token.Text, token.Span)))
            .Required("a value");

    private static readonly Parser<SignedOperand> Signed =
        from signs in Sign("+", "-").Many()
        from value in Primary
        from raised in Kind(TokenKind.Superscript).OrNull()
        select new SignedOperand(signs, raised is null ? value : new BinarySyntax(value, "^", ToNumber(raised)));

    private static readonly Parser<ExpressionSyntax> Factor =
        from first in Signed
        from exponents in Sign("^").Then(_ => Signed).Many()
        select FoldPowers([first, .. exponents]);

    private static readonly Parser<ExpressionSyntax> Comparison = Chain(Chain(Chain(Factor, "*", "/"), "+", "-"), "<", "<=", ">", ">=");

    private static readonly Parser<Token> Not = Word("not").Then(word =>
        Matching(next => next.IsSign("(") || (!word.IsOwnName && StartsValue(next))).Preview().Where(next => next.IsDefined).Return(word));

    private static readonly Parser<ExpressionSyntax> Negation =
        from words in Not.Many()
        from value in Comparison
        select words.Reverse().Aggregate(value, (operand, word) => new LogicSyntax("not", [operand], word.Span.To(operand.Span)));

    private static readonly Parser<ExpressionSyntax> Disjunction = Joined(Joined(Negation, "and"), "or");

    private static bool StartsValue(Token token) =>
        token.Kind is TokenKind.Name or TokenKind.Number || token.IsSign("-") || token.IsSign("+");

    private static Parser<ExpressionSyntax> Joined(Parser<ExpressionSyntax> operand, string word)
    {
        var others = Word(word).Then(_ => operand).Many();
        return from first in operand
               from rest in others
               select rest.Any() ? new LogicSyntax(word, [first, .. rest], first.Span.To(rest.Last().Span)) : first;
    }

    private static Parser<ExpressionSyntax> Chain(Parser<ExpressionSyntax> operand, params string[] signs)
    {
        var links = Sign(signs).Then(sign => operand.Select(right => new Link(sign.Text, right))).Many();
        return from first in operand
               from rest in links
               select rest.Aggregate(first, (left, link) => new BinarySyntax(left, link.Sign, link.Right));
    }

    // Powers group to the right, and each sign covers the whole tower that follows it: -a^-b^c is -(a^(-(b^c))).
    private static ExpressionSyntax FoldPowers(SignedOperand[] tower)
    {
        ExpressionSyntax? result = null;
        for (int i = tower.Length - 1; i >= 0; i--)
        {
            result = result is null ? tower[i].Value : new BinarySyntax(tower[i].Value, "^", result);
            foreach (var minus in tower[i].Signs.Where(sign => sign.Text == "-").Reverse())
                result = new NegationSyntax(result, minus.Span.To(result.Span));
        }

        return result!;
    }

    private static ExpressionSyntax ToNumber(Token token)
    {
        if (!double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || double.IsInfinity(value))
        {
            string fault = token.Kind == TokenKind.Number ? "is too large: numbers reach about 1.8e308" : "is not a whole exponent";
            throw new ModelErrorException(Codes.BadNumber, $"{Phrases.Quote(token.Text)} {fault}.", token.Span);
        }

        return value < 0 ? new NegationSyntax(new NumberSyntax(-value, token.Span), token.Span) : new NumberSyntax(value, token.Span);
    }

    private sealed record SignedOperand(IEnumerable<Token> Signs, ExpressionSyntax Value);

    private sealed record Link(string Sign, ExpressionSyntax Right);
}
