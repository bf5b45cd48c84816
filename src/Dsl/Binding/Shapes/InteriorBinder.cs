using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;

namespace FracBem.Dsl.Binding.Shapes;

/// <summary>Binds <c>inside(shape)</c>, which holds on the shape's rim too.</summary>
internal sealed class InteriorBinder(ShapeBinder shapes, Algebra algebra)
{
    // Null while a shape is being bound, and after it has failed.
    private readonly Dictionary<CallSyntax, Condition?> _conditions = [];
    private readonly HashSet<CallSyntax> _inProgress = [];

    /// <summary>The shapes that the runtime must check. An <see cref="Op.Depth"/> holds a place in this list.</summary>
    public List<BoundShape> Inclusions { get; } = [];

    private Expr X => algebra.Symbol(Uses.X);

    private Expr Y => algebra.Symbol(Uses.Y);

    public Condition Bind(CallSyntax inside)
    {
        var call = shapes.AsLoop(inside.Expect("shape", 1)[0]);
        if (_inProgress.Contains(call))
            throw new ModelErrorException(Codes.CircularDefinition, "This shape is defined in terms of itself.", inside.Span);
        if (_conditions.TryGetValue(call, out var known))
            return known ?? throw new AlreadyReportedException();

        _conditions[call] = null;
        _inProgress.Add(call);
        try
        {
            return _conditions[call] = Interior(call);
        }
        finally
        {
            _inProgress.Remove(call);
        }
    }

    private static Condition AtMost(Expr a, Expr b) => Condition.Compare(a, Op.LessOrEqual, b);

    private Condition Interior(CallSyntax call)
    {
        var loops = shapes.Loops(call, namesSides: false, mayHaveHoles: true);
        if (call.Callee.Word == "rectangle" && loops[0][0] is BoundPolyline { Vertices: [var low, _, var high, ..] })
            return Condition.All([AtMost(low.X, X), AtMost(X, high.X), AtMost(low.Y, Y), AtMost(Y, high.Y)]);

        int first = Inclusions.Count;
        Inclusions.AddRange(loops.Select(loop => new BoundShape(loop, null, call.Span)));
        if (call.Callee.Word is "disk" or "ellipse" && loops[0][0] is BoundArc arc)
        {
            var (dx, dy) = (X - arc.Centre.X, Y - arc.Centre.Y);
            return arc.RadiusX == arc.RadiusY
                ? AtMost(dx.Squared() + dy.Squared(), arc.RadiusX.Squared())
                : AtMost((dx / arc.RadiusX).Squared() + (dy / arc.RadiusY).Squared(), algebra.One);
        }

        return Condition.All(loops.Select((_, i) => i == 0 ? AtMost(algebra.Zero, Depth(first)) : AtMost(Depth(first + i), algebra.Zero)));
    }

    private Expr Depth(int index)
    {
        var parameters = ParameterInfluence.ParametersIn(Inclusions[index].Pieces.SelectMany(piece => piece.Expressions));
        return algebra.Apply(Op.Depth, [algebra.Number(index), X, Y, .. parameters]);
    }
}
