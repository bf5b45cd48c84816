namespace FracBem.Study;

/// <summary>A value with its first and second derivatives in x and y. It keeps the study apart from the compiler's algebra.</summary>
internal readonly record struct Dual(double Value, double X = 0, double Y = 0, double Xx = 0, double Xy = 0, double Yy = 0)
{
    public static implicit operator Dual(double value) => new(value);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.X + b.X, a.Y + b.Y, a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);

    public static Dual operator -(Dual a, Dual b) => a + (-1 * b);

    public static Dual operator *(Dual a, Dual b) => new(
        a.Value * b.Value,
        (a.X * b.Value) + (a.Value * b.X),
        (a.Y * b.Value) + (a.Value * b.Y),
        (a.Xx * b.Value) + (2 * a.X * b.X) + (a.Value * b.Xx),
        (a.Xy * b.Value) + (a.X * b.Y) + (a.Y * b.X) + (a.Value * b.Xy),
        (a.Yy * b.Value) + (2 * a.Y * b.Y) + (a.Value * b.Yy));

    /// <summary>The polar angle, within pi of a given direction.</summary>
    public static Dual Angle(Dual x, Dual y, double around)
    {
        double angle = around + Math.IEEERemainder(Math.Atan2(y.Value, x.Value) - around, 2 * Math.PI);
        Dual along = (Math.Cos(angle) * x) + (Math.Sin(angle) * y), across = (Math.Cos(angle) * y) - (Math.Sin(angle) * x);
        return (across * along.Power(-1)).Through(angle, 1, 0);
    }

    public Dual Sin() => Through(Math.Sin(Value), Math.Cos(Value), -Math.Sin(Value));

    public Dual Exp() => Through(Math.Exp(Value), Math.Exp(Value), Math.Exp(Value));

    public Dual Power(double p) => Through(Math.Pow(Value, p), p * Math.Pow(Value, p - 1), p * (p - 1) * Math.Pow(Value, p - 2));

    /// <summary>A solution of Bessel's equation, given as a function of its order and argument.</summary>
    public Dual Cylinder(Func<double, double, double> function, double order)
    {
        double z = Value, f = function(order, z), slope = (order / z * f) - function(order + 1, z);
        return Through(f, slope, (-slope / z) - ((1 - (order * order / (z * z))) * f));
    }

    private Dual Through(double f, double slope, double curvature) => new(
        f,
        slope * X,
        slope * Y,
        (slope * Xx) + (curvature * X * X),
        (slope * Xy) + (curvature * X * Y),
        (slope * Yy) + (curvature * Y * Y));
}
