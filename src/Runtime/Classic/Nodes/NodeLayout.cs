using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Plane;

namespace FracBem.Classic.Nodes;

/// <summary>
/// Lays the interior nodes on a lattice that keeps clear of the elements. Close to a constant element the second derivatives of its
/// potentials are wrong, and a node there gives an anisotropic equation spurious growing modes.
/// </summary>
internal static class NodeLayout
{
    /// <summary>About this many nodes. Where a domain is too thin for the lattice, they follow its midline.</summary>
    public static Complex[] Of(Region region, ElementRim rim, int count)
    {
        // In element lengths. At N = 40, empirically, 0.5 is unstable and 1.5 costs accuracy. The error in u from nodes at a distance d
        // goes as exp(-2 pi d) / N, so second order needs the logarithm.
        double clearance = 0.87 + (Math.Log(Math.Max(1, rim.Elements.Length / 40.0)) / Math.Tau);

        // However coarse the elements, the nodes keep most of the domain.
        double limit = region.Cover(64).Max(point => region.Nearest(region.Frame.ToFrame(point)).Distance) / 3;
        bool IsClear(Complex z) => rim.Nearest(z) is var (element, _, depth) && depth >= 0.95 * Math.Min(clearance * element.Length, limit);

        // Straight elements cut off slivers of a curved domain, and the nodes in them.
        Complex[] even =
            [.. region.Cover(count).Select(region.Frame.ToFrame).Where(z => rim.Nearest(z).Depth > region.Nearest(z).Distance / 2)];
        if (even.All(IsClear))
            return even;

        double margin = Math.Min(clearance * rim.Elements.Max(element => element.Length), limit), spacing = Math.Sqrt(region.Area / count);
        var box = region.Bounds.Grown(-margin);

        // The shift keeps nodes off lines of symmetry, where formulas such as sin(r) / r are 0 / 0.
        var shift = Math.Min(margin, spacing) * new Complex(0.011, 0.017);
        Complex[] inset = [];
        for (int round = 0; round < 12 && Math.Abs(inset.Length - count) > 0.02 * count; round++)
        {
            // A domain that fills so little of its box is a thin one.
            if (box.Width * box.Height > 400 * count * spacing * spacing)
                break;
            Complex[] nodes = [.. Lattice(box, spacing).Select(z => z + shift).Where(z => region.Index.IsEnclosed(z) && IsClear(z))];
            inset = Math.Abs(nodes.Length - count) < Math.Abs(inset.Length - count) ? nodes : inset;
            spacing *= Math.Pow(Math.Max(nodes.Length, count / 4.0) / count, 0.4);
        }

        return Math.Abs(inset.Length - count) <= 0.25 * count ? inset : even;
    }

    private static IEnumerable<Complex> Lattice(Box box, double spacing)
    {
        int columns = (int)Math.Round(box.Width / spacing), rows = (int)Math.Round(box.Height / spacing);
        static double Fraction(int i, int steps) => steps == 0 ? 0.5 : (double)i / steps;
        return
            from row in Enumerable.Range(0, rows + 1)
            from column in Enumerable.Range(0, columns + 1)
            select new Complex(box.Left + (box.Width * Fraction(column, columns)), box.Bottom + (box.Height * Fraction(row, rows)));
    }
}
