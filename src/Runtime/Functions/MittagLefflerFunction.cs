using System.Numerics;

namespace FracBem.Functions;

/// <summary>
/// The n-th derivative of E(a, b; z), for real z. Near zero it is the power series. Elsewhere it is the inverse Laplace transform at
/// time 1 of n! s^(a-b) / (s^a - z)^(n+1): the residues at the poles s^a = z, plus a loop round the negative axis, which has an
/// asymptotic series when the poles are far away and is otherwise a <see cref="MittagLefflerContour"/>.
/// </summary>
internal readonly struct MittagLefflerFunction
{
    private const double Negligible = 1e-17;
    private const int MaxTerms = 5000;

    /// <summary>The asymptotic series errs by about exp(-radius), and the power series overflows not far beyond.</summary>
    private const double FarRadius = 50;

    private MittagLefflerFunction(int n, double a, double b, double z)
    {
        (N, A, B, Z) = (n, a, b, z);

        // The result grows like exp(radius), so even the rounding of 1 / a is worth undoing.
        double inverse = 1 / a;
        Radius = Math.Min(
            1e300, Math.Pow(Math.Abs(z), inverse) * (1 + (Math.FusedMultiplyAdd(-a, inverse, 1) * inverse * Math.Log(Math.Abs(z)))));
    }

    public int N { get; }

    public double A { get; }

    public double B { get; }

    public double Z { get; }

    /// <summary>The distance of the poles from the origin.</summary>
    public double Radius { get; }

    /// <summary>The number of poles on or above the real axis.</summary>
    public int PoleCount => (int)Math.Floor((A - (Z < 0 ? 1 : 0)) / 2) + 1;

    public static double Evaluate(int n, double a, double b, double z)
    {
        if (n < 0 || !(a >= 0) || !double.IsFinite(a + b) || double.IsNaN(z))
            return double.NaN;
        if (a == 1 && b == 1)
            return Math.Exp(z);
        if (z == 0)
            return GammaFunction.Value(n + 1) * GammaFunction.Reciprocal(b + (a * n));
        if (a < Negligible)
            return z < 1 ? GammaFunction.Value(n + 1) * GammaFunction.Reciprocal(b) / Math.Pow(1 - z, n + 1) : double.PositiveInfinity;
        if (double.IsInfinity(z))
            return z > 0 ? z : a < 2 ? 0 : double.NaN;

        var function = new MittagLefflerFunction(n, a, b, z);
        if (function.SuitsPowerSeries())
            return function.PowerSeries();
        if (function.Radius > FarRadius + (3 * (Math.Abs(b) + ((1 + a) * n))) && Math.Abs(z) > 10)
            return function.AsymptoticSeries() + function.ResiduesBeyond(-1);
        var contour = new MittagLefflerContour(function);
        return contour.Integral() + function.ResiduesBeyond(contour.Offset);
    }

    /// <summary>A pole's argument over pi, from 0 to 1.</summary>
    public double PoleAngle(int index) => ((2 * index) + (Z < 0 ? 1 : 0)) / A;

    /// <summary>The real part of a pole's square root.</summary>
    public double PoleOffset(int index) => Math.Sqrt(Radius) * double.CosPi(PoleAngle(index) / 2);

    private bool SuitsPowerSeries()
    {
        if (Math.Abs(Z) * (N + 1) <= 0.3 * Math.Pow(Math.Max(1, B + (A * N)), A) && Radius <= FarRadius)
            return true;

        // Positive terms never cancel, so only their number matters; derivatives, whose poles are harder, may take more.
        if (Z > 0)
            return Radius <= FarRadius && (2 * Radius) + 20 + N <= A * (N == 0 ? 40 : MaxTerms / 4);
        return A >= 1 && Radius <= FarRadius && Radius * (1 - double.CosPi(1 / A)) <= 3;
    }

    private double PowerSeries()
    {
        double sum = 0, power = GammaFunction.Value(N + 1);
        for (int k = 0; k < MaxTerms && double.IsFinite(power); k++)
        {
            double argument = Math.FusedMultiplyAdd(A, k + N, B), term = power * GammaFunction.Reciprocal(argument);
            sum += term;

            // Left of zero a term may vanish by chance.
            if (Math.Abs(term) <= Negligible * Math.Abs(sum) && (argument > 0.5 || Math.Abs(power) < Negligible * Negligible))
                break;
            power *= Z * (k + 1 + N) / (k + 1);
        }

        return sum;
    }

    /// <summary>The n-th derivative of -sum z^-k / Gamma(b - a k).</summary>
    private double AsymptoticSeries()
    {
        double sum = 0, power = GammaFunction.Value(N + 1) * Math.Pow(-Z, -N - 1);
        for (int k = 1; (A * k) - B < Math.Min(Radius, 160) && k < MaxTerms && power != 0; k++)
        {
            double argument = Math.FusedMultiplyAdd(-A, k, B), term = power * GammaFunction.Reciprocal(argument);
            sum += term;
            double bound = argument > 0.5 ? term : power * GammaFunction.Value(1 - argument);
            if (Math.Abs(bound) <= Negligible * Math.Abs(sum))
                break;
            power *= (k + N) / (Z * k);
        }

        return sum;
    }

    /// <summary>Sums the n-th derivatives in z of s^(1-b) exp(s) / a, over the poles to the right of a contour.</summary>
    private double ResiduesBeyond(double offset)
    {
        double sum = 0;
        for (int index = 0; index < PoleCount && PoleOffset(index) > offset && double.IsFinite(sum); index++)
        {
            double angle = PoleAngle(index);
            var pole = new Complex(Radius * double.CosPi(angle), Radius * double.SinPi(angle));
            double logSize = pole.Real + ((((1 - B) / A) - N) * Math.Log(Math.Abs(Z))) - ((N + 1) * Math.Log(A));
            if (logSize + (N * Math.Log(Radius + Math.Abs(B) + (A * N) + 1)) < -750)
                break;
            if (angle == 0 && logSize > 710 && Radius > Math.Abs(B) + (A * N))
                return double.PositiveInfinity;

            var turn = Complex.FromPolarCoordinates(1, pole.Imaginary) * Complex.FromPolarCoordinates(1, Math.PI * angle * (1 - B));
            double factor = (turn * DerivativeFactor(pole)).Real * (angle is 0 or 1 ? 1 : 2) * (Z < 0 && N % 2 == 1 ? -1 : 1);
            sum += factor * Math.Exp(logSize / 2) * Math.Exp(logSize / 2);
        }

        return sum;
    }

    /// <summary>The polynomial in s that n applications of d/dz = s / (a z) d/ds leave beside (a z)^-n s^(1-b) exp(s).</summary>
    private Complex DerivativeFactor(Complex s)
    {
        Span<double> coefficients = N < 32 ? stackalloc double[N + 1] : new double[N + 1];
        coefficients[0] = 1;
        for (int step = 0; step < N; step++)
        {
            for (int j = step + 1; j >= 0; j--)
                coefficients[j] = (coefficients[j] * (1 - B + j - (A * step))) + (j > 0 ? coefficients[j - 1] : 0);
        }

        Complex sum = coefficients[N];
        for (int j = N - 1; j >= 0; j--)
            sum = (sum * s) + coefficients[j];
        return sum;
    }
}
