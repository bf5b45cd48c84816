using System.Numerics;
using System.Runtime.InteropServices;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry;

/// <summary>Spreads points evenly over a region: a lattice where it is wide, and its midline where it is thin.</summary>
internal static class Covering
{
    // In spacings. The shift keeps points off lines of symmetry, where formulas such as sin(r)/r are 0/0 and data tends to jump.
    private const double Margin = 0.4, ShiftX = 0.0137, ShiftY = 0.0219;

    public static List<Complex> Of(Region region, int count)
    {
        double perimeter = region.Loops.Sum(loop => RimWalk.Length(loop.Edges));
        double spacing = Math.Max(Math.Sqrt(region.Area / count), Math.Min(perimeter / 2, region.Bounds.LongerSide) / count);
        List<Complex> best = [];
        for (int round = 0; round < 8 && Math.Abs(best.Count - count) > 0.08 * count; round++)
        {
            var points = Lattice(region, spacing);
            int wide = points.Count;
            AddMidlines(region, spacing, points);
            if (best.Count == 0 || (points.Count > 0 && Math.Abs(points.Count - count) < Math.Abs(best.Count - count)))
                best = points;
            spacing *= Math.Max(0.6, Math.Pow((double)points.Count / count, 2 * wide > points.Count ? 0.45 : 0.8));
        }

        return best;
    }

    private static List<Complex> Lattice(Region region, double spacing)
    {
        var box = region.Bounds;
        int columns = Math.Max(1, (int)Math.Round(box.Width / spacing));
        int rows = Math.Max(1, (int)Math.Round(box.Height / spacing));
        double width = box.Width / columns, height = box.Height / rows, margin = Margin * spacing;
        var points = new List<Complex>();
        var crossed = new List<int>();
        for (int row = 0; row < rows; row++)
        {
            double y = box.Bottom + ((row + 0.5 + ShiftY) * height);
            region.Index.Tree.Find(box with { Bottom = y, Top = y }, crossed);
            for (int column = 0; column < columns; column++)
            {
                var z = new Complex(box.Left + ((column + 0.5 + ShiftX) * width), y);
                if (!region.Index.IsEnclosed(z))
                    column += (int)(GapAhead(region, crossed, z.Real) / width);
                else if (region.Index.Nearest(z, margin).Distance >= margin)
                    points.Add(z);
            }
        }

        return points;
    }

    // Jumping to the next chord keeps a thin domain from costing as much as its whole box.
    private static double GapAhead(Region region, List<int> chords, double x)
    {
        double gap = region.Bounds.Width;
        foreach (int i in chords)
        {
            var box = region.Index.Chords[i].Chord.Box;
            gap = box.Right >= x ? Math.Min(gap, box.Left - x) : gap;
        }

        return Math.Max(gap, 0);
    }

    private static void AddMidlines(Region region, double spacing, List<Complex> points)
    {
        var cells = new Dictionary<long, List<Complex>>();
        long Cell(Complex z) => ((long)Math.Floor(z.Real / spacing) * 1_000_003) + (long)Math.Floor(z.Imaginary / spacing);
        void Register(Complex z) => (CollectionsMarshal.GetValueRefOrAddDefault(cells, Cell(z), out _) ??= []).Add(z);
        bool IsCrowded(Complex z, double distance)
        {
            for (int i = 0; i < 9; i++)
            {
                foreach (var other in cells.GetValueOrDefault(Cell(z + (spacing * new Complex((i % 3) - 1, (i / 3) - 1)))) ?? [])
                {
                    if (Planar.Length(other - z) < distance)
                        return true;
                }
            }

            return false;
        }

        points.ForEach(Register);
        foreach (var (edge, s) in RimWalk.Stations(region.Loops.SelectMany(loop => loop.Edges), spacing / 2))
        {
            Complex point = edge.Position(s), normal = Planar.LeftNormal(edge.Tangent(s));
            if (IsCrowded(point + (spacing / 4 * normal), spacing))
                continue;
            double room = region.Index.Clearance(region.Loops, point, normal, spacing / 2);
            var z = point + (room * normal);

            bool isMidline = room == spacing / 2 || FacesAWall(region, z, room, normal);
            if (isMidline && !IsCrowded(z, 0.9 * spacing) && region.IsInside(z))
            {
                points.Add(z);
                Register(z);
            }
        }
    }

    // In a channel the wall that limits the room is straight ahead. Beside a corner it is to one side.
    private static bool FacesAWall(Region region, Complex centre, double room, Complex normal) =>
        region.Index.Nearest(centre + (room * normal), room / 8).Distance < room / 8;
}
