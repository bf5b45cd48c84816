using FracBem.CompilerServices;
using FracBem.Functions;

namespace FracBem.Bounds;

/// <summary>
/// Bounds the functions that have no cheap formula for their range. Each declares the scale on which it varies, and is sampled more
/// closely than that, with a margin for what lies between the samples.
/// </summary>
internal static class SpecialBounds
{
    private const int Intervals = 8;

    /// <summary>The scale on which each function varies with its orders.</summary>
    private const double OrderScale = 0.2;

    public static double Value(Term term, double z, double a, double b) => term.Operation switch
    {
        Operation.Gamma => Special.Gamma(z),
        Operation.Polygamma => Special.Polygamma((int)term.Number, z),
        Operation.BesselJ => Special.BesselJ(a, z),
        _ => Special.MittagLefflerDerivative((int)term.Number, a, b, z),
    };

    /// <summary>The bounds of orders that the function does not have are ignored.</summary>
    public static Bound Of(Term term, in Bound argument, in Bound a, in Bound b)
    {
        var z = argument.Range;
        double scale = Math.Min(Scale(term, z, a.Range.Low), Scale(term, z, a.Range.High));
        var (range, slope) = Sample(term, z, a.Range.Middle, b.Range.Middle, scale);
        double orderSpan = (a.Range.Width + b.Range.Width) / OrderScale;
        for (int corner = 0; corner < 4 && orderSpan > 0; corner++)
            range = range.Hull(Sample(term, z, a.Range.At(corner % 2), b.Range.At(corner / 2), scale).Range);
        double size = range.Magnitude, growth = size * ElementaryBounds.Rise(argument.Growth / scale);
        if (orderSpan == 0)
            return argument.Through(new(Value(term, argument.Centre, a.Centre, b.Centre), range, slope, growth));

        var orders = Bound.Either(a, b);
        var bound =
            argument.Through(new(double.NaN, range.Widened(size * Math.Min(1, orderSpan * orderSpan)), Interval.Everything, growth));
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            bound.Slopes[axis] = bound.Slopes[axis] + (Interval.Everything * orders.Slopes[axis]);
        return bound.Hiding(size * (orders.Growth > OrderScale ? 1 : orders.Hidden / OrderScale), orders);
    }

    /// <summary>A Caputo derivative from samples of its own values, with the roughness of the function that it differentiates.</summary>
    public static Bound Caputo(Term term, in Bound function, ReadOnlySpan<Bound> variables)
    {
        const int Steps = 4;
        Interval x = variables[0].Range, y = variables[1].Range, t = variables[4].Range, range = 0;
        int corners = term.Has(Variables.Space) ? 4 : 1;
        for (int k = 0; k < corners * (Steps + 1); k++)
        {
            var (step, corner) = Math.DivRem(k, corners);
            double value =
                term.Kernel!(x.At(corner % 2), y.At(corner / 2), variables[2].Centre, variables[3].Centre, t.At(1.0 * step / Steps));
            range = !double.IsFinite(value) ? range : k == 0 ? value : range.Hull(value);
        }

        double hidden = Interval.Product(function.Hidden, term.Has(Variables.Time) ? Math.Pow(t.Width, -term.Number) : 1);
        var bound = function with { Range = range.Widened(range.Width + hidden), Centre = double.NaN, Hidden = hidden };
        (bound.Growth, bound.RelativeGrowth) = (Interval.Product(function.Amplification, range.Magnitude), double.PositiveInfinity);
        bound.Remainder = double.PositiveInfinity;
        for (int axis = 0; axis < Cuboid.Axes; axis++)
            bound.Slopes[axis] = new Interval(-1, 1) * (function.Slopes[axis].Magnitude > 0 ? bound.Range.Width : 0);
        return bound;
    }

