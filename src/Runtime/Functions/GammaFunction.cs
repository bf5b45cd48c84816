namespace FracBem.Functions;

/// <summary>The gamma function to a few units in the last place, by Stirling's series. MathNet's loses up to three digits.</summary>
internal static class GammaFunction
{
    /// <summary>From here on, seven terms of the asymptotic series reach rounding level.</summary>
    private const double AsymptoticStart = 10;

    private const double RootTwoPi = 2.5066282746310007;

    /// <summary>The Bernoulli numbers of index 2, 4, 6 and so on.</summary>
    private static ReadOnlySpan<double> Bernoulli => [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6];

    /// <summary>NaN at the poles.</summary>
    public static double Value(double x)
    {
        if (double.IsInteger(x) && x <= 23)
        {
            double factorial = x > 0 ? 1 : double.NaN;
            for (int k = 2; k < x; k++)
                factorial *= k;
            return factorial;
        }

        if (x <= -AsymptoticStart)
            return -Math.PI / (x * double.SinPi(x)) / Value(-x);
        if (x > 172)
            return double.PositiveInfinity;

        double product = 1;
        int steps = 0;
        for (; x + steps < AsymptoticStart; steps++)
            product *= x + steps;

        // The second term restores what rounding took from x + steps. The power is split so that it cannot overflow early.
        double y = x + steps, power = Math.Pow(y, (y - 0.5) / 2);
        double correction = Math.Exp(StirlingSeries(y) + ((x - (y - steps)) * Math.Log(y)));
        return RootTwoPi * correction * (power * Math.Exp(-y)) * power / product;
    }

    /// <summary>Zero at the poles of gamma.</summary>
    public static double Reciprocal(double x) => x <= 0 && double.IsInteger(x) ? 0 : 1 / Value(x);

    /// <summary>Gamma(x) / Gamma(y), for arguments that are close together but may be large.</summary>
    public static double Ratio(double x, double y) => Math.Min(x, y) < 100
        ? Value(x) * Reciprocal(y)
        : Math.Pow(x, x - y) * Math.Exp(((y - 0.5) * 2 * Math.Atanh((x - y) / (x + y))) - (x - y) + StirlingSeries(x) - StirlingSeries(y));

    /// <summary>Derivative n + 1 of the logarithm of gamma. NaN at the poles.</summary>
    public static double Polygamma(int n, double x)
    {
        if (n is < 0 or > 100 || (x <= 0 && x == Math.Floor(x)))
            return double.NaN;
        double sign = n % 2 == 0 ? -1 : 1;
        if (x < 0)
            return Polygamma(n, x - Math.Floor(x)) + (sign * (Polygamma(n, Math.Ceiling(x) - x) - Polygamma(n, 1 - x)));

        // The sum over k of (x + k)^-(n + 1), whose tail is Euler and Maclaurin's.
        double sum = 0;
        for (; x < AsymptoticStart + (2 * n); x++)
            sum += Math.Pow(x, -n - 1);
        double power = Math.Pow(x, -n), term = (n + 1) * power / (2 * x * x);
        sum += (n == 0 ? -Math.Log(x) : power / n) + (power / (2 * x));
        for (int k = 1; k <= Bernoulli.Length; k++)
        {
            sum += Bernoulli[k - 1] * term;
            term *= (n + (2 * k)) * (n + (2 * k) + 1) / (((2 * k) + 1) * ((2 * k) + 2) * x * x);
        }

        return sign * Value(n + 1) * sum;
    }

    private static double StirlingSeries(double x)
    {
        double sum = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
            sum = (sum * step) + (Bernoulli[k - 1] / (2 * k * ((2 * k) - 1)));
        return sum / x;
    }
}
