using FracBem.Dsl.Syntax;
using Sprache;
using static FracBem.Dsl.Parsing.ExpressionGrammar;
using static FracBem.Dsl.Parsing.TokenParsers;

namespace FracBem.Dsl.Parsing;

/// <summary>The grammar of what follows each statement keyword.</summary>
internal static class StatementGrammar
{
    private static Parser<NameSyntax> Declared => Name.Required("a name").Then(name => Sign("=").Required("`=`").Return(name));

    private static Parser<RangeSyntax> Range =>
        from keyword in Word("in")
        from open in Sign("(", "[").Required("a range such as `(0, 1]`")
        from lower in Expression
        from comma in AfterValue(",")
        from upper in Expression
        from close in Sign(")", "]").Required("`)` or `]`", followsValue: true)
        select new RangeSyntax(open.Text == "[", lower, upper, close.Text == "]", open.Span.To(close.Span));

    private static Parser<IReadOnlyList<NameSyntax>> Parts =>
        from keyword in Word("on")
        from names in BoundaryName.Required("the name of a boundary").CommaSeparated()
        from colon in Sign(":").Required("`:`")
        select names;

    public static Parser<StatementSyntax> After(string keyword) =>
        from statement in Body(keyword)
        from end in Kind(TokenKind.End).Required(SyntaxErrors.EndOfStatement, followsValue: statement is not NamingSyntax)
        select statement;

    private static Parser<StatementSyntax> Body(string keyword) => keyword switch
    {
        "model" or "manufacture" => Name.Required("a name").Select(name => new NamingSyntax(name)),
        "param" =>
            from name in Declared
            from value in Expression
            from range in Range.OrNull()
            select new ParamSyntax(name, value, range),
        "let" =>
            from name in Declared
            from value in Expression
            select new LetSyntax(name, value),
        "domain" => Expression.Select(shape => new RegionSyntax(shape, null)),
        "hole" =>
            from shape in Expression
            from name in Alias
            select new RegionSyntax(shape, name),
        "time" =>
            from start in Expression
            from dots in Sign("..").Required("`..`, as in `time 0 .. 1`,")
            from end in Expression
            select new TimeSyntax(start, end),
        "probe" =>
            from points in Expression.CommaSeparated()
            from times in Word("at").Then(_ => Expression.CommaSeparated()).OrNull()
            select new ProbeSyntax(points, times ?? []),
        "solve" => Argument.CommaSeparated().Select(settings => new SolveSyntax(settings)),
        "boundary" => Parts.OrNull().Then(parts => Equality(parts ?? [])),
        _ => Equality([]),
    };

    private static Parser<StatementSyntax> Equality(IReadOnlyList<NameSyntax> parts) =>
        from left in Expression
        from sign in AfterValue("=")
        from right in Expression
        select new EqualitySyntax(left, right, parts);
}
