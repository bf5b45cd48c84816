using FracBem.Geometry;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Features;

/// <summary>Space derivatives at t = 0. They are those of the initial value, which need not agree with the boundary data.</summary>
internal static class InitialDerivatives
{
    // Central differences of sixth order, for the value and its first two derivatives.
    private static readonly double[][] Stencils =
    [
        [0, 0, 0, 1, 0, 0, 0],
        [-1 / 60.0, 3 / 20.0, -3 / 4.0, 0, 3 / 4.0, -3 / 20.0, 1 / 60.0],
        [1 / 90.0, -3 / 20.0, 3 / 2.0, -49 / 18.0, 3 / 2.0, -3 / 20.0, 1 / 90.0],
    ];

    /// <summary>Overwrites the columns for t = 0, save where the formula is not finite around the point.</summary>
    public static void Fill(
        Field initial, Region region, Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times, Matrix values)
    {
        var (inX, inY) =
            quantity switch { Quantity.Ux => (1, 0), Quantity.Uy => (0, 1), Quantity.Uxx => (2, 0), Quantity.Uxy => (1, 1), _ => (0, 2) };
        double step = Math.ScaleB(1, (int)Math.Log2(Math.Sqrt(region.Area * region.Frame.Determinant)) - 10);
        for (int i = 0; i < points.Count; i++)
        {
            double sum = 0;
            for (int k = 0; k < 49; k++)
            {
                double weight = Stencils[inX][k % 7] * Stencils[inY][k / 7];
                sum += weight == 0 ? 0 : weight * initial.At(points[i].X + (((k % 7) - 3) * step), points[i].Y + (((k / 7) - 3) * step), 0);
            }

            for (int j = 0; j < times.Count && double.IsFinite(sum); j++)
                values[i, j] = times[j] == 0 ? sum / Math.Pow(step, inX + inY) : values[i, j];
        }
    }
}
