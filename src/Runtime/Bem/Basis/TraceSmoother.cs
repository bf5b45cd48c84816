using System.Numerics;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Bem.Basis;

/// <summary>
/// A particular solution is fixed only up to a harmonic one. This picks the one whose trace the boundary elements resolve best,
/// so that they need to resolve only the solution itself, not the most oscillatory function of the basis. A nearly harmonic
/// function is kept as a source in its own right if its Laplacian stands clear of the error of its lift.
/// </summary>
internal static class TraceSmoother
{
    private const int ExtraDegrees = 4;
    private const int PanelsAtOnce = 48;
    private const double Rounding = 1e-13;

    /// <summary>A harmonic function of unit size is added only to remove a larger unresolved part than this.</summary>
    private const double Reluctance = 1e-5;

    /// <summary>A nearly harmonic function is kept if its Laplacian is this many times its unresolved part, and not negligible.</summary>
    private const double Clearance = 5;
    private const double SmallestLaplacian = 1e-7;

    /// <summary>The particular solutions to lift: the sources, any that the caller adds, and the useful nearly harmonic ones.</summary>
    public static Matrix Choose(ParticularSolutions solutions, Matrix added, IReadOnlyList<Panel> panels)
    {
        var all = Matrix.Beside(solutions.Harmonics, Matrix.Beside(solutions.Coefficients, added));
        int count = solutions.Harmonics.Columns, others = all.Columns - count;
        var products = new Matrix(count, all.Columns);
        foreach (var chunk in panels.Chunk(PanelsAtOnce))
        {
            var tails = Dense.Product(Tails(solutions.Basis, chunk), all);
            Dense.Multiply(tails.ColumnRange(0, count), tails, products, beta: 1, transposeA: true);
        }

        // Large coefficients are evaluated with rounding noise, which is as bad as an unresolved trace.
        Dense.Multiply(solutions.Harmonics, all, products, alpha: Rounding * Rounding, beta: 1, transposeA: true);
        var roughness = products.ColumnRange(0, count);
        var (kept, spare) = Sort(solutions, roughness);
        var chosen = Matrix.Beside(all.ColumnRange(count, others), Dense.Product(solutions.Harmonics, kept));
        var components =
            Dense.Product(spare, Matrix.Beside(products.ColumnRange(count, others), Dense.Product(roughness, kept)), transposeA: true);
        var normal = Orthonormaliser.Congruent(roughness, spare);
        Dense.Multiply(spare, spare, normal, alpha: Reluctance * Reluctance, beta: 1, transposeA: true);
        Lu.Factor(normal).Solve(components);
        Dense.Multiply(Dense.Product(solutions.Harmonics, spare), components, chosen, alpha: -1, beta: 1);
        return Orthonormaliser.Graded(chosen);
    }

    /// <summary>Splits the nearly harmonic functions into those whose Laplacian outweighs their noise, and the rest.</summary>
    private static (Matrix Kept, Matrix Spare) Sort(ParticularSolutions solutions, Matrix roughness)
    {
        const int Sharpenings = 10;
        int count = roughness.Rows;
        var total = solutions.Impurity.Clone();
        for (int k = 0; k < count; k++)
        {
            Vectors.AddScaled(Clearance * Clearance, roughness.Column(k), total.Column(k));
            total[k, k] += SmallestLaplacian * SmallestLaplacian;
        }

        // In these coordinates each eigenvalue is the Laplacian's share of the total, and 3 p^2 - 2 p^3 drives it to 0 or 1.
        var (whitening, unseen) = Orthonormaliser.Split(PivotedCholesky.Factor(total, 0));
        var projector = Orthonormaliser.Congruent(solutions.Impurity, whitening);
        for (int step = 0; step < Sharpenings; step++)
        {
            var square = Dense.Product(projector, projector);
            var next = square.Clone();
            Dense.Multiply(square, projector, next, alpha: -2, beta: 3);
            projector = next;
        }

        var factors = PivotedCholesky.Factor(projector.Clone(), 0.3 / count);
        var kept = Dense.Product(whitening, Orthonormaliser.Pick(projector, factors.Order.AsSpan(0, factors.Rank)));
        var spare = Matrix.Beside(Dense.Product(whitening, Orthonormaliser.Split(factors).Left), unseen);
        return (kept, Dense.Product(spare, Orthonormaliser.Of(spare, 1e-11)));
    }

    /// <summary>
    /// The last Legendre coefficient that each element holds and the next few, of each function's value and integrated flux.
    /// </summary>
    private static Matrix Tails(SourceBasis basis, Panel[] panels)
    {
        const int Kept = ExtraDegrees + 1;
        var at = new PointOperator(new Matrix(2 * panels.Sum(panel => panel.Order + ExtraDegrees), PointOperator.Width));
        int row = 0;
        foreach (var panel in panels)
        {
            double[] nodes = PanelRule.Of(panel.Order + ExtraDegrees).Nodes;
            for (int k = 0; k < nodes.Length; k++)
            {
                var z = panel.Position(nodes[k]);
                var normal = panel.Tangent(nodes[k]) * new Complex(0, -1.0 / panel.Order);
                int value = row + k, flux = value + nodes.Length;
                (at.Table[value, PointOperator.X], at.Table[value, PointOperator.Y], at.Table[value, PointOperator.U]) =
                    (z.Real, z.Imaginary, 1);
                (at.Table[flux, PointOperator.X], at.Table[flux, PointOperator.Y]) = (z.Real, z.Imaginary);
                (at.Table[flux, PointOperator.Ux], at.Table[flux, PointOperator.Uy]) = (normal.Real, normal.Imaginary);
            }

            row += 2 * nodes.Length;
        }

        using var raw = basis.Sample(at);
        var tails = Matrix.Uninitialized(2 * Kept * panels.Length, basis.Count);
        row = 0;
        for (int part = 0; part < 2 * panels.Length; part++)
        {
            int order = panels[part / 2].Order + ExtraDegrees;
            Dense.Multiply(
                PanelRule.Of(order).ToLegendre.RowRange(order - Kept, Kept),
                raw.Matrix.RowRange(row, order),
                tails.RowRange(part * Kept, Kept));
            row += order;
        }

        return tails;
    }
}
