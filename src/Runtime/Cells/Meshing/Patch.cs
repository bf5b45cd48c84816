using System.Numerics;
using FracBem.Cells.Curves;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Meshing;

/// <summary>A point of a patch, and the derivatives of the patch's map there.</summary>
internal readonly record struct MappedPoint(Complex Place, Complex AlongXi, Complex AlongEta)
{
    public double Jacobian => Planar.Cross(AlongXi, AlongEta);
}

/// <summary>
/// The unit square of (xi, eta), mapped onto four curves by blending them. A triangle is a patch whose bottom is one point, its apex,
/// so that halving it along eta grades toward that vertex.
/// </summary>
/// <param name="Vertices">Those at (0, 0), (1, 0), (1, 1) and (0, 1).</param>
/// <param name="Sides">Bottom, top, left and right, each in the direction in which xi or eta rises.</param>
/// <param name="Walls">The wall on each side, if any.</param>
internal sealed record Patch(int[] Vertices, Side[] Sides, Wall?[] Walls)
{
    public const int Bottom = 0, Top = 1, Left = 2, Right = 3;

    private const double CuspAngle = 0.05;

    /// <summary>The places in <see cref="Vertices"/> of the two ends of each side.</summary>
    public static readonly (int From, int To)[] Ends = [(0, 1), (3, 2), (0, 3), (1, 2)];

    public bool IsTriangle => Vertices[0] == Vertices[1];

    public bool IsStraight => Array.TrueForAll(Sides, side => side.IsStraight);

    /// <summary>Whether it fills the tip between two gentle walls that leave its apex in nearly one direction.</summary>
    public bool IsCusp => IsWedge && Math.Abs(Planar.Turn(Sides[Left].Tangent(0), Sides[Right].Tangent(0))) < CuspAngle
        && Array.TrueForAll(Sides, side => side.Sag <= CuspAngle * side.Length);

    private bool IsWedge => IsTriangle && Walls[Left] is not null && Walls[Right] is not null;

    public Box Box => Sides.Aggregate(Box.Empty, (box, side) => box.With(side.Box));

    public MappedPoint At(double xi, double eta) => Blend(xi, eta, Across(0, xi), Across(1, eta));

    /// <summary>The departures from their chords of the two sides along an axis.</summary>
    public Departures Across(int axis, double s)
    {
        var (low, high) = (Sides[2 * axis].Departure(s), Sides[(2 * axis) + 1].Departure(s));
        return new Departures(low.Value, high.Value, low.Slope, high.Slope);
    }

    public MappedPoint Blend(double xi, double eta, in Departures alongXi, in Departures alongEta)
    {
        Complex origin = Sides[Bottom].Start, bottom = Sides[Bottom].End - origin, top = Sides[Top].End - Sides[Top].Start;
        Complex left = Sides[Left].End - origin, right = Sides[Right].End - Sides[Right].Start, rising = Mix(left, right, xi);
        return new MappedPoint(
            origin + ((xi * bottom) + (eta * rising) + Mix(alongXi.Low, alongXi.High, eta) + Mix(alongEta.Low, alongEta.High, xi)),
            Mix(bottom + alongXi.LowSlope, top + alongXi.HighSlope, eta) + (alongEta.High - alongEta.Low),
            rising + Mix(alongEta.LowSlope, alongEta.HighSlope, xi) + (alongXi.High - alongXi.Low));
    }

    public (Complex XiXi, Complex XiEta, Complex EtaEta) SecondDerivatives(double xi, double eta)
    {
        var (bottom, top, left, right) =
            (Sides[Bottom].Departure(xi), Sides[Top].Departure(xi), Sides[Left].Departure(eta), Sides[Right].Departure(eta));
        var twist = Sides[Top].End - Sides[Top].Start - (Sides[Bottom].End - Sides[Bottom].Start);
        return (Mix(bottom.Bend, top.Bend, eta), twist + top.Slope - bottom.Slope + right.Slope - left.Slope,
            Mix(left.Bend, right.Bend, xi));
    }

    /// <summary>The coordinates of a point, or of one on the patch's edge if it lies outside, and the distance between the two.</summary>
    public (double Xi, double Eta, double Miss) Invert(Complex z)
    {
        // Short of the apex, where xi has no meaning.
        double lowest = IsTriangle ? 1e-15 : 0, xi = 0.5, eta = 0.5;
        for (int step = 0; step < 60; step++)
        {
            var here = At(xi, eta);
            var miss = z - here.Place;
            double nextXi = Math.Clamp(xi + (Planar.Cross(miss, here.AlongEta) / here.Jacobian), 0, 1);
            double nextEta =
                Math.Clamp(eta + (Planar.Cross(here.AlongXi, miss) / here.Jacobian), Math.Max(lowest, IsTriangle ? eta / 4 : 0), 1);
            if (!double.IsFinite(nextXi + nextEta))
                break;
            double moved = (Math.Abs(nextXi - xi) * Planar.Length(here.AlongXi)) + (Math.Abs(nextEta - eta) * Planar.Length(here.AlongEta));
            (xi, eta) = (nextXi, nextEta);
            if (moved <= 2 * Planar.Epsilon)
                break;
        }

        return (xi, eta, Planar.Length(z - At(xi, eta).Place));
    }

    /// <summary>The least sine of the angle between the coordinate lines; 0 if curved sides fold the patch or pinch it.</summary>
    public double Squareness()
    {
        // Curved sides may leave this part of the width that straight ones would.
        const double LeastWidth = 0.25;
        bool isWedge = IsWedge;
        int last = IsStraight ? 1 : 6;
        Span<Departures> across = stackalloc Departures[last + 1];
        for (int i = 0; i <= last; i++)
            across[i] = Across(0, (double)i / last);
        double least = 1;
        for (int j = 0; j <= last; j++)
        {
            double eta = Math.Max((double)j / last, IsTriangle ? 1e-3 : 0);
            var rising = Across(1, eta);
            for (int i = 0; i <= last; i++)
            {
                double xi = (double)i / last;
                var point = Blend(xi, eta, across[i], rising);
                if (!(point.Jacobian > (isWedge ? 0 : LeastWidth * Math.Max(0, Blend(xi, eta, default, default).Jacobian))))
                    return 0;
                least = Math.Min(least, point.Jacobian / (Planar.Length(point.AlongXi) * Planar.Length(point.AlongEta)));
            }
        }

        return least;
    }

    private static Complex Mix(Complex low, Complex high, double s) => ((1 - s) * low) + (s * high);
}

/// <summary>How far two opposite sides of a patch lie from their chords, and the derivatives of that.</summary>
internal readonly record struct Departures(Complex Low, Complex High, Complex LowSlope, Complex HighSlope);
