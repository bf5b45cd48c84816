using System.ComponentModel;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.CompilerServices;

/// <summary>For generated code only. A shape that a formula tests with <c>inside</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Inclusion
{
    private static int _count;

    private readonly ShapeDepth _depth;

    /// <summary>Nothing is built until it is needed.</summary>
    public Inclusion(Shape shape)
    {
        (Shape, _depth) = (shape, ShapeDepth.Of(shape));

        // The number keeps the graphs of two shapes from looking alike.
        Depth = new Term(Operation.Depth, Interlocked.Increment(ref _count), Term.X, Term.Y) { Outline = shape, Level = _depth };
    }

    /// <summary>The shape.</summary>
    public Shape Shape { get; }

    /// <summary>The distance from its rim, positive inside.</summary>
    public Term Depth { get; }

    /// <summary>The sign of that distance, which is all that a formula uses.</summary>
    public double Side(double x, double y) => _depth.Side(x, y);
}
