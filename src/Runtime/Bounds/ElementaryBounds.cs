using FracBem.CompilerServices;
using FracBem.Functions;

namespace FracBem.Bounds;

/// <summary>The range, slope and growth of each elementary function, given the bound of its argument.</summary>
internal static class ElementaryBounds
{
    public static double Value(Operation function, double z) => function switch
    {
        Operation.Abs => Math.Abs(z),
        Operation.Exp => Math.Exp(z),
        Operation.Log => Math.Log(z),
        Operation.Sin => Math.Sin(z),
        Operation.Cos => Math.Cos(z),
        Operation.Sinh => Math.Sinh(z),
        Operation.Cosh => Math.Cosh(z),
        Operation.Tanh => Math.Tanh(z),
        Operation.Atan => Math.Atan(z),
        Operation.Asin => Math.Asin(z),
        Operation.Erf => Special.Erf(z),
        _ => Special.Erfc(z),
    };

    public static Bound Of(Operation function, in Bound argument)
    {
        var z = argument.Range;
        double centre = Value(function, argument.Centre), r = argument.Growth, rise = Rise(r);
        Mapping mapping = function switch
        {
            Operation.Exp when z.Map(Math.Exp) is var range =>
                new(centre, range, range, r < 1 ? range.High * rise : Math.Exp(z.High + r) - range.High) { RelativeGrowth = rise },
            Operation.Log when z.Clamped(0, double.PositiveInfinity) is var positive =>
                new(centre, positive.Map(Math.Log), positive.Power(-1), ToPole(argument.RelativeGrowth)) { IsPartial = z.Low < 0 },
            Operation.Sin => Oscillation(centre, Wave(z, Math.Sin, Math.PI / 2), Wave(z, Math.Cos, 0), r),
            Operation.Cos => Oscillation(centre, Wave(z, Math.Cos, 0), -Wave(z, Math.Sin, Math.PI / 2), r),
            Operation.Sinh => new(centre, z.Map(Math.Sinh), z.MapEven(Math.Cosh), Math.Cosh(z.Magnitude) * rise),
            Operation.Cosh => new(centre, z.MapEven(Math.Cosh), z.Map(Math.Sinh), Math.Cosh(z.Magnitude) * rise) { RelativeGrowth = rise },
            Operation.Tanh => new(centre, z.Map(Math.Tanh), z.MapEven(Math.Cosh).Power(-2), TanhGrowth(z.Mignitude, r)),
            Operation.Atan => new(centre, z.Map(Math.Atan), (z.Power(2) + 1).Power(-1), ToPole(r / double.Hypot(1, z.Mignitude))),
            Operation.Asin when z.Clamped(-1, 1) is var inside && (-inside.Power(2) + 1).Power(-0.5) is var slope =>
                new(centre, inside.Map(Math.Asin), slope, Math.Min(2 * r * slope.High, Math.PI * Math.Sqrt(r))) { IsPartial = inside != z },
            Operation.Erf => new(centre, z.Map(Special.Erf), Bell(z), ErfGrowth(z.Mignitude, r)),
            _ => new(centre, z.Map(Special.Erfc), -Bell(z), ErfGrowth(z.Mignitude, r)),
        };
        bool isExponential = function is Operation.Exp or Operation.Sin or Operation.Cos or Operation.Sinh or Operation.Cosh;
        return argument.Through(mapping with { IsMajorant = isExponential });
    }

    /// <summary>
    /// A root is not analytic at 0, but it has no scale of its own there. Along a curve it hides nothing, and gets the growth that its
    /// modulus has. At a point, as on the tip of a cone, it counts as hidden, so that boxes grade toward it.
    /// </summary>
    public static Bound Power(in Bound argument, double p, bool hasSwitch)
    {
        var range = argument.Range.Power(p);
        double r = argument.Growth, relative = argument.RelativeGrowth, size = argument.Range.Magnitude;
        double ratio = p >= 1 ? Rise(p * LogOnePlus(relative)) : Rise(Math.Abs(p) * ToPole(relative));
        bool mayBeTip = !double.IsInteger(p) && !hasSwitch && !argument.IsNearlyLinear && argument.Range.Mignitude < r;
        double growth = p switch
        {
            _ when p < 0 || mayBeTip => double.PositiveInfinity,
            < 1 => Math.Pow(r, p),
            _ => r < size ? range.Magnitude * Rise(p * LogOnePlus(r / size)) : Math.Pow(size + r, p),
        };
        double byRatio = double.IsFinite(ratio) && (p < 1 || !mayBeTip) ? Interval.Product(range.Magnitude, ratio) : growth;
        bool isMajorant = p >= 1 && double.IsInteger(p) && growth <= (1 + 1e-9) * byRatio;
        growth = isMajorant ? growth : Math.Min(growth, byRatio);

        // Across a pole the function leaps against its slope.
        var slope = p < 0 && argument.Range.Mignitude == 0
            ? Interval.Everything
            : p * (p == 2 ? argument.Range : argument.Range.Power(p - 1));
        bool isPartial = argument.Range.Low < 0 && !double.IsInteger(p);
        var mapping = new Mapping(Math.Pow(argument.Centre, p), range, slope, growth);
        var power = argument.Through(mapping with { RelativeGrowth = ratio, IsMajorant = isMajorant, IsPartial = isPartial });
        return p is > 0 and < 1 && !mayBeTip ? power with { Hidden = Math.Min(power.Hidden, Math.Pow(argument.Hidden, p)) } : power;
    }

