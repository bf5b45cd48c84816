using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Binding.Shapes;
using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Emit;

/// <summary>Writes loops and lists of points.</summary>
internal sealed class ShapeWriter(MethodScope scope, FieldWriter fields, SourceFile file)
{
    // Past this many, fixed points are stored as data: a constructor call for each would be slow to compile and to start.
    private const int MostSpeltPoints = 8;

    private string? _unpack;

    public IEnumerable<string> Shape(string prefix, BoundShape shape, string suffix = ",") =>
    [
        prefix + "new Shape(",
        "[",
        .. shape.Pieces.SelectMany(piece => Piece(piece, shape)).Indented(),
        $"], {file.Span(shape.Span)}){suffix}",
    ];

    public IEnumerable<string> Points(string before, IReadOnlyList<Pair> points, string after)
    {
        if (points.Count <= MostSpeltPoints || !points.All(point => point.X.IsNumber && point.Y.IsNumber))
            return Lines.Wrapped(before + "[", [.. points.Select(Point)], "]" + after);

        _unpack ??= AddUnpack();
        return Lines.Wrapped(
            $"{before}{_unpack}([",
            [.. points.Select(point => $"{CSharp.Literal(point.X.Value)}, {CSharp.Literal(point.Y.Value)}")],
            "])" + after);
    }

    private string Point(Pair point)
    {
        scope.CountOperation();
        return $"new Point({fields.Constant(point.X)}, {fields.Constant(point.Y)})";
    }

    private IEnumerable<string> Piece(BoundPiece piece, BoundShape shape)
    {
        string? name = piece.Names is [var own, ..] ? own : shape.Name == ShapeBinder.Outer ? null : shape.Name;
        string end = $") {{ {(name is null ? "" : $"Name = {CSharp.Literal(name)}, ")}Condition = {CSharp.Literal(piece.Condition)} }},";
        return piece switch
        {
            BoundArc arc => [$"new Arc({Point(arc.Centre)}, {string.Join(", ", arc.Expressions.Skip(2).Select(fields.Constant))}{end}"],
            BoundCurve curve =>
                [
                    $"new ParametricCurve({new KernelWriter(scope).Curve(curve)}, {fields.Constant(curve.From)}, "
                        + $"{fields.Constant(curve.To)}, {fields.Triggers(curve.Triggers)}{end.TrimEnd(',')}"
                + $".BoundedBy({Bound("CurveX", curve.Position.X)}, {Bound("CurveY", curve.Position.Y)}),",
                ],
            _ => Points("new Polyline(", ((BoundPolyline)piece).Vertices, end),
        };
    }

    private string Bound(string name, Expr coordinate) => new TermWriter(scope).Call(name, coordinate);

    private string AddUnpack()
    {
        string name = scope.Names.Fresh("Unpack");
        string[] body =
        [
            "Point[] points = new Point[values.Length / 2];",
            "for (int i = 0; i < points.Length; i++)",
            "    points[i] = new Point(values[2 * i], values[2 * i + 1]);",
            "return points;",
        ];
        scope.Functions.Add([.. Lines.Block($"static Point[] {name}(ReadOnlySpan<double> values)", body)]);
        return name;
    }
}
