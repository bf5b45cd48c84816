using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;

namespace FracBem.Features.State;

/// <summary>Four places, with the first axis of space changing fastest, and the root of the area between them in the frame.</summary>
internal sealed record Patch(int[] Corners, double Size);

/// <summary>
/// Patches that cover the domain up to its rim. A solution is interpolated across each, so it takes there every value between those
/// at the corners, however thin the band that holds the value.
/// </summary>
internal sealed class StateMesh
{
    private const int Count = 160, LeastOnCurve = 3;

    private readonly Region _region;
    private readonly Dictionary<Point, int> _indices = [];

    public StateMesh(Region region)
    {
        (_region, Spacing) = (region, Math.Sqrt(region.Area / Count));
        foreach (var triangle in Triangulation.Of(region))
        {
            double side = Math.Sqrt(triangle.Map(1 / 3.0, 1 / 3.0).Jacobian / 2);
            int steps = Math.Max((int)Math.Ceiling(side / Spacing), triangle.IsStraight ? 1 : LeastOnCurve);
            AddGrid(steps, side, (r, s) => triangle.Map(r * (1 - s), s).Position);
        }
    }

    /// <summary>The typical size of a patch.</summary>
    public double Spacing { get; }

    public List<Point> Places { get; } = [];

    public List<Patch> Patches { get; } = [];

    /// <summary>Lays four more patches over the others, to meet at a crest that those would cut off.</summary>
    public void AddAround(Centre crest) =>
        AddGrid(2, 2 * crest.Spacing, (r, s) => crest.Position + (crest.Spacing * new Complex((2 * r) - 1, (2 * s) - 1)));

    private void AddGrid(int steps, double side, Func<double, double, Complex> map)
    {
        int Place(int i, int j)
        {
            var point = _region.Clamp(_region.Frame.ToModel(map(1.0 * i / steps, 1.0 * j / steps)));
            if (_indices.TryAdd(point, Places.Count))
                Places.Add(point);
            return _indices[point];
        }

        Patches.AddRange(
            from i in Enumerable.Range(0, steps)
            from j in Enumerable.Range(0, steps)
            select new Patch([Place(i, j), Place(i + 1, j), Place(i, j + 1), Place(i + 1, j + 1)], side / steps));
    }
}
