using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Shapes;

/// <summary>Turns the shapes of the language into loops of polylines, arcs and curves.</summary>
internal sealed class ShapeBinder(NameBinder names, OutlineBinder outlines)
{
    public const string Outer = "outer";

    private readonly ExpressionBinder _binder = names.In(Scope.Plain);
    private readonly Algebra _algebra = names.Algebra;
    private int _vertices;
    private int _pieces;

    private Expr FullTurn => 2 * _algebra.Pi;

    /// <summary>The statement's loop, followed by the holes that an outline file brings with it.</summary>
    public IReadOnlyList<BoundShape> Bind(RegionSyntax region)
    {
        bool isDomain = region.Keyword == "domain";
        var loops = Loops(AsLoop(region.Shape), namesSides: isDomain, mayHaveHoles: isDomain);
        return
        [
            .. loops.Select((loop, index) => new BoundShape(loop, index > 0 ? null : isDomain ? Outer : region.Name?.Name, region.Span)),
        ];
    }

    public CallSyntax AsLoop(ExpressionSyntax syntax) => AsCall(syntax, BuiltIns.Loops, "a closed shape");

    /// <summary>A shape's rim, then those of its holes.</summary>
    public IReadOnlyList<IReadOnlyList<BoundPiece>> Loops(CallSyntax call, bool namesSides, bool mayHaveHoles)
    {
        var loops = call.Callee.Word == "outline" ? outlines.Bind(call, mayHaveHoles) : [Loop(call, namesSides)];
        _pieces += loops.Sum(loop => loop.Count);
        _vertices += loops.SelectMany(loop => loop).OfType<BoundPolyline>().Sum(line => line.Vertices.Count - 1);
        if (_vertices > CompilerLimits.Vertices)
            throw new LimitException("The shapes have too many vertices", CompilerLimits.Vertices);
        if (_pieces > CompilerLimits.Pieces)
            throw new LimitException("The boundary has too many pieces", CompilerLimits.Pieces);
        return loops;
    }

    private CallSyntax AsCall(ExpressionSyntax syntax, string[] choices, string wanted)
    {
        var resolved = _binder.Declarations.Resolve(syntax);
        if (resolved is CallSyntax known && choices.Contains(known.Callee.Word))
            return known;
        if (resolved is CallSyntax { Callee: var callee } && !BuiltIns.IsShape(callee.Word) && !BuiltIns.Exists(callee.Word))
        {
            string advice = UndefinedNames.Suggestion(callee.Word, choices) ?? $" The choices are {List(choices)}.";
            throw new ModelErrorException(Codes.UnknownFunction, $"There is no shape {Quote(callee.Name)}.{advice}", callee.Span);
        }

        if (resolved is NameSyntax name && !BuiltIns.IsShape(name.Word))
            _binder.Bind(syntax);
        throw new ModelErrorException(
            Codes.WrongKind, $"This must be {wanted} with its arguments. The choices are {List(choices)}.", syntax.Span);
    }

    private IReadOnlyList<BoundPiece> Loop(CallSyntax call, bool namesSides) => call.Callee.Word switch
    {
        "rectangle" when Points(call.Expect("corner, corner", 2)) is var corners => Rectangle(corners[0], corners[1], namesSides),
        "disk" when Centred(call.Expect("centre, r", 2)) is var (centre, sizes) =>
            [new BoundArc(centre, sizes[0], sizes[0], _algebra.Zero, FullTurn)],
        "ellipse" when Centred(call.Expect("centre, a, b", 3)) is var (centre, sizes) =>
            [new BoundArc(centre, sizes[0], sizes[1], _algebra.Zero, FullTurn)],
        "polygon" when Points(call.Expect("point, point, point, ...", 3, int.MaxValue)) is var points =>
            [new BoundPolyline([.. points, points[0]])],
        "polar" => [Polar(call.Expect("r", 1)[0])],
        "path" => Path(call),
        _ => [Piece(call)],
    };

    private IReadOnlyList<BoundPiece> Path(CallSyntax call)
    {
        var pieces = _binder.All(
            call.Expect("piece [as name], ...", 1, int.MaxValue), piece => Piece(AsCall(piece, BuiltIns.Pieces, "a piece of a path")));
        return
        [
            .. pieces.Zip(call.Arguments, (piece, argument) => argument.Alias is { } alias ? piece with { Names = [alias.Name] } : piece),
        ];
    }

    private BoundPiece Piece(CallSyntax call) => call.Callee.Word switch
    {
        "line" => new BoundPolyline(Points(call.Expect("point, point", 2))),
        "arc" when Centred(call.Expect("centre, r, from, to", 4)) is var (centre, sizes) =>
            new BoundArc(centre, sizes[0], sizes[0], sizes[1], sizes[2]),
        _ => Curve(call.Expect("x, y, from, to", 4)),
    };

    private IReadOnlyList<Pair> Points(IEnumerable<ExpressionSyntax> arguments) => _binder.All(arguments, _binder.Point);

    private IReadOnlyList<Expr> Sizes(IEnumerable<ExpressionSyntax> arguments) =>
        _binder.All(arguments, size => _binder.Constant(size, "A shape"));

    private (Pair Centre, IReadOnlyList<Expr> Sizes) Centred(IReadOnlyList<ExpressionSyntax> arguments) =>
        (_binder.Point(arguments[0]), Sizes(arguments.Skip(1)));

    // The corners may be params, so which is the left one is settled at run time.
    private BoundPiece[] Rectangle(Pair a, Pair b, bool namesSides)
    {
        var (left, right) = (_algebra.Apply(Op.Min, a.X, b.X), _algebra.Apply(Op.Max, a.X, b.X));
        var (bottom, top) = (_algebra.Apply(Op.Min, a.Y, b.Y), _algebra.Apply(Op.Max, a.Y, b.Y));
        Pair[] corners = [new(left, bottom), new(right, bottom), new(right, top), new(left, top), new(left, bottom)];
        string[] sides = ["bottom", "right", "top", "left"];
        return namesSides
            ? [.. sides.Select((side, i) => new BoundPolyline([corners[i], corners[i + 1]]) { Names = [side] })]
            : [new BoundPolyline(corners)];
    }

    private BoundCurve Polar(ExpressionSyntax radius)
    {
        var r = names.In(Scope.Polar).Scalar(radius, Uses.S, "The radius, an expression in `theta`,");
        var angle = _algebra.Symbol(Uses.S);
        return Curve(r * angle.Apply(Op.Cos), r * angle.Apply(Op.Sin), _algebra.Zero, FullTurn);
    }

    private BoundCurve Curve(IReadOnlyList<ExpressionSyntax> arguments)
    {
        // A curve written in the wrong variable is one mistake, though both formulas show it.
        var binder = names.In(Scope.Curve);
        var position = binder.All(arguments.Take(2), binder.Scalar)
            .Select((e, i) => ExpressionBinder.Restrict(e, arguments[i], Uses.S, "A curve, an expression in `s`,"))
            .ToList();
        var ends = Sizes(arguments.Skip(2));
        return Curve(position[0], position[1], ends[0], ends[1]);
    }

    private static BoundCurve Curve(Expr x, Expr y, Expr from, Expr to) => new(
        new Pair(x, y),
        new Pair(Formula.Pointwise(x.Derivative(Uses.S)), Formula.Pointwise(y.Derivative(Uses.S))),
        from,
        to,
        [.. Triggers.OfCurve(x).Union(Triggers.OfCurve(y))]);
}
