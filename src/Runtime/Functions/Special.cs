using System.Numerics;
using MathNet.Numerics;

namespace FracBem.Functions;

/// <summary>
/// The special functions of the model language, and Caputo derivatives from time 0. An argument for which there is no real value
/// gives NaN, and a value too large for a double gives an infinity.
/// </summary>
public static partial class Special
{
    /// <summary>The Mittag-Leffler function: the sum over k of z^k / Gamma(a k + b), for positive a.</summary>
    public static double MittagLeffler(double a, double b, double z) => MittagLefflerFunction.Evaluate(0, a, b, z);

    /// <summary>The n-th derivative of <see cref="MittagLeffler"/> with respect to z.</summary>
    public static double MittagLefflerDerivative(int n, double a, double b, double z) => MittagLefflerFunction.Evaluate(n, a, b, z);

    /// <summary>The gamma function.</summary>
    public static double Gamma(double x) => GammaFunction.Value(x);

    /// <summary>1 / Gamma(x), which is zero at 0, -1, -2 and so on.</summary>
    public static double ReciprocalGamma(double x) => GammaFunction.Reciprocal(x);

    /// <summary>Derivative n + 1 of the logarithm of the gamma function, so that n = 0 gives the digamma function.</summary>
    public static double Polygamma(int n, double x) => GammaFunction.Polygamma(n, x);

    /// <summary>The error function.</summary>
    public static double Erf(double x) => SpecialFunctions.Erf(x);

    /// <summary>1 - erf(x), accurate where that is small.</summary>
    public static double Erfc(double x) => SpecialFunctions.Erfc(x);

    /// <summary>The Bessel function of the first kind and real order n. A negative z needs a whole order.</summary>
    public static double BesselJ(double n, double z)
    {
        if (!double.IsFinite(n) || double.IsNaN(z))
            return double.NaN;
        if (double.IsInteger(n) && (n < 0 || z < 0))
            return (double.IsOddInteger(n) && n < 0 != z < 0 ? -1 : 1) * BesselJ(Math.Abs(n), Math.Abs(z));
        if (z < 0)
            return double.NaN;
        if (z < 1e-8)
            return Math.Pow(z / 2, n) * GammaFunction.Reciprocal(n + 1) * (1 - (z * z / (4 * (n + 1))));
        return double.IsInfinity(z) ? 0 : z > 1e4 + (n * n) ? FarBesselJ(n, z) : SpecialFunctions.BesselJ(n, z);
    }

    /// <summary>Hankel's expansion. MathNet gives up beyond z = 1e9.</summary>
    private static double FarBesselJ(double n, double z)
    {
        Complex sum = 0, term = 1;
        for (int k = 1; k <= 20; k++)
        {
            sum += term;
            term *= new Complex(0, ((4 * n * n) - (((2 * k) - 1) * ((2 * k) - 1))) / (8 * k * z));
        }

        var (sin, cos) = double.SinCosPi((n / 2) + 0.25);
        return Math.Sqrt(2 / (Math.PI * z)) * (sum * Complex.FromPolarCoordinates(1, z) * new Complex(cos, -sin)).Real;
    }
}
