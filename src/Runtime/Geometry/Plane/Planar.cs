using System.Numerics;

namespace FracBem.Geometry.Plane;

/// <summary>Vector algebra on complex numbers.</summary>
internal static class Planar
{
    public const double Epsilon = 2.220446049250313e-16;

    public static double Cross(Complex a, Complex b) => (a.Real * b.Imaginary) - (a.Imaginary * b.Real);

    public static double Dot(Complex a, Complex b) => (a.Real * b.Real) + (a.Imaginary * b.Imaginary);

    /// <summary>Several times faster than <see cref="Complex.Magnitude"/>, whose guard against overflow a frame makes needless.</summary>
    public static double Length(Complex a) => Math.Sqrt(Dot(a, a));

    /// <summary>The unit vector a quarter turn anticlockwise from this one: along a rim's tangent, into the domain.</summary>
    public static Complex LeftNormal(Complex a) => new Complex(-a.Imaginary, a.Real) / Length(a);

    /// <summary>The angle from one direction to another, in [-pi, pi].</summary>
    public static double Turn(Complex from, Complex to) => Math.Atan2(Cross(from, to), Dot(from, to));

    /// <summary>How far along the segment from a to b its nearest point to z lies, in [0, 1].</summary>
    public static double Project(Complex z, Complex a, Complex b)
    {
        double squared = Dot(b - a, b - a);
        return squared == 0 ? 0 : Math.Clamp(Dot(z - a, b - a) / squared, 0, 1);
    }

    public static double DistanceToSegment(Complex z, Complex a, Complex b) => Length(z - a - (Project(z, a, b) * (b - a)));

    public static double DistanceBetweenSegments(Complex a, Complex b, Complex c, Complex d) => SegmentsCross(a, b, c, d)
        ? 0
        : Math.Min(
            Math.Min(DistanceToSegment(a, c, d), DistanceToSegment(b, c, d)),
            Math.Min(DistanceToSegment(c, a, b), DistanceToSegment(d, a, b)));

    /// <summary>Whether each segment has the other's ends strictly on opposite sides.</summary>
    public static bool SegmentsCross(Complex a, Complex b, Complex c, Complex d) =>
        Side(a, b, c) * Side(a, b, d) < 0 && Side(c, d, a) * Side(c, d, b) < 0;

    /// <summary>1 if c is left of the line from a to b, -1 if right, 0 if on it. Exact.</summary>
    public static int Side(Complex a, Complex b, Complex c)
    {
        double left = (a.Real - c.Real) * (b.Imaginary - c.Imaginary), right = (a.Imaginary - c.Imaginary) * (b.Real - c.Real);
        return Math.Abs(left - right) > 2 * Epsilon * (Math.Abs(left) + Math.Abs(right)) ? Math.Sign(left - right) : ExactSide(a, b, c);
    }

    // Sums the determinant's six products without rounding, as parts that do not overlap; the largest part has the sign.
    private static int ExactSide(Complex a, Complex b, Complex c)
    {
        ReadOnlySpan<double> first = [a.Real, -a.Imaginary, b.Real, -b.Imaginary, c.Real, -c.Imaginary];
        ReadOnlySpan<double> second = [b.Imaginary, b.Real, c.Imaginary, c.Real, a.Imaginary, a.Real];
        Span<double> parts = stackalloc double[12];
        for (int n = 0; n < parts.Length; n++)
        {
            double product = first[n / 2] * second[n / 2];
            double carry = n % 2 == 0 ? Math.FusedMultiplyAdd(first[n / 2], second[n / 2], -product) : product;
            for (int i = 0; i < n; i++)
            {
                double sum = carry + parts[i], taken = sum - carry;
                parts[i] = carry - (sum - taken) + (parts[i] - taken);
                carry = sum;
            }

            parts[n] = carry;
        }

        int top = parts.LastIndexOfAnyExcept(0.0);
        return top < 0 ? 0 : Math.Sign(parts[top]);
    }
}
