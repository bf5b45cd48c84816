using System.Numerics;
using FracBem.Diagnostics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Geometry;

/// <summary>A region, or null if any diagnostic is an error.</summary>
internal sealed record BuiltRegion(Region? Region, IReadOnlyList<ModelDiagnostic> Diagnostics);

/// <summary>Builds a region from a model's shapes, and finds their faults.</summary>
internal sealed class RegionBuilder
{
    public const int MostVertices = 100_000, MostHoles = 2_000;

    private readonly List<ModelDiagnostic> _diagnostics = [];
    private readonly List<Shape> _shapes = [];
    private readonly List<IReadOnlyList<Edge>> _loops = [];
    private Frame _frame;
    private string _outerNoun = "domain";

    public static BuiltRegion Build(Shape domain, IReadOnlyList<Shape> holes)
    {
        var builder = new RegionBuilder();
        return new BuiltRegion(builder.TryBuild(domain, holes), builder._diagnostics);
    }

    /// <summary>The inside of a shape that is not the domain.</summary>
    public static BuiltRegion BuildAlone(Shape shape)
    {
        var builder = new RegionBuilder { _outerNoun = "shape" };
        return new BuiltRegion(builder.TryBuild(shape, []), builder._diagnostics);
    }

    private Region? TryBuild(Shape domain, IReadOnlyList<Shape> holes)
    {
        if (holes.Count > MostHoles)
            return Fail(Codes.ShapeTooDetailed, $"The domain has {holes.Count} holes; the limit is {MostHoles}.", holes[MostHoles]);
        int vertices = holes.Append(domain).Sum(shape => shape.Pieces.Sum(piece => piece is Polyline line ? line.Vertices.Count - 1 : 1));
        if (vertices > MostVertices)
        {
            return Fail(
                Codes.ShapeTooDetailed, $"The domain has {vertices} vertices; the limit is {MostVertices}. Simplify its outline.", domain);
        }

        bool hasDomain = TryAdd(domain, _outerNoun, setsFrame: true);
        foreach (var hole in holes)
            TryAdd(hole, "hole", setsFrame: !hasDomain);
        if (!hasDomain)
            return null;

        var index = new RimIndex(_loops);
        FindOverlaps(index);
        if (_diagnostics.Exists(diagnostic => diagnostic.IsError))
            return null;
        Loop[] loops = [.. _loops.Select(edges => new Loop(edges, 0))];
        for (int i = 1; i < loops.Length; i++)
            loops[i] = loops[i] with { Core = _shapes[i].Pieces is [Arc arc] ? _frame.ToFrame(arc.Centre) : HoleCore.Of(loops, i, index) };
        return new Region(_frame with { Walls = new WallLevels(_shapes, _frame.AxisX.Real) }, loops, domain.Span, index);
    }

    private bool TryAdd(Shape shape, string noun, bool setsFrame)
    {
        try
        {
            var rough = ShapeExtent.Of(shape);
            if (setsFrame)
                _frame = Fit(new Frame(default, 1, Complex.ImaginaryOne), rough);
            else if (Planar.Length(_frame.ToFrame(new Point(rough.Centre.Real, rough.Centre.Imaginary))) > 1e3)
                throw new ShapeException(Codes.MisplacedHole, "lies outside the domain.");
            var builder = new LoopBuilder(shape, _frame);
            var edges = builder.Edges;
            if ((Region.SignedArea(edges) > 0) != (noun == _outerNoun))
                edges = LoopBuilder.Reverse(edges);
            if (setsFrame && edges.Exists(edge => !edge.IsStraight) && Fit(_frame, ShapeExtent.Of(edges)) is var exact && exact != _frame)
                (edges, _frame) = (edges.ConvertAll(edge => edge.Transformed(Affine.Between(_frame, exact))), exact);
            if (builder.ClosedGap is ( > 1e-7, var place))
            {
                string message = $"The {noun}'s rim has a gap of {MessageText.Number(builder.ClosedGap.Width, 2)} of its size "
                    + $"at {_frame.Describe(_frame.ToFrame(place))}, which was closed. "
                    + "Give its pieces' ends to more digits if that matters.";
                _diagnostics.Add(new ModelDiagnostic(Codes.GapClosed, false, message, shape.Span));
            }

            _shapes.Add(shape);
            _loops.Add(edges);
            return true;
        }
        catch (ShapeException fault)
        {
            Fail(fault.Code, $"The {noun} {fault.Message}", shape);
            return false;
        }
    }

    private static Frame Fit(Frame frame, Box box) =>
        new(frame.ToModel(box.Centre), frame.AxisX * (box.LongerSide / 2), frame.AxisY * (box.LongerSide / 2));

    private void FindOverlaps(RimIndex index)
    {
        var faulty = new HashSet<int>();
        foreach (var (first, second, z) in RimContacts.Find(_loops, index, Math.Max(1e-10, 16 * _frame.Rounding)))
        {
            string place = _frame.Describe(z), noun = second == 0 ? _outerNoun : "hole";
            if (first == second
                && _loops[first].All(edge => Planar.Side(_loops[first][0].Start, _loops[first][0].End, edge.End) == 0 && edge.IsStraight))
            {
                Fail(Codes.NoArea, $"The {noun} {ShapeException.NoArea().Message}", _shapes[second]);
            }
            else if (first == second)
            {
                Fail(Codes.SelfCrossing,
                    $"The {noun}'s rim crosses or touches itself at {place}. Give its points in order round the rim.", _shapes[second]);
            }
            else if (first == 0 && !faulty.Contains(0))
            {
                Fail(Codes.MisplacedHole,
                    $"The hole crosses or touches the domain's rim at {place}. To cut a notch, make it part of the rim with `path`.",
                    _shapes[second]);
            }
            else if (first > 0 && !faulty.Contains(first))
            {
                Fail(Codes.MisplacedHole,
                    $"The hole overlaps or touches the hole on line {_shapes[first].Span.Line}, at {place}.", _shapes[second]);
            }

            faulty.Add(second);
        }

        for (int hole = 1; hole < _loops.Count && !faulty.Contains(0); hole++)
        {
            if (faulty.Contains(hole))
                continue;
            var around = index.LoopsAround(_loops[hole][0].Start);
            int other = around.FirstOrDefault(loop => loop != 0 && loop != hole && !faulty.Contains(loop));
            if (!around.Contains(0))
            {
                Fail(Codes.MisplacedHole, index.LoopsAround(_loops[0][0].Start).Contains(hole)
                    ? "The hole covers the whole domain."
                    : "The hole lies outside the domain.", _shapes[hole]);
            }
            else if (other != 0 && index.LoopsAround(_loops[other][0].Start).Contains(0))
            {
                Fail(Codes.MisplacedHole, $"The hole lies inside the hole on line {_shapes[other].Span.Line}.", _shapes[hole]);
            }
        }
    }

    private Region? Fail(string code, string message, Shape shape)
    {
        _diagnostics.Add(new ModelDiagnostic(code, true, message, shape.Span));
        return null;
    }
}
