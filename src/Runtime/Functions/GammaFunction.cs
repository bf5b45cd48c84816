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

    private static double StirlingSeries(double x)
    {
        ReadOnlySpan<double> coefficients = [1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12];
        double sum = 0, step = 1 / (x * x);
        foreach (double coefficient in coefficients)
            sum = (sum * step) + coefficient;
        return sum / x;
    }
}
