namespace FracBem.Functions;

/// <summary>The gamma function to a few units in the last place, by Stirling's series. MathNet's loses up to three digits.</summary>
internal static class GammaFunction
{
    /// <summary>From here on, seven terms of the asymptotic series reach rounding level.</summary>
    private const double AsymptoticStart = 10;

    private const double RootTwoPi = 2.5066282746310007;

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

    /// <summary>The logarithm of gamma, for positive x.</summary>
    public static double Log(double x) =>
        x < AsymptoticStart ? Math.Log(Value(x)) : ((x - 0.5) * Math.Log(x)) - x + Math.Log(RootTwoPi) + StirlingSeries(x);

    /// <summary>Gamma(x) / Gamma(y), for arguments that are close together but may be large.</summary>
    public static double Ratio(double x, double y) => Math.Min(x, y) < 100
        ? Value(x) * Reciprocal(y)
        : Math.Pow(x, x - y) * Math.Exp(((y - 0.5) * 2 * Math.Atanh((x - y) / (x + y))) - (x - y) + StirlingSeries(x) - StirlingSeries(y));

    /// <summary>The derivative of the logarithm of gamma. NaN at the poles.</summary>
    public static double Digamma(double x)
    {
        if (x <= 0)
            return double.IsInteger(x) || double.IsInfinity(x) ? double.NaN : Digamma(1 - x) - (Math.PI * double.CosPi(x) / double.SinPi(x));

        double shift = 0;
        for (; x < AsymptoticStart; x++)
            shift += 1 / x;
        ReadOnlySpan<double> coefficients = [1.0 / 12, -691.0 / 32760, 1.0 / 132, -1.0 / 240, 1.0 / 252, -1.0 / 120, 1.0 / 12];
        return Math.Log(x) - (0.5 / x) - (InInverseSquares(coefficients, x) / (x * x)) - shift;
    }

    private static double StirlingSeries(double x) =>
        InInverseSquares([1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12], x) / x;

    private static double InInverseSquares(ReadOnlySpan<double> highestFirst, double x)
    {
        double sum = 0, step = 1 / (x * x);
        foreach (double coefficient in highestFirst)
            sum = (sum * step) + coefficient;
        return sum;
    }
}
