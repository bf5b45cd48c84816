using FracBem.Modeling;

namespace FracBem.Geometry.Plane;

/// <summary>
/// The x of each upright side and the y of each level one. A point of such a side must come back from a frame with exactly that
/// coordinate: one bit off, <c>sqrt(x)</c> is NaN on the side x = 0, and <c>step(x - 1)</c> flickers along the side x = 1.
/// </summary>
internal sealed class WallLevels
{
    private readonly double[] _x, _y;
    private readonly double _size;

    public WallLevels(IEnumerable<Shape> shapes, double size)
    {
        List<double> x = [], y = [];
        foreach (var vertices in shapes.SelectMany(shape => shape.Pieces).OfType<Polyline>().Select(line => line.Vertices))
        {
            for (int i = 0; i < vertices.Count; i++)
            {
                Point a = vertices[i], b = vertices[(i + 1) % vertices.Count];
                if (a.X == b.X)
                    x.Add(a.X);
                if (a.Y == b.Y)
                    y.Add(a.Y);
            }
        }

        x.Sort();
        y.Sort();
        (_x, _y, _size) = ([.. x], [.. y], size);
    }

    public Point Snap(Point point) => new(Snap(point.X, _x), Snap(point.Y, _y));

    private double Snap(double value, double[] levels)
    {
        double rounding = Planar.Epsilon * ((2 * Math.Abs(value)) + (8 * _size));
        int place = levels.AsSpan().BinarySearch(value - rounding);
        place = place < 0 ? ~place : place;
        return place < levels.Length && levels[place] <= value + rounding ? levels[place] : value;
    }
}
