using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Equations;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Binding.Bound;

/// <summary>A model that has no mistakes, with its names resolved and its algebra done.</summary>
internal sealed record BoundModel
{
    public required string Name { get; init; }

    public required IReadOnlyList<BoundParameter> Parameters { get; init; }

    /// <summary>The names that lets gave to expressions, for the emitted code to reuse.</summary>
    public required IReadOnlyDictionary<Expr, string> LetNames { get; init; }

    /// <summary>The outer rim, then the holes.</summary>
    public required IReadOnlyList<BoundShape> Shapes { get; init; }

    /// <summary>The shapes that <c>inside</c> tests, but for rectangles.</summary>
    public required IReadOnlyList<BoundShape> Inclusions { get; init; }

    public required Located<Expr> EndTime { get; init; }

    public required EqualitySyntax EquationSyntax { get; init; }

    public required CollectedEquation Equation { get; init; }

    public required IReadOnlyList<BoundInitial> Initial { get; init; }

    public required IReadOnlyList<Located<CollectedCondition>> Conditions { get; init; }

    /// <summary>The known solution and its derivatives, along <see cref="Calculus.Jet"/>.</summary>
    public required Located<IReadOnlyList<Expr>>? Exact { get; init; }

    public required IReadOnlyList<BoundProbe> Probes { get; init; }

    public required BoundSolve? Solve { get; init; }
}

internal sealed record Located<T>(T Value, TextSpan Span);

internal sealed record BoundParameter(string Name, Expr Symbol, Expr Default, BoundRange? Range, TextSpan Span);

internal sealed record BoundRange(Expr Lower, bool IncludesLower, Expr Upper, bool IncludesUpper);

internal sealed record BoundInitial(int Derivative, Formula Value, TextSpan Span);

internal sealed record BoundProbe(IReadOnlyList<Pair> Points, IReadOnlyList<Expr> Times, TextSpan Span);

/// <summary>The classic scheme, or else a tolerance, a member of the runtime's SolveMethod, or both.</summary>
internal sealed record BoundSolve(Expr? Tolerance, string? Method, BoundClassic? Classic, TextSpan Span);

/// <summary>The counts are N, M and K; the weight is a member of the runtime's TauWeight.</summary>
internal sealed record BoundClassic(IReadOnlyList<Expr> Counts, Expr? Shape, string? Weight);

/// <summary>What an expression stands for.</summary>
internal abstract record Value;

internal sealed record Scalar(Expr Expr) : Value;

/// <summary>A point, or a vector such as a gradient.</summary>
internal sealed record Pair(Expr X, Expr Y) : Value;
