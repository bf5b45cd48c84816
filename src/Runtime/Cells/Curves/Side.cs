using System.Numerics;
using FracBem.Functions;
using FracBem.Geometry.Plane;

namespace FracBem.Cells.Curves;

/// <summary>
/// A gentle curve over [0, 1]: its chord, plus <c>1 - x^2</c> times a Chebyshev series of the second kind in x = 2s - 1.
/// The rim and the interfaces are both brought to this form, to within rounding.
/// </summary>
internal sealed class Side(Complex start, Complex end, Complex[] series)
{
    /// <summary>Enough for a quarter of an ellipse of 3 to 1. Anything harder is halved.</summary>
    private const int Nodes = 24;

    public Side(Complex start, Complex end)
        : this(start, end, [])
    {
    }

    public Complex Start => start;

    public Complex End => end;

    public bool IsStraight => series.Length == 0;

    /// <summary>That of the chord.</summary>
    public double Length => Planar.Length(end - start);

    /// <summary>A bound on the distance from the chord.</summary>
    public double Sag { get; } = series.Sum(Planar.Length);

    public Box Box => Box.Empty.With(start).With(end).Grown(Sag);

    /// <summary>The nearest side to a curve, and about how far it is from it. Terms far below the accuracy are dropped.</summary>
    public static (Side Side, double Error) Fit(Func<double, Complex> curve, Complex start, Complex end, double accuracy)
    {
        var series = new Complex[Nodes - 1];
        for (int j = 1; j < Nodes; j++)
        {
            double angle = Math.PI * j / Nodes, s = (1 + Math.Cos(angle)) / 2;
            var departure = (curve(s) - start - (s * (end - start))) * (2.0 / Nodes / Math.Sin(angle));
            var (before, sine, twiceCosine) = (0.0, Math.Sin(angle), 2 * Math.Cos(angle));
            for (int k = 0; k < series.Length; k++, (before, sine) = (sine, (twiceCosine * sine) - before))
                series[k] += departure * sine;
        }

        double error = series[^3..].Sum(Planar.Length);
        return (new Side(start, end, series[..(Array.FindLastIndex(series, term => Planar.Length(term) > accuracy / 8) + 1)]), error);
    }

    public Complex Position(double s) => (s <= 0.5 ? start + (s * (end - start)) : end - ((1 - s) * (end - start))) + Departure(s).Value;

    public Complex Tangent(double s) => end - start + Departure(s).Slope;

    /// <summary>The position less that on the chord, and its first two derivatives.</summary>
    public (Complex Value, Complex Slope, Complex Bend) Departure(double s)
    {
        Complex sum = 0, first = 0, second = 0;
        double x = (2 * s) - 1, factor = 4 * s * (1 - s);
        (double Value, double Slope, double Bend) before = (0, 0, 0), term = (1, 0, 0);
        foreach (var coefficient in series)
        {
            (sum, first, second) =
                (sum + (coefficient * term.Value), first + (coefficient * term.Slope), second + (coefficient * term.Bend));
            (before, term) = (term, (
                (2 * x * term.Value) - before.Value,
                (2 * term.Value) + (2 * x * term.Slope) - before.Slope,
                (4 * term.Slope) + (2 * x * term.Bend) - before.Bend));
        }

        return (factor * sum, 2 * ((factor * first) - (2 * x * sum)), 4 * ((factor * second) - (4 * x * first) - (2 * sum)));
    }

    public Side Reversed() => new(end, start, [.. series.Select((term, k) => k % 2 == 0 ? term : -term)]);

    /// <summary>The stretch between two parameters, with its ends moved to points that lie within rounding of them.</summary>
    public Side Part(double from, double to, Complex first, Complex last)
    {
        if (IsStraight || (from == 0 && to == 1))
            return new Side(first, last, series);
        Complex low = Departure(from).Value, high = Departure(to).Value;
        var (bulge, _) = Fit(s => Departure(from + (s * (to - from))).Value, low, high, 64 * Planar.Epsilon * Sag);
        return bulge.Part(0, 1, first, last);
    }

    /// <summary>
    /// The parameter that is level with a point along the chord, and how far the point lies to the left of the curve there.
    /// Beyond its ends the curve goes straight on.
    /// </summary>
    public (double Parameter, double Offset) Beside(Complex z)
    {
        var along = (end - start) / Length;
        double s = Planar.Dot(z - start, along) / Length;
        if (s is <= 0 or >= 1 || IsStraight)
        {
            var (tip, tangent) = s < 0.5 ? (start, Tangent(0)) : (end, Tangent(1));
            return (s, Planar.Cross(tangent, z - tip) / Planar.Dot(tangent, along));
        }

        for (int step = 0; step < 20; step++)
        {
            double change = Planar.Dot(z - Position(s), along) / Planar.Dot(Tangent(s), along);
            s = Math.Clamp(s + change, 0, 1);
            if (Math.Abs(change) < 1e-9)
                break;
        }

        return (s, Planar.Cross(Tangent(s), z - Position(s)) / Planar.Dot(Tangent(s), along));
    }

    /// <summary>The parameter of the point nearest to one that is close by.</summary>
    public double Foot(Complex z)
    {
        double Approach(double s) => Planar.Dot(z - Position(s), Tangent(s));
        return IsStraight ? Planar.Project(z, start, end) : Approach(0) <= 0 ? 0 : Approach(1) >= 0 ? 1 : Roots.Between(Approach, 0, 1);
    }
}
