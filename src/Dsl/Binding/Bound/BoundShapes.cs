using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Binding.Bound;

/// <summary>A closed loop. <paramref name="Name"/> names all of it.</summary>
internal sealed record BoundShape(IReadOnlyList<BoundPiece> Pieces, string? Name, TextSpan Span);

/// <summary>A stretch of a loop.</summary>
internal abstract record BoundPiece
{
    /// <summary>Its own names. Only a mesh file can give more than one.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The index of its boundary condition.</summary>
    public int Condition { get; init; }

    public abstract IEnumerable<Expr> Expressions { get; }
}

internal sealed record BoundPolyline(IReadOnlyList<Pair> Vertices) : BoundPiece
{
    public override IEnumerable<Expr> Expressions => Vertices.SelectMany(vertex => new[] { vertex.X, vertex.Y });
}

internal sealed record BoundArc(Pair Centre, Expr RadiusX, Expr RadiusY, Expr From, Expr To) : BoundPiece
{
    public override IEnumerable<Expr> Expressions => [Centre.X, Centre.Y, RadiusX, RadiusY, From, To];
}

internal sealed record BoundCurve(Pair Position, Pair Tangent, Expr From, Expr To, IReadOnlyList<Trigger> Triggers) : BoundPiece
{
    public override IEnumerable<Expr> Expressions => [Position.X, Position.Y, From, To];
}
