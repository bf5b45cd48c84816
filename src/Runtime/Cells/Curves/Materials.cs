using System.Numerics;
using FracBem.CompilerServices;
using FracBem.Features;
using FracBem.Functions;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Cells.Curves;

/// <summary>
/// Finds the skeleton of a model: its rim, and every fixed curve across which its data changes from one formula to another.
/// </summary>
internal sealed class Materials
{
    private const string TooMany = "The data switches on more curves than can be followed, or on one too steep to trace.";

    private readonly Region _region;
    private readonly double _closeness;

    public Materials(IEnumerable<Term> formulas, Region region, DataFeatures features, CancellationToken cancellation)
    {
        (_region, Branches) = (region, new Branches(formulas));
        var edges = region.Loops.SelectMany(loop => loop.Edges).ToList();
        _closeness = Math.Max(2e-13, 32 * Math.Max(region.Frame.Rounding, edges.Max(edge => edge.Noise)));
        List<(Side, int)> curves = [];
        foreach (var edge in edges)
            curves.AddRange(Sides(edge, features.Edges.GetValueOrDefault(edge)?.Jumps ?? []).Select(side => (side, edge.Condition)));

        var levels = new SmoothLevels(Branches.Switches);
        Obstacle = levels.IsComplete ? null : TooMany;
        foreach (var shape in levels.Outlines.Cast<Shape>())
            curves.AddRange(EdgesOf(shape).SelectMany(edge => Sides(edge, [])).Select(side => (side, Wall.Interface)));
        foreach (var level in levels.Levels.TakeWhile(_ => Obstacle is null))
        {
            var sides = new LevelTracer(level, region, Accuracy, cancellation).Trace();
            Obstacle ??= sides is null ? TooMany : null;
            curves.AddRange(sides?.Select(side => (side, Wall.Interface)) ?? []);
        }

        Skeleton = new Skeleton(curves, Separates, _closeness, cancellation);
    }

    public Branches Branches { get; }

    public Skeleton Skeleton { get; }

    /// <summary>The places on the rim where its data switches.</summary>
    public HashSet<Complex> Jumps { get; } = [];

    /// <summary>Why some interface is not in the skeleton, in words for the user; null if all are.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>A point this far from a wall is surely on its own side of the curve that the wall stands for.</summary>
    public double Clearance => 8 * _closeness;

    private double Accuracy => _closeness / 4;

    private IEnumerable<Edge> EdgesOf(Shape shape)
    {
        var own = RegionBuilder.Build(shape, []).Region!;
        var map = Affine.Between(own.Frame, _region.Frame);
        return own.Loops[0].Edges.Select(edge => edge.Transformed(map));
    }

    private List<Side> Sides(Edge edge, List<double> jumps)
    {
        // A knot just beside a jump would leave a sliver.
        const double Beside = 1e-3;
        var knots = edge.Knots.Where(knot => knot is 0 or 1 || !jumps.Exists(jump => Math.Abs(jump - knot) < Beside));
        double[] ends = [.. knots.Concat(jumps).Distinct().Order()];
        Jumps.UnionWith(jumps.Select(edge.Position));
        List<Side> sides = [];
        void Add(double from, double to)
        {
            Complex start = edge.Position(from), end = edge.Position(to);
            var (side, error) = edge.IsStraight
                ? (new Side(start, end), 0)
                : Side.Fit(Stretch(edge, from, to), start, end, Math.Min(Accuracy, 64 * edge.Noise));
            if (error <= Accuracy || side.Length < 1e3 * _closeness)
            {
                sides.Add(side);
                return;
            }

            Add(from, (from + to) / 2);
            Add((from + to) / 2, to);
        }

        foreach (var (from, to) in ends.Zip(ends.Skip(1)))
            Add(from, to);
        return sides;
    }

    // A formula may come to rest at a cusp, where a patch's map must not. Such a stretch is traced evenly along its chord.
    private static Func<double, Complex> Stretch(Edge edge, double from, double to)
    {
        const double Slow = 0.05, Beside = 1e-3;
        Complex Position(double s) => edge.Position(from + (s * (to - from)));
        Complex start = Position(0), chord = Position(1) - start;
        double Along(double s) => Planar.Dot(Position(s) - start, chord) / Planar.Dot(chord, chord);
        return Math.Min(Along(Beside), 1 - Along(1 - Beside)) > Slow * Beside
            ? Position
            : along => Position(Roots.Between(s => Along(s) - along, 0, 1));
    }

    private bool Separates(Side piece)
    {
        // Off the middle, where another curve of a symmetric model may touch it.
        const double Station = 0.4713;
        Complex place = piece.Position(Station), across = Clearance * Planar.LeftNormal(piece.Tangent(Station));
        ulong At(double offset) => Branches.At(_region.Frame.ToModel(place + (offset * across)));
        return _region.IsInside(place) && At(1) != At(-1);
    }
}
