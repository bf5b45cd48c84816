using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Meshing;

/// <summary>
/// A triangle whose sides on the rim are bent onto the exact curve. With barycentric coordinates p and q for a side's ends, the side adds
/// <c>p q bulge(f)</c> to the straight map, where f = (1 + q - p) / 2 and <c>f (1 - f) bulge(f)</c> is the curve's offset from its chord.
/// The map is as smooth as the curve on the whole closed triangle (Szabo and Babuska's blending).
/// </summary>
/// <param name="a">The vertex at (0, 0).</param>
/// <param name="b">The vertex at (1, 0).</param>
/// <param name="c">The vertex at (0, 1).</param>
/// <param name="sides">The rim along AB, BC and CA; null for a side in the interior.</param>
internal sealed class CurvedTriangle(Complex a, Complex b, Complex c, Chord?[] sides)
{
    private const double Reach = 1e-9;

    public Complex A => a;

    public Complex B => b;

    public Complex C => c;

    /// <summary>The rim along AB, BC and CA; null for a side in the interior.</summary>
    public IReadOnlyList<Chord?> Sides => sides;

    public bool IsStraight { get; } = !Array.Exists(sides, side => side?.Edge.IsStraight == false);

    /// <summary>The image of a point with r, s &gt;= 0 and r + s &lt;= 1, and the ratio of areas there.</summary>
    public (Complex Position, double Jacobian) Map(double r, double s)
    {
        var (position, alongR, alongS) = Derivatives(r, s);
        return (position, Planar.Cross(alongR, alongS));
    }

    /// <summary>The map and its derivatives with respect to r and s.</summary>
    public (Complex Position, Complex AlongR, Complex AlongS) Derivatives(double r, double s)
    {
        ReadOnlySpan<double> weights = [Math.Max(0, 1 - r - s), r, s];
        var position = r > 0.5 ? b + (weights[0] * (a - b)) + (s * (c - b))
            : s > 0.5 ? c + (weights[0] * (a - c)) + (r * (b - c))
            : a + (r * (b - a)) + (s * (c - a));
        Span<Complex> slopes = [0, b - a, c - a];
        for (int i = 0; i < 3 && !IsStraight; i++)
        {
            if (sides[i] is not { Edge.IsStraight: false } side)
                continue;
            double p = weights[i], q = weights[(i + 1) % 3], half = weights[(i + 2) % 3] / 2, before = q + half, after = p + half;
            var (bulge, offsetSlope) = Bulge(side, before, after);

            // p q bulge'(f), written so that nothing is divided by a small number twice.
            var twist = p * q == 0 ? 0 : p * q / (before * after) * (offsetSlope - ((after - before) * bulge));
            position += p * q * bulge;
            slopes[i] += (q * bulge) - (twist / 2);
            slopes[(i + 1) % 3] += (p * bulge) + (twist / 2);
        }

        return (position, slopes[1] - slopes[0], slopes[2] - slopes[0]);
    }

    /// <summary>Whether a point is in the triangle or within 1e-9 of it, and if so where.</summary>
    public bool TryInvert(Complex z, out double r, out double s)
    {
        (r, s) = Clamp(Solve(b - a, c - a, z - a), b - a, c - a);
        double miss = Planar.Length(a + (r * (b - a)) + (s * (c - a)) - z);
        if (IsStraight || miss > Reach + sides.Sum(side => side?.Sag ?? 0))
            return miss <= Reach;
        if (Descend(z, ref r, ref s) <= Reach)
            return true;

        // Beside a concave side, or where the Jacobian vanishes at a cusp, the first guess can lead into a corner.
        (r, s) = (1.0 / 3, 1.0 / 3);
        return Descend(z, ref r, ref s) <= Reach;
    }

    private static (Complex Bulge, Complex OffsetSlope) Bulge(in Chord side, double before, double after)
    {
        double range = side.To - side.From, near = Math.Min(before, after);
        var (end, step) = before <= after ? (side.From, near * range) : (side.To, -near * range);
        Complex chord = side.End - side.Start, slope = (range * side.Edge.Tangent(end + step)) - chord;
        if (near > 1e-3)
        {
            var straight = before <= after ? side.Start + (before * chord) : side.End - (after * chord);
            return ((side.Edge.Position(end + step) - straight) / (before * after), slope);
        }

        // Close to an end the offset would be lost to cancellation, so it comes from the mean tangent.
        var rule = GaussRule.Legendre(3);
        Complex mean = -chord;
        for (int i = 0; i < rule.Nodes.Length; i++)
            mean += rule.Weights[i] / 2 * range * side.Edge.Tangent(end + (step * (1 + rule.Nodes[i]) / 2));
        return (before <= after ? mean / after : -mean / before, slope);
    }

    private static Complex Solve(Complex alongR, Complex alongS, Complex offset) =>
        new Complex(Planar.Cross(offset, alongS), Planar.Cross(alongR, offset)) / Planar.Cross(alongR, alongS);

    // The nearest point of the reference triangle, with distances measured in the plane.
    private static (double R, double S) Clamp(Complex target, Complex alongR, Complex alongS)
    {
        var (r, s) = (target.Real, target.Imaginary);
        if (r >= 0 && s >= 0 && r + s <= 1)
            return (r, s);
        var z = (r * alongR) + (s * alongS);
        double toAB = Planar.DistanceToSegment(z, 0, alongR), toAC = Planar.DistanceToSegment(z, 0, alongS);
        if (Planar.DistanceToSegment(z, alongR, alongS) < Math.Min(toAB, toAC))
            return (1 - Planar.Project(z, alongR, alongS), Planar.Project(z, alongR, alongS));
        return toAB <= toAC ? (Planar.Project(z, 0, alongR), 0) : (0, Planar.Project(z, 0, alongS));
    }

    // Newton's method, kept inside the triangle and damped. Returns the distance that is left.
    private double Descend(Complex z, ref double r, ref double s)
    {
        var here = Derivatives(r, s);
        double miss = Planar.Length(here.Position - z);
        for (int step = 0; step < 60 && miss > Planar.Epsilon; step++)
        {
            var target = new Complex(r, s) + Solve(here.AlongR, here.AlongS, z - here.Position);
            if (!Complex.IsFinite(target))
                break;
            var (toR, toS) = Clamp(target, here.AlongR, here.AlongS);
            var there = Derivatives(toR, toS);
            for (int cut = 0; cut < 4 && !(Planar.Length(there.Position - z) < miss); cut++)
            {
                (toR, toS) = ((r + toR) / 2, (s + toS) / 2);
                there = Derivatives(toR, toS);
            }

            if (!(Planar.Length(there.Position - z) < 0.999 * miss))
                break;
            (r, s, here, miss) = (toR, toS, there, Planar.Length(there.Position - z));
        }

        return miss;
    }
}
