using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Bem.Basis;

/// <summary>
/// Makes the lifted functions orthonormal in energy, and guards against spurious modes. The energy matrix is symmetric and positive
/// in exact arithmetic, so whatever breaks that is the noise of the boundary elements or the quadrature. A direction whose energy
/// is not positive would grow, and is dropped; the asymmetry that remains says whether to refine.
/// </summary>
internal static class EnergyBasis
{
    private const int MostPasses = 4;
    private const double SmallestPivot = 1e-12;

    /// <param name="energy">The integrals of grad(phi_i) . grad(phi_j), by Green's identity, plus the product of the means.</param>
    /// <param name="functions">The functions phi.</param>
    public static (Matrix Change, double Asymmetry) Of(Matrix energy, LiftedBasis functions)
    {
        Matrix change = default;
        double[] scales = [.. Enumerable.Range(0, energy.Rows).Select(j => 1 / Math.Sqrt(Math.Abs(energy[j, j]) + 1e-300))];

        // As the first pivot, the constant stays a function of its own. Diffusion then leaves it exactly alone, however long the run.
        scales[^1] *= functions.Laplace.UsesParaboloid ? 2 : 1;
        var symmetric = SymmetricPart(energy);
        Orthonormaliser.ScaleBothSides(symmetric, scales);
        for (int pass = 1; ; pass++)
        {
            var (covered, left) = Orthonormaliser.Split(PivotedCholesky.Factor(symmetric, SmallestPivot));
            (covered, left) = pass == 1
                ? (Scaling.ScaleRows(scales, covered), Scaling.ScaleRows(scales, left))
                : (Dense.Product(change, covered), Dense.Product(change, left));
            change = covered;
            bool isFinal = left.Columns == 0 || pass == MostPasses;
            if (!isFinal)
            {
                // Projecting in the noisy energy would leave the noise in the functions that are kept.
                var particular = functions.Functions.Particular;
                var components = functions.Solutions.Components(Dense.Product(particular, left), Dense.Product(particular, change));
                Dense.Multiply(left, components, change, alpha: -1, beta: 1);
            }

            var projected = Orthonormaliser.Congruent(energy, change);
            if (isFinal)
                return (change, Asymmetry(projected) + (15.0 * (energy.Rows - change.Columns) / energy.Rows));
            symmetric = SymmetricPart(projected);
        }
    }

    /// <summary>The largest column of the antisymmetric part.</summary>
    private static double Asymmetry(Matrix square)
    {
        var difference = square.Transposed();
        double largest = 0;
        for (int j = 0; j < square.Columns; j++)
        {
            Vectors.AddScaled(-1, square.Column(j), difference.Column(j));
            largest = Math.Max(largest, Vectors.Norm(difference.Column(j)) / 2);
        }

        return largest;
    }

    private static Matrix SymmetricPart(Matrix square)
    {
        var result = square.Transposed();
        for (int j = 0; j < square.Columns; j++)
        {
            Vectors.AddScaled(1, square.Column(j), result.Column(j));
            Vectors.Scale(0.5, result.Column(j));
        }

        return result;
    }
}
