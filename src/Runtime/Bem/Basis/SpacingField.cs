using System.Numerics;
using System.Runtime.InteropServices;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Basis;

/// <summary>
/// The node spacing that the multiquadrics and the narrow features of the data call for at each place. It grows only in
/// proportion to the distance from them, so a rule that meets it at its own nodes cannot have stepped over one.
/// </summary>
internal sealed class SpacingField
{
    // Empirical: how fast the spacing may grow with distance, and the nodes for each multiquadric across.
    private const double Slope = 0.5, Oversampling = 1.3;
    private readonly double[] _x, _y, _squares;

    public SpacingField(IReadOnlyList<Centre> centres)
    {
        int padded = (centres.Count + 7) & ~7;
        (_x, _y, _squares) = (new double[padded], new double[padded], new double[padded]);
        Array.Fill(_squares, double.PositiveInfinity);
        for (int k = 0; k < centres.Count; k++)
        {
            (_x[k], _y[k], _squares[k]) =
                (centres[k].Position.Real, centres[k].Position.Imaginary, Math.Pow(centres[k].Spacing / Slope, 2));
        }
    }

    public bool IsEmpty => _x.Length == 0;

    public double At(Complex z)
    {
        ReadOnlySpan<Vector<double>> x = Lanes(_x), y = Lanes(_y), squares = Lanes(_squares);
        Vector<double> least = new(double.PositiveInfinity), x0 = new(z.Real), y0 = new(z.Imaginary);
        for (int k = 0; k < x.Length; k++)
        {
            Vector<double> dx = x[k] - x0, dy = y[k] - y0;
            least = Vector.MinNative(least, Vector.MaxNative(squares[k], (dx * dx) + (dy * dy)));
        }

        double square = least[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            square = Math.Min(square, least[lane]);
        return Slope / Oversampling * Math.Sqrt(square);
    }

    private static ReadOnlySpan<Vector<double>> Lanes(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
