using FracBem.Bounds;

namespace FracBem.Features.Poles;

/// <summary>
/// Finds a jump that comes of no switch, such as that of sqrt(1 - cos(z)) / sin(z). Boxes close in on it, but no wall is put there, and
/// a thin strip between two would be lost.
/// </summary>
internal static class UnmarkedJumps
{
    /// <summary>A side this much longer than the other lies along a curve, and not at a point.</summary>
    private const double Elongation = 1e4;

    /// <summary>A root or a pole changes about as much beside its place as across it.</summary>
    private const double Abruptness = 100;

    /// <summary>Rounding may spoil the nearer, and a second jump the farther.</summary>
    private static readonly double[] Distances = [1e-6, 1e-9];

    public static Cuboid? Find(Subdivision formula, List<Leaf> leaves, double negligible) => leaves
        .Where(leaf => leaf is { Hidden: > 0, Axis: < Cuboid.Time } && !formula.Chart.CanHalve(leaf.Box, leaf.Axis))
        .Where(leaf => leaf.Box[1].Width == 0 || leaf.Box[1 - leaf.Axis].Width > Elongation * leaf.Box[leaf.Axis].Width)
        .Where(leaf => Array.Exists(Distances, distance => Jumps(formula, leaf, distance, negligible * formula.Mean)))
        .Select(leaf => (Cuboid?)Subdivision.Middle(leaf.Box))
        .FirstOrDefault();

    private static bool Jumps(Subdivision formula, Leaf leaf, double distance, double least)
    {
        var middle = Subdivision.Middle(leaf.Box);
        Cuboid Beside(double steps) => middle.With(leaf.Axis, middle[leaf.Axis].Low + (steps * distance));
        bool IsInside(Cuboid point) => formula.Chart.Meets(point) && (leaf.Box[1].Width > 0 || point[0].Low is > 0 and < 1);
        if (!IsInside(Beside(-2)) || !IsInside(Beside(2)))
            return false;
        double before = formula.At(Beside(-1)), after = formula.At(Beside(1));
        double drift = Math.Abs(formula.At(Beside(-2)) - before) + Math.Abs(formula.At(Beside(2)) - after);
        return Math.Abs(after - before) > (Abruptness * drift) + least
            && !formula.HasFixedSwitch(middle.With(leaf.Axis, middle[leaf.Axis].Widened(distance)));
    }
}
