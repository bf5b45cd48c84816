using System.Numerics;
using FracBem.Boundary;
using FracBem.LinearAlgebra;

namespace FracBem.Space;

/// <summary>
/// A particular solution is fixed only up to a harmonic one. This picks the one whose trace the boundary elements resolve best,
/// so that they need to resolve only the solution itself, not the most oscillatory function of the basis.
/// </summary>
internal static class TraceSmoother
{
    private const int ExtraDegrees = 4;
    private const int PanelsAtOnce = 48;

    /// <summary>A harmonic function of unit size is added only to remove a larger unresolved part than this.</summary>
    private static readonly double Reluctance = Tuning.Get("RELUCT", 1e-5);

    public static void Smooth(SourceBasis basis, Matrix particular, Matrix harmonics, IReadOnlyList<Panel> panels)
    {
        var both = Matrix.Beside(harmonics, particular);
        int count = harmonics.Columns;
        var products = new Matrix(count, both.Columns);
        foreach (var chunk in panels.Chunk(PanelsAtOnce))
        {
            var tails = Dense.Product(Tails(basis, chunk), both);
            Dense.Multiply(tails.ColumnRange(0, count), tails, products, beta: 1, transposeA: true);
        }

        for (int k = 0; k < count; k++)
            products[k, k] += Reluctance * Reluctance;
        var components = products.ColumnRange(count, particular.Columns);
        Lu.Factor(products.ColumnRange(0, count).Clone()).Solve(components);
        Dense.Multiply(harmonics, components, particular, alpha: -1, beta: 1);
    }

    /// <summary>The last Legendre coefficient that each element holds and the next few, of each function's value and integrated flux.</summary>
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
                var normal = panel.Side.Edge.Tangent(panel.Parameter(nodes[k])) * new Complex(0, (panel.From - panel.To) / (2 * panel.Order));
                int value = row + k, flux = value + nodes.Length;
                (at.Table[value, PointOperator.X], at.Table[value, PointOperator.Y], at.Table[value, PointOperator.U]) = (z.Real, z.Imaginary, 1);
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
            Dense.Multiply(PanelRule.Of(order).ToLegendre.RowRange(order - Kept, Kept), raw.Matrix.RowRange(row, order), tails.RowRange(part * Kept, Kept));
            row += order;
        }

        return tails;
    }
}