    private static (Interval Range, Interval Slope) Sample(Term term, Interval z, double a, double b, double scale)
    {
        if (z.Width == 0)
            return (Value(term, z.Low, a, b) is var only && double.IsNaN(only) ? 0 : only, Interval.Everything);
        if (!(scale > 0) || !double.IsFinite(z.Width))
            return (Interval.Everything, Interval.Everything);
        double step = z.Width / Intervals, bend = 0, last = double.NaN, lastChange = double.NaN;
        Interval? range = null, changes = null;
        for (int k = 0; k <= Intervals; k++)
        {
            double value = Value(term, z.At(1.0 * k / Intervals), a, b), change = value - last;
            range = double.IsNaN(value) ? range : range?.Hull(value) ?? value;
            changes = double.IsNaN(change) ? changes : changes?.Hull(change) ?? change;
            bend = Math.Abs(change - lastChange) > bend ? Math.Abs(change - lastChange) : bend;
            (last, lastChange) = (value, change);
        }

        if (range is not { } seen || changes is not { } rises)
            return (range ?? 0, Interval.Everything);
        if (IsMonotone(term, z, a, b))
            return (seen, step <= scale ? rises.Widened(2 * bend) * (1 / step) : new Interval(0, double.PositiveInfinity));
        if (step <= scale)
            return (seen.Widened(bend / 2), rises.Widened(2 * bend) * (1 / step));

        // A finite slope, however loose, still tells which axis to halve.
        var wide = seen.Widened(Envelope(term, z, a, b, seen.Magnitude));
        return (wide, new Interval(-4, 4) * (wide.Magnitude / scale));
    }

    // E(a, b; z) rises everywhere, with all its derivatives, when a <= 1 and b >= a; and for z >= 0 whenever b > 0.
    private static bool IsMonotone(Term term, Interval z, double a, double b) =>
        term.Operation == Operation.MittagLeffler && ((a <= 1 && b >= a) || (z.Low >= 0 && b > 0));

    /// <summary>A bound on the magnitude over many scales.</summary>
    private static double Envelope(Term term, Interval z, double a, double b, double seen)
    {
        if (term.Operation == Operation.BesselJ)
        {
            // Beyond its order the function is a wave whose amplitude falls as a root.
            double wave = Math.Sqrt(2 / Math.PI / Math.Sqrt((z.Mignitude * z.Mignitude) - (a * a)));
            return a >= 0 || double.IsInteger(a) ? double.MinNumber(1, wave) : double.PositiveInfinity;
        }

        if (term.Operation != Operation.MittagLeffler || a > 2)
            return double.PositiveInfinity;

        // On the negative axis the function is an algebraic tail plus the wave of its two poles, each largest at one of the ends.
        double Wave(double x)
        {
            double radius = Math.Pow(Math.Max(1, -x), 1 / a), power = 1 - b + (term.Number * (1 - a));
            return Math.Pow(radius, power) * Math.Exp(a <= 1 ? -radius / 2 : radius * Math.Cos(Math.PI / a));
        }

        return 4 * (seen + Math.Max(Wave(z.Low), Wave(z.High)) + (z.High > -1 ? 1 : 0));
    }

    /// <summary>A distance over which the function changes by no more than a factor of about e, or a radian.</summary>
    private static double Scale(Term term, Interval z, double a)
    {
        if (term.Operation == Operation.BesselJ)
            return 1;
        if (term.Operation != Operation.MittagLeffler)
        {
            double toPole = z.Low > 0 ? z.Low : Math.Min(z.Low - Math.Floor(z.Low), Math.Floor(z.Low) + 1 - z.High);
            return Math.Min(toPole / (2 + term.Number), term.Operation == Operation.Gamma ? 1 / Math.Log(2 + z.Magnitude) : toPole);
        }

        // The poles of the transform give exp(z^(1/a)), which on the negative axis is absent for a < 1 and dies away for a < 2.
        double near = Math.Max(1, z.Mignitude), algebraic = near / (2 + term.Number);
        bool hasFaded = a < 1 || (a < 2 && Math.Pow(near, 1 / a) * Math.Cos(Math.PI / a) < -40);
        double where = a < 1 ? Math.Max(1, z.High) : near;
        return z.High <= 0 && hasFaded ? algebraic : Math.Min(algebraic, a * Math.Pow(where, 1 - (1 / a)));
    }
}
