using System.Numerics;

namespace FracBem.Functions;

/// <summary>
/// The trapezoidal rule for the Mittag-Leffler function's Laplace integral, on the parabola s = (offset + i y)^2. In the plane of
/// sqrt(s) that is a vertical line, the branch cut is the imaginary axis, and a singularity at distance d costs exp(-2 pi d / step).
/// </summary>
internal readonly struct MittagLefflerContour
{
    /// <summary>Minus the logarithm of the accuracy aimed at.</summary>
    private const double Digits = 37;

    private const int MaxNodes = 4000;

    private readonly MittagLefflerFunction _function;
    private readonly double _step;

    public MittagLefflerContour(MittagLefflerFunction function)
    {
        _function = function;

        // Through the integrand's saddle the terms cancel least. Move off it only as far as the poles demand.
        double saddle = Math.Max(2, function.B);
        double poleShare = 1 / (1 + (Math.Abs(function.Z) / Math.Pow(saddle, function.A)));
        double ideal = Math.Sqrt(Math.Max(1.5, function.B - 0.5 + (function.A * (((function.N + 1) * poleShare) - 1))));
        double best = double.NegativeInfinity;
        foreach (double move in (ReadOnlySpan<double>)[0, 0.2, -0.2, 0.4, -0.4, 0.6, -0.6, -0.8])
        {
            var (left, right) = Clearance(ideal + move);
            double score = Math.Min(0.7, Math.Min(left, right)) - (0.1 * Math.Abs(move));
            if (score > best)
                (best, Offset) = (score, ideal + move);
        }

        var (toLeft, toRight) = Clearance(Offset);
        _step = Math.Min(StepFor(-Math.Min(toLeft, 5)), StepFor(Math.Min(toRight, 5)));
    }

    public double Offset { get; }

    public double Integral()
    {
        double a = _function.A, exponent = a - _function.B, sum = 0, largest = 0;
        for (int k = 0; k < MaxNodes; k++)
        {
            double y = (k + 0.5) * _step, real = (Offset - y) * (Offset + y);
            double logRadius = Math.Log((Offset * Offset) + (y * y)), angle = 2 * Math.Atan(y / Offset);
            var term = Polar(real + (exponent * logRadius), (2 * Offset * y) + (exponent * angle)) * new Complex(Offset, y);
            var inverse = Complex.One / (Polar(a * logRadius, a * angle) - _function.Z);
            for (int j = 0; j <= _function.N; j++)
                term *= inverse * Math.Max(1, j);
            sum += term.Real;

            double size = Math.Abs(term.Real) + Math.Abs(term.Imaginary);
            largest = Math.Max(largest, size);
            if (!(size > 1e-17 * largest))
                break;
        }

        return 2 / Math.PI * _step * sum;
    }

    private static Complex Polar(double logSize, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        double size = Math.Exp(logSize);
        return new Complex(size * cos, size * sin);
    }

    /// <summary>The distances from a line to the nearest singularity on each side. Poles where exp(s) is negligible do not count.</summary>
    private (double Left, double Right) Clearance(double offset)
    {
        double left = offset, right = double.PositiveInfinity;
        for (int index = 0; index < Math.Min(_function.PoleCount, 1000); index++)
        {
            double gap = _function.PoleOffset(index) - offset;
            if (_function.Radius * double.CosPi(_function.PoleAngle(index)) < -(2 * Digits) - (4 * Math.Abs(_function.B)))
                break;
            (left, right) = gap > 0 ? (left, Math.Min(right, gap)) : (Math.Min(left, -gap), right);
        }

        return (left, right);
    }

    /// <summary>The error is the integrand's size on a parallel line short of the singularity, times exp(-2 pi distance / step).</summary>
    private double StepFor(double gap)
    {
        double longest = 0, here = LogSize(Offset);
        foreach (double reach in (ReadOnlySpan<double>)[0.9, 0.6])
        {
            double growth =
                Math.Max(0, LogSize(Offset + (reach * gap)) - here) + (_function.N / (1 - reach) / 3) + Math.Max(0, -_function.B);
            longest = Math.Max(longest, 2 * Math.PI * reach * Math.Abs(gap) / (Digits + growth));
        }

        return longest;
    }

    private double LogSize(double root)
    {
        double log = 2 * Math.Log(root), logDenominator = Math.Max(_function.A * log, Math.Log(Math.Abs(_function.Z)));
        return (root * root) + ((_function.A - _function.B + 0.5) * log) - ((_function.N + 1) * logDenominator);
    }
}
