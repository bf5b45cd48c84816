using FracBem.Bounds;

namespace FracBem.Features.Poles;

/// <summary>Boxes are graded toward a pole at a point until rounding stops them. What lies nearer follows from its power law.</summary>
internal static class SingularPoints
{
    private const double Pinned = 1e-11;

    /// <summary>Each box at such a pole, with the part of the formula's mean that is lost on it.</summary>
    public static IEnumerable<(Cuboid Place, double Lost)> Of(Subdivision formula, List<Leaf> leaves) =>
        from leaf in leaves
        let size = Math.Max(leaf.Box[0].Width, leaf.Box[1].Width)
        where size < Pinned
        let middle = Subdivision.Middle(leaf.Box)
        let dimensions = leaf.Box[1].Width > 0 ? 2 : 1
        let laws = Enumerable.Range(0, dimensions).SelectMany(axis => PowerLaw.Around(formula, middle, axis))
        select (middle, leaf.Share * laws.Select(law => law.Excess(size, dimensions)).DefaultIfEmpty().Max());
}
