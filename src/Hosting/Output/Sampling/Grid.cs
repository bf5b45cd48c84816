using System.Globalization;
using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.Hosting.Exits;

namespace FracBem.Hosting.Output.Sampling;

/// <summary>Evenly spaced points from side to side of a domain's bounding box.</summary>
internal sealed class Grid
{
    private readonly Region _region;

    /// <summary>A count that is not given is chosen to make the cells nearly square.</summary>
    public Grid(Region region, int? across, int? up)
    {
        _region = region;
        var box = region.Bounds;
        static double Matching(int? count, double ratio) => Math.Max(2, Math.Round((count.GetValueOrDefault() - 1) * ratio) + 1);
        double columns = across ?? Matching(up, box.Width / box.Height), rows = up ?? Matching(across, box.Height / box.Width);
        if (columns < 2 || rows < 2 || columns * rows > Selection.MostValues)
        {
            throw new UsageException(
                $"--grid: {columns:0} by {rows:0} points cannot be written. "
                + $"A grid has at least 2 each way, and at most {Selection.MostValues} in all.");
        }

        Point low = region.Frame.ToModel(new Complex(box.Left, box.Bottom)), high = region.Frame.ToModel(new Complex(box.Right, box.Top));
        (X, Y) = (Steps(low.X, high.X, (int)columns), Steps(low.Y, high.Y, (int)rows));
    }

    public double[] X { get; }

    public double[] Y { get; }

    public double CellArea => (X[1] - X[0]) * (Y[1] - Y[0]);

    /// <summary>The points inside the domain or on its rim, x running fastest.</summary>
    /// <exception cref="UsageException">There are none.</exception>
    public List<Point> PointsInDomain()
    {
        double slack = 1e-12 + (16 * _region.Frame.Rounding);
        bool IsInDomain(Complex z) => _region.Index.IsEnclosed(z) || _region.Index.Nearest(z, slack).Distance < slack;
        List<Point> points =
            [.. Y.SelectMany(y => X.Select(x => new Point(x, y))).Where(point => IsInDomain(_region.Frame.ToFrame(point)))];
        return points.Count > 0
            ? points
            : throw new UsageException($"--grid: none of the {X.Length} by {Y.Length} points lies in the domain. Ask for more.");
    }

    // A step that is within rounding of a short decimal becomes that decimal.
    private static double[] Steps(double from, double to, int count)
    {
        double noise = 4 * Planar.Epsilon * Math.Max(Math.Abs(from), Math.Abs(to));
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            double value = from + ((to - from) * i / (count - 1));
            double tidy = Math.Abs(value) <= noise
                ? 0
                : double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            return Math.Abs(tidy - value) <= noise ? tidy : value;
        })];
    }
}
