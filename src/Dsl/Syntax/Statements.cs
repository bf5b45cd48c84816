using FracBem.Dsl.Text;

namespace FracBem.Dsl.Syntax;

/// <summary>A statement as it was written.</summary>
internal abstract record StatementSyntax
{
    /// <summary>Its keyword in lower case; empty if it has none.</summary>
    public string Keyword { get; init; } = "";

    public TextSpan Span { get; init; }
}

/// <summary>A statement that could not be parsed. What it would have declared is kept, so that its uses are not reported too.</summary>
internal sealed record BrokenSyntax(NameSyntax? Declares) : StatementSyntax;

/// <summary><c>model</c> or <c>manufacture</c>.</summary>
internal sealed record NamingSyntax(NameSyntax Name) : StatementSyntax;

internal sealed record ParamSyntax(NameSyntax Name, ExpressionSyntax Default, RangeSyntax? Range) : StatementSyntax;

internal sealed record RangeSyntax(bool IncludesLower, ExpressionSyntax Lower, ExpressionSyntax Upper, bool IncludesUpper, TextSpan Span);

internal sealed record LetSyntax(NameSyntax Name, ExpressionSyntax Value) : StatementSyntax;

/// <summary><c>domain</c> or <c>hole</c>.</summary>
internal sealed record RegionSyntax(ExpressionSyntax Shape, NameSyntax? Name) : StatementSyntax;

internal sealed record TimeSyntax(ExpressionSyntax Start, ExpressionSyntax End) : StatementSyntax;

/// <summary><c>equation</c>, <c>initial</c>, <c>exact</c> or <c>boundary</c>; only the last names parts.</summary>
internal sealed record EqualitySyntax(ExpressionSyntax Left, ExpressionSyntax Right, IReadOnlyList<NameSyntax> Parts) : StatementSyntax;

internal sealed record ProbeSyntax(IReadOnlyList<ExpressionSyntax> Points, IReadOnlyList<ExpressionSyntax> Times) : StatementSyntax;

internal sealed record SolveSyntax(IReadOnlyList<ArgumentSyntax> Settings) : StatementSyntax;
