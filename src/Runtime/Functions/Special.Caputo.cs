namespace FracBem.Functions;

public static partial class Special
{
    /// <summary>
    /// An exponent worked out from params may miss a whole number by rounding, and that must not change its derivative's form.
    /// </summary>
    private const double ExponentRounding = 1e-14;

    /// <summary>
    /// The Caputo derivative of t^power. It is 0 for whole powers below the order, and does not exist for a fractional order with
    /// any other power below ceil(order) - 1.
    /// </summary>
    public static double CaputoPower(double order, double power, double t)
    {
        (order, power) = (Snap(order), Snap(power));
        if (!IsOrder(order))
            return double.NaN;
        if (IsRemovedBy(order, power))
            return 0;
        if (!double.IsInteger(order))
        {
            return power > Math.Floor(order)
                ? GammaFunction.Ratio(power + 1, power + 1 - order) * Math.Pow(t, Snap(power - order))
                : double.NaN;
        }

        double factor = 1;
        for (int k = 0; k < order; k++)
            factor *= power - k;
        return factor * Math.Pow(t, power - order);
    }

    /// <summary>The Caputo derivative of exp(rate t).</summary>
    public static double CaputoExp(double order, double rate, double t) => IsOrder(order) && double.IsInteger(order)
        ? Math.Pow(rate, order) * Math.Exp(rate * t)
        : CaputoMittagLeffler(order, 0, 1, 1, rate, t);

    /// <summary>The Caputo derivative of sin(frequency t + phase).</summary>
    public static double CaputoSin(double order, double frequency, double phase, double t)
    {
        if (IsOrder(order) && double.IsInteger(order))
        {
            double wave = double.IsEvenInteger(order) ? Math.Sin((frequency * t) + phase) : Math.Cos((frequency * t) + phase);
            return (order % 4 < 2 ? wave : -wave) * Math.Pow(frequency, order);
        }

        double rate = -frequency * frequency, sine = Math.Cos(phase) * frequency * CaputoMittagLeffler(order, 1, 2, 2, rate, t);
        return phase == 0 ? sine : sine + (Math.Sin(phase) * CaputoMittagLeffler(order, 0, 2, 1, rate, t));
    }

    /// <summary>The Caputo derivative of t^power E(a, b; rate t^a). It has a closed form when power = b - 1.</summary>
    public static double CaputoMittagLeffler(double order, double power, double a, double b, double rate, double t)
    {
        order = Snap(order);
        if (!IsOrder(order) || !(a > 0))
            return double.NaN;

        // Leading terms that are absent, or that the derivative removes, are dropped by E(a, b; z) = 1 / Gamma(b) + z E(a, a + b; z).
        double factor = 1;
        for (int dropped = 0; dropped < 200 && (IsRemovedBy(order, Snap(power)) || (b < 0.5 && double.IsInteger(Snap(b)))); dropped++)
            (factor, power, b) = (factor * rate, power + a, b + a);
        if (factor == 0)
            return 0;
        if (rate == 0 || t == 0)
            return factor * CaputoPower(order, power, t) * GammaFunction.Reciprocal(b);
        if (!double.IsInteger(order) && !(Snap(power) > Math.Floor(order)))
            return double.NaN;
        if (Snap(power + 1 - b) == 0)
            return factor * Math.Pow(t, Snap(power - order)) * MittagLeffler(a, b - order, rate * Math.Pow(t, a));
        return factor * Caputo(order, t, (k, s) => MittagLefflerInTime(k, power, a, b, rate, s));
    }

    /// <summary>The Caputo derivative of any function, by quadrature, to about twelve digits.</summary>
    /// <param name="order">The order, from 0 up.</param>
    /// <param name="t">The time.</param>
    /// <param name="derivative">
    /// Given k and s, the function's k-th ordinary derivative at s, for k from 0 to ceil(order). The last may be singular but integrable.
    /// </param>
    /// <param name="breaks">
    /// Times at which the function or a derivative may jump. A jump adds its own term to the result from then on.
    /// </param>
    public static double Caputo(double order, double t, Func<int, double, double> derivative, params ReadOnlySpan<double> breaks)
    {
        ArgumentNullException.ThrowIfNull(derivative);
        order = Snap(order);
        if (!IsOrder(order))
            return double.NaN;
        if (double.IsInteger(order))
            return derivative((int)order, t);
        if (t != 0)
            return t > 0 && double.IsFinite(t) ? new CaputoQuadrature(order, t, derivative).Evaluate(breaks) : double.NaN;

        // After a singular start the limit at 0 need not be 0, so it is approached.
        return double.IsFinite(derivative((int)Math.Ceiling(order), 0)) ? 0 : new CaputoQuadrature(order, 1e-60, derivative).Evaluate([]);
    }

    /// <summary>The k-th ordinary derivative of t^power E(a, b; rate t^a).</summary>
    private static double MittagLefflerInTime(int k, double power, double a, double b, double rate, double t) => k == 0
        ? Math.Pow(t, power) * MittagLeffler(a, b, rate * Math.Pow(t, a))
        : MittagLefflerInTime(k - 1, power - 1, a, b - 1, rate, t)
            + ((power + 1 - b) * MittagLefflerInTime(k - 1, power - 1, a, b, rate, t));

    private static bool IsOrder(double order) => order is >= 0 and <= 16;

    private static bool IsRemovedBy(double order, double power) => power >= 0 && power < order && double.IsInteger(power);

    private static double Snap(double x) => Math.Abs(x - Math.Round(x)) <= ExponentRounding ? Math.Round(x) + 0.0 : x;
}
