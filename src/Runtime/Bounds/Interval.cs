namespace FracBem.Bounds;

/// <summary>A closed range of reals, possibly unbounded. Its ends are rounded to nearest, as the formulas' own values are.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => High == Low ? 0 : High - Low;

    public double Middle => Low + ((High - Low) / 2);

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(-Low, High);

    /// <summary>The least absolute value.</summary>
    public double Mignitude => Math.Max(0, Math.Max(Low, -High));

    public static implicit operator Interval(double value) => new(value, value);

    public static Interval operator +(Interval a, Interval b) => Checked(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator *(Interval a, Interval b)
    {
        if (b is { Low: 0, High: 0 })
            return b;
        return Between(Product(a.Low, b.Low), Product(a.Low, b.High)).Hull(Between(Product(a.High, b.Low), Product(a.High, b.High)));
    }

    public static Interval Between(double a, double b) => a <= b ? new(a, b) : Checked(b, a);

    /// <summary>An infinite end stands for a large number, so 0 times it is 0.</summary>
    public static double Product(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    public double At(double fraction) => fraction == 1 ? High : Low + (fraction * (High - Low));

    public bool Contains(double value) => Low <= value && value <= High;

    public Interval Hull(Interval other) => new(Low < other.Low ? Low : other.Low, High > other.High ? High : other.High);

    public Interval Widened(double margin) => Checked(Low - margin, High + margin);

    public Interval Clamped(double low, double high) => new(Math.Clamp(Low, low, high), Math.Clamp(High, low, high));

    /// <summary>The range of a function that only rises or only falls.</summary>
    public Interval Map(Func<double, double> monotone) => Between(monotone(Low), monotone(High));

    /// <summary>The range of a function of the absolute value that only rises or only falls.</summary>
    public Interval MapEven(Func<double, double> monotone) => Between(monotone(Mignitude), monotone(Magnitude));

    /// <summary>Where the power is not real, that part of the range is left out.</summary>
    public Interval Power(double exponent)
    {
        if (exponent == 2)
            return new(Mignitude * Mignitude, Magnitude * Magnitude);
        if (!double.IsInteger(exponent))
            return Between(Math.Pow(Math.Max(Low, 0), exponent), Math.Pow(Math.Max(High, 0), exponent));
        if (double.IsEvenInteger(exponent))
            return Between(Math.Pow(Mignitude, exponent), Math.Pow(Magnitude, exponent));
        if (exponent < 0 && Low < 0 && High >= 0)
            return High == 0 ? -(-this).Power(exponent) : Everything;
        return Between(Math.Pow(Low + 0.0, exponent), Math.Pow(High + 0.0, exponent));
    }

    private static Interval Checked(double low, double high) => double.IsNaN(low) || double.IsNaN(high) ? Everything : new(low, high);
}
