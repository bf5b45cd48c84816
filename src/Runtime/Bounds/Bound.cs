using static FracBem.Bounds.Interval;

namespace FracBem.Bounds;

/// <summary>What a function of one number does to a bound: its range and slope there, and how far it can move off the real axis.</summary>
internal readonly record struct Mapping(double Centre, Interval Range, Interval Slope, double Growth)
{
    /// <summary>As <see cref="Bound.RelativeGrowth"/>, where more is known than the growth and the range tell.</summary>
    public double RelativeGrowth { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the growth is a power series in the argument's, whose first coefficient is at least the slope.</summary>
    public bool IsMajorant { get; init; }

    public bool IsPartial { get; init; }
}

/// <summary>
/// What is known of a formula on a box: its range, and the most that samples on the box could miss of it.
/// </summary>
/// <remarks>
/// A function that stays moderate a little way off the real axes is close to a polynomial of modest degree (Bernstein), so samples
/// show all of it. Each operation therefore bounds the growth of its result in such a complex neighbourhood of the box. Where that is
/// large beside the result itself, as for exp of an argument that spans many units or at a nearby pole, the result counts as hidden.
/// </remarks>
internal struct Bound
{
    /// <summary>The neighbourhood reaches this share of the box's half-widths off the real axes.</summary>
    public const double UsualReach = 0.5;

    /// <summary>The most growth, relative to size, that samples follow. A Gaussian of width w passes on half-widths up to 2 w.</summary>
    private const double LargestAmplification = 30;

    /// <summary>What Bernstein's bound leaves of the growth at degree 40, for that reach.</summary>
    private const double Truncation = 4e-9;

    public Interval Range;

    /// <summary>The value in the middle of the box; NaN if the formula may jump on it.</summary>
    public double Centre;

    /// <summary>The partial derivatives, away from any jumps, each times the box's half-width.</summary>
    public Cuboid Slopes;

    /// <summary>The most that the formula's smooth part changes between a point of the box and one of its complex neighbours.</summary>
    public double Growth;

    /// <summary>The most of that change that its slopes leave out. On a crest they cancel, and this is all that is left.</summary>
    public double Remainder;

    /// <summary>How far off the neighbours are, as a share of the box's half-widths.</summary>
    public double Reach;

    /// <summary>The change over the value at that point.</summary>
    public double RelativeGrowth;

    /// <summary>The growth over the size that the formula would have if nothing in it cancelled.</summary>
    public double Amplification;

    /// <summary>The most that samples could miss.</summary>
    public double Hidden;

    /// <summary>The axis to halve to reduce <see cref="Hidden"/>.</summary>
    public int Axis;

    /// <summary>Whether it may not be a number on part of the box. The range covers the rest.</summary>
    public bool IsPartial;

    /// <summary>Whether the formula only rises or only falls along some axis, so that its zeros form one simple sheet.</summary>
    public readonly bool IsMonotone
    {
        get
        {
            foreach (var slope in Slopes)
            {
                if (slope.Mignitude > 0)
                    return true;
            }

            return false;
        }
    }

    /// <summary>Whether its steepest slope varies little, so that a zero nearby is a simple one.</summary>
    public readonly bool IsNearlyLinear => Slopes[SteepestAxis] is var slope && slope.Magnitude < 1.5 * slope.Mignitude;

    /// <summary>Whether it is constant but for jumps.</summary>
    public readonly bool IsFlat => Slopes[SteepestAxis].Magnitude == 0;

    /// <summary>Whether samples show where it changes sign.</summary>
    public readonly bool IsResolved => Hidden <= 1e-6 * Range.Width && double.IsFinite(Hidden);

    public readonly bool MayChangeSign => Range.Low < 0 && Range.High >= 0;

    public readonly int SteepestAxis
    {
        get
        {
            int steepest = 0;
            for (int axis = 1; axis < Cuboid.Axes; axis++)
                steepest = Slopes[axis].Magnitude > Slopes[steepest].Magnitude ? axis : steepest;
            return steepest;
        }
    }

    /// <summary>The axis to halve when a function of this is not resolved.</summary>
    public readonly int BlamedAxis => Hidden > 0 && Hidden >= 0.1 * Range.Width ? Axis : SteepestAxis;

    public static Bound Constant(double value) =>
        double.IsNaN(value) ? new() { IsPartial = true } : new() { Range = value, Centre = value };

    /// <summary>A quantity that is close to linear on the box.</summary>
    public static Bound Linear(double centre, Cuboid slopes, double reach)
    {
        var bound = new Bound { Range = Everything, Centre = centre, Slopes = slopes, RelativeGrowth = double.PositiveInfinity };
        foreach (var slope in slopes)
            bound.Growth += reach * slope.Magnitude;
        (bound.Amplification, bound.Reach) = (reach, reach);
        return bound.Tightened();
    }

    public static Bound Sum(in Bound a, in Bound b)
    {
        bool isOneSigned = (a.Range.Low >= 0 && b.Range.Low >= 0) || (a.Range.High <= 0 && b.Range.High <= 0);
        var sum = new Bound
        {
            Range = a.Range + b.Range,
            Centre = a.Centre + b.Centre,
            IsPartial = a.IsPartial || b.IsPartial,
            Growth = a.Growth + b.Growth,
            Remainder = a.Remainder + b.Remainder,
            Reach = Math.Max(a.Reach, b.Reach),
            RelativeGrowth = isOneSigned ? Math.Max(a.RelativeGrowth, b.RelativeGrowth) : double.PositiveInfinity,
            Amplification = Math.Max(a.Amplification, b.Amplification),
            Hidden = a.Hidden + b.Hidden,
            Axis = a.Hidden > b.Hidden ? a.Axis : b.Axis,
        };
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            sum.Slopes[axis] = a.Slopes[axis] + b.Slopes[axis];
        return sum.Tightened();
    }

    public static Bound Times(in Bound a, in Bound b)
    {
        double sizeA = a.Range.Magnitude, sizeB = b.Range.Magnitude, fromA = Product(a.Hidden, sizeB), fromB = Product(b.Hidden, sizeA);
        var product = new Bound
        {
            Range = a.Range * b.Range,
            Centre = a.Centre * b.Centre,
            IsPartial = a.IsPartial || b.IsPartial,
            Growth = Product(a.Growth, sizeB + b.Growth) + Product(b.Growth, sizeA),
            Remainder = Product(a.Remainder, sizeB) + Product(b.Remainder, sizeA) + Product(a.Growth, b.Growth),
            Reach = Math.Max(a.Reach, b.Reach),
            RelativeGrowth = Compounded(a.RelativeGrowth, b.RelativeGrowth),
            Amplification = Compounded(a.Amplification, b.Amplification),
            Hidden = fromA + fromB,
            Axis = fromA > fromB ? a.Axis : b.Axis,
        };
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            product.Slopes[axis] = (b.Range * a.Slopes[axis]) + (a.Range * b.Slopes[axis]);
        return product.Tightened().Judged(a.Amplification > b.Amplification ? a : b);
    }

    /// <summary>Whichever of two formulas holds at each point, on a box that the border between them crosses.</summary>
    public static Bound Either(in Bound a, in Bound b)
    {
        var either = new Bound
        {
            Range = a.Range.Hull(b.Range),
            Centre = double.NaN,
            IsPartial = a.IsPartial || b.IsPartial,
            Growth = Math.Max(a.Growth, b.Growth),
            Remainder = Math.Max(a.Remainder, b.Remainder),
            Reach = Math.Max(a.Reach, b.Reach),
            RelativeGrowth = Math.Max(a.RelativeGrowth, b.RelativeGrowth),
            Amplification = Math.Max(a.Amplification, b.Amplification),
            Hidden = Math.Max(a.Hidden, b.Hidden),
            Axis = a.Hidden > b.Hidden ? a.Axis : b.Axis,
        };
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            either.Slopes[axis] = a.Slopes[axis].Hull(b.Slopes[axis]);
        return either;
    }

    public readonly Bound Through(in Mapping function)
    {
        // Near a zero of the function its size is no measure, and its slope times the argument's size takes over.
        double steepness = function.Slope.Magnitude;
        double linear = double.IsFinite(steepness) ? steepness * Growth / Math.Max(Amplification, 1) : 0;
        double growth = Growth == 0 ? 0 : function.Growth;
        var result = new Bound
        {
            Range = function.Range,
            Centre = function.Centre,
            IsPartial = IsPartial || function.IsPartial,
            Growth = double.IsNaN(growth) ? double.PositiveInfinity : growth,
            Remainder = function.IsMajorant && double.IsFinite(growth + steepness)
                ? Math.Max(0, growth - (steepness * Growth)) + Product(steepness, Remainder)
                : double.PositiveInfinity,
            Reach = Reach,
            RelativeGrowth = function.RelativeGrowth,
            Amplification = growth == 0 ? 0 : growth / Math.Max(function.Range.Magnitude, linear),
            Hidden = Product(steepness, Hidden),
            Axis = Axis,
        };
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            result.Slopes[axis] = function.Slope * Slopes[axis];
        return result.Tightened().Judged(this);
    }

    /// <summary>The same with more hidden, for which a formula that it depends on is to blame.</summary>
    public readonly Bound Hiding(double amount, in Bound cause) =>
        this with { Hidden = Math.Min(Hidden + amount, Range.Width), Axis = amount > Hidden ? cause.BlamedAxis : Axis };

    private static double Compounded(double a, double b) => a + b + Product(a, b);

    // The mean value form is far tighter than plain intervals on a small box.
    private Bound Tightened()
    {
        double spread = 0;
        foreach (var slope in Slopes)
            spread += slope.Magnitude;
        if (double.IsFinite(Centre + spread))
            Range = Range.Clamped(Centre - spread, Centre + spread).Hull(Centre);
        Growth = double.MinNumber(Growth, (Reach * spread) + Remainder);
        Remainder = double.MinNumber(Remainder, Growth + (Reach * spread));
        double relative = Growth == 0 ? 0 : Growth / Range.Mignitude, overSize = Growth == 0 ? 0 : Growth / Range.Magnitude;
        RelativeGrowth = relative < RelativeGrowth ? relative : RelativeGrowth;
        Amplification = overSize < Amplification ? overSize : Amplification;
        Hidden = Math.Min(Hidden, Range.Width);
        return this;
    }

    private readonly Bound Judged(in Bound cause)
    {
        if (Amplification <= LargestAmplification && double.IsFinite(Growth))
            return this;

        // What is given up as hidden no longer counts as growth.
        double kept = Truncation * Growth < Range.Width ? LargestAmplification : 0;
        return Hiding(Truncation * Growth, cause) with
        {
            Growth = Product(kept, Range.Magnitude),
            Remainder = double.PositiveInfinity,
            RelativeGrowth = kept == 0 ? 0 : RelativeGrowth,
            Amplification = kept,
        };
    }
}