    /// <summary>The angle on either side of its cut, which the caller treats as a switch.</summary>
    public static Bound Angle(in Bound y, in Bound x)
    {
        double distance = double.Hypot(x.Range.Mignitude, y.Range.Mignitude);
        bool isCut = distance == 0 || (x.Range.Low < 0 && y.MayChangeSign);
        Interval Corners(double ordinate, Interval abscissa) => abscissa.Map(value => Math.Atan2(ordinate + 0.0, value));
        var angle = new Bound
        {
            Range = isCut ? new(-Math.PI, Math.PI) : Corners(y.Range.Low, x.Range).Hull(Corners(y.Range.High, x.Range)),
            Centre = isCut ? double.NaN : Math.Atan2(y.Centre + 0.0, x.Centre),
            Remainder = double.PositiveInfinity,
            Reach = Math.Max(x.Reach, y.Reach),
            RelativeGrowth = double.PositiveInfinity,
            IsPartial = x.IsPartial || y.IsPartial,
        };
        var inverse = (x.Range.Power(2) + y.Range.Power(2)).Power(-1);
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            angle.Slopes[axis] = inverse * ((x.Range * y.Slopes[axis]) + -(y.Range * x.Slopes[axis]));
        double growth = ToPole(Interval.Product(x.Growth + y.Growth, 1 / distance));
        var cause = x.Range.Width > y.Range.Width ? x : y;
        if (!double.IsFinite(growth))
            return angle.Hiding(angle.Range.Width, cause);
        (angle.Growth, angle.Amplification) = (growth, Math.Min(growth, 1));
        return angle.Hiding(Interval.Product(x.Hidden + y.Hidden, 1 / distance), x.Hidden > y.Hidden ? x : y);
    }

    /// <summary>exp(r) - 1, without cancellation.</summary>
    public static double Rise(double r) => r < 1e-5 ? r * (1 + r) : Math.Exp(r) - 1;

    /// <summary>How far a logarithm moves when its argument goes this share of the way to 0.</summary>
    private static double ToPole(double share) => share < 1 ? -LogOnePlus(-share) : double.PositiveInfinity;

    private static double LogOnePlus(double x) => Math.Abs(x) < 1e-5 ? x : Math.Log(1 + x);

    // On a crest the growth is of second order, which matters under a high power.
    private static Mapping Oscillation(double centre, Interval range, Interval slope, double r) => new(
        centre, range, slope, r < 1 ? (slope.Magnitude * Math.Sinh(r)) + (2 * range.Magnitude * Math.Pow(Math.Sinh(r / 2), 2)) : Rise(r));

    private static Interval Wave(Interval z, Func<double, double> wave, double crest)
    {
        if (!(z.Width < Math.Tau) || !double.IsFinite(z.Low))
            return new(-1, 1);
        bool Reaches(double phase) => Math.Floor((z.High - phase) / Math.Tau) >= Math.Ceiling((z.Low - phase) / Math.Tau);
        var ends = z.Map(wave);
        return new(Reaches(crest + Math.PI) ? -1 : ends.Low, Reaches(crest) ? 1 : ends.High);
    }

    private static Interval Bell(Interval z) => z.MapEven(x => 2 / Math.Sqrt(Math.PI) * Math.Exp(-x * x));

    // The nearest poles are at plus and minus i pi / 2.
    private static double TanhGrowth(double least, double r) =>
        Rise(ToPole(r / double.Hypot(Math.PI / 2, least))) * Math.Min(2, 8 * Math.Exp(2 * (r - least)));

    private static double ErfGrowth(double least, double r) =>
        2 / Math.Sqrt(Math.PI) * r * Math.Exp((r * r) - Math.Pow(Math.Max(0, least - r), 2));
}
