using FracBem.Bem.Basis;
using FracBem.Bem.Elements;

namespace FracBem.Bem.Refinement;

/// <summary>Tells which way a solution needs its polynomial degree.</summary>
internal static class Anisotropy
{
    private const int MostPoints = 1500;

    /// <summary>
    /// The degree along the domain's box over the degree across it. A layer of width w has a mean square slope of 1 / w and
    /// needs a degree of 1 / sqrt(w); a wave of number k has k^2 and needs k.
    /// </summary>
    public static Lazy<double> Later(Expansion snapshots, DomainQuadrature quadrature) => new(() => Of(snapshots, quadrature));

    private static double Of(Expansion snapshots, DomainQuadrature quadrature)
    {
        int stride = 1 + (quadrature.Count / MostPoints);
        int[] points = [.. Enumerable.Range(0, quadrature.Count / stride).Select(k => (k * stride) + (k * k % 7 % stride))];
        double SquareSlope(int column, double half)
        {
            var at = new PointOperator([.. points.Select(i => quadrature.X[i])], [.. points.Select(i => quadrature.Y[i])]);
            for (int k = 0; k < points.Length; k++)
                at.Table[k, column] = Math.Sqrt(quadrature.Weights[points[k]]) * half;
            return snapshots.Apply(at).Data.Sum(slope => slope * slope);
        }

        double ratio = Math.Sqrt(SquareSlope(PointOperator.Ux, 1) / SquareSlope(PointOperator.Uy, snapshots.Basis.HalfHeight));
        return double.IsNaN(ratio) ? 1 : Math.Clamp(ratio, 1.0 / 30, 30);
    }
}
