using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Sampling;

/// <summary>The varying terms as a function of u alone at one point after another, under a <see cref="Softening"/>.</summary>
/// <param name="kernel">The terms as written.</param>
/// <param name="grain">The spacing of the nodes between which they are interpolated.</param>
/// <param name="highestPole">Above this, no point is searched for a <see cref="PoleBelowZero"/>.</param>
internal sealed class SoftenedTerms(VaryingKernel kernel, double grain, double highestPole)
{
    /// <summary>Terms that change this much more than their tangent did have met a steep part. Smooth ones seldom do.</summary>
    private const double Surprise = 1.2;

    /// <summary>Halvings or doublings that span the digits of a double.</summary>
    private const int Digits = 60;

    private readonly double[] _place = new double[2];
    private readonly double[] _partials = new double[6];
    private double _time;
    private double _weight;
    private double? _floor;
    private double _lowEdge = double.NaN;
    private double _highEdge = double.NaN;

    /// <summary>u and its derivatives at the present point, in the order of <see cref="Quantity"/>. That of u is scratch.</summary>
    public double[] State { get; } = new double[6];

    /// <summary>The partial derivatives at the last <see cref="Linearise"/>.</summary>
    public double[] Partials { get; } = new double[6];

    /// <summary>The deepest so far.</summary>
    public Overshoot Overshoot { get; private set; }

    /// <inheritdoc cref="ILinearisation.Roughness"/>
    public double Roughness { get; private set; }

    /// <summary>The weight of the leading time derivative tells which way the terms push u.</summary>
    public void MoveTo(double x, double y, double t, double weight) =>
        (_place[0], _place[1], _time, _weight, _floor) = (x, y, t, weight, null);

    /// <summary>The terms as written, signed so that they are positive where they raise u.</summary>
    public double Push(double u) => _weight * Written(u);

    /// <summary>The value at u of the tangent at an anchor, which is moved as far toward u as its last tangent can be trusted.</summary>
    public double Linearise(double u, ref double anchor)
    {
        double from = anchor, value = Softened(anchor = u, out double defined);
        if (Math.Abs(u - defined) > Overshoot.Depth)
            Overshoot = new Overshoot(Math.Abs(u - defined), defined);
        if (Node(from) == Node(u) || !double.IsFinite(value))
            return value;

        Span<double> atU = stackalloc double[Partials.Length];
        Partials.CopyTo(atU);
        double start = Softened(from, out _), expected = Surprise * Math.Abs(Partials[0] * (u - from));
        if (Opposes(value - start, u - from) && Math.Abs(value - start) > expected && SteepPart(from, u, start, expected) is var steep
            && Node(steep) != Node(u))
        {
            return Softened(anchor = steep, out _) + (Partials[0] * (u - steep));
        }

        atU.CopyTo(Partials);
        return value;
    }

    private static Jet AsJet(Span<double> parts) => new(parts[..1], parts[1..2], parts[2..3], parts[3..4], parts[4..5], parts[5..6]);

    private double Node(double u) => Math.Floor(u / grain) * grain;

    private double Above(double pole) => pole + Math.Min(grain, -pole / 2);

    private bool Opposes(double change, double move) => _weight * change * move < 0;

    /// <summary>The middle of the cell, between two values of u, in which the terms come to differ from a value by an amount.</summary>
    private double SteepPart(double from, double to, double value, double amount)
    {
        var (near, far) = to > from ? (Node(from), Node(to) + grain) : (Node(from) + grain, Node(to));
        for (int i = 0; i < Digits && Math.Abs(far - near) > grain; i++)
        {
            double middle = Node((near + far) / 2);
            (near, far) = Math.Abs(Extended(middle, out _) - value) > amount ? (near, middle) : (middle, far);
        }

        return (near + far) / 2;
    }

    private double Softened(double u, out double defined)
    {
        double node = Node(u), below = Extended(node, out _), above = Extended(node + grain, out _), value = Extended(u, out defined);
        double slope = (above - below) / grain;
        _partials.CopyTo(Partials, 0);

        // At a pole that attracts u the solution ends, and a chord would hold it there as if it went on.
        if (_weight * below == double.NegativeInfinity || _weight * above == double.PositiveInfinity
            || (Opposes(slope, 1) && below * above < 0 && Math.Abs(value) > Math.Max(Math.Abs(below), Math.Abs(above))))
        {
            return double.NaN;
        }

        bool isChord = Opposes(slope, 1) && double.IsFinite(slope) && (value - below) * (value - above) <= 0;
        bool hasTangent = State[0] == u && double.IsFinite(Partials[0]);
        if (isChord || !hasTangent)
            Partials[0] = slope;
        Roughness = Math.Max(Roughness, hasTangent ? Math.Abs((Partials[0] - _partials[0]) / _weight) : double.PositiveInfinity);
        return isChord ? below + (slope * (u - node)) : value;
    }

    private double Extended(double u, out double defined)
    {
        defined = u;
        if (u < Above(highestPole))
            u = Math.Max(u, _floor ??= Above(PoleBelowZero.Near(this, highestPole)));
        double value = Written(u);
        if (!double.IsNaN(value))
            return value;
        defined = u < _lowEdge ? _lowEdge : u > _highEdge ? _highEdge : u;
        return Written(defined) is var atEdge && !double.IsNaN(atEdge) ? atEdge : Written(defined = FindEdge(u));
    }

    /// <summary>The nearest value for which the terms are defined, or the given one if there is none.</summary>
    private double FindEdge(double u)
    {
        for (int i = 0; i < 2 * Digits; i++)
        {
            double inside = Node(u) + Math.ScaleB(i % 2 == 0 ? grain : -grain, i / 2), outside = u;
            if (double.IsNaN(Written(inside)))
                continue;

            // Nodes are tried first, so that an edge at a round value is found exactly.
            for (int j = 0; j < 2 * Digits; j++)
            {
                double middle = (inside + outside) / 2;
                middle = Math.Abs(inside - outside) > grain && Node(middle + (grain / 2)) is var node && node != inside ? node : middle;
                (inside, outside) = double.IsNaN(Written(middle)) ? (inside, middle) : (middle, outside);
            }

            return inside > u ? _lowEdge = inside : _highEdge = inside;
        }

        return u;
    }

    private double Written(double u)
    {
        double value = 0;
        State[0] = u;
        kernel(new Points(_place.AsSpan(0, 1), _place.AsSpan(1, 1)), _time, AsJet(State), new Span<double>(ref value), AsJet(_partials));
        return value;
    }
}
