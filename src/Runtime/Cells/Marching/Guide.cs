using FracBem.Cells.Basis;
using FracBem.Cells.Forms;
using FracBem.Functions;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Marching;

/// <summary>
/// The shapes that an earlier round's solution took. A Krylov basis holds the response to any mixture of the data's shapes, which for
/// a moving source is ten times what the one true mixture needs. Starting from a guide spares most of that.
/// </summary>
/// <param name="Basis">That of the earlier round. Its cells hold those of any later one.</param>
/// <param name="Shapes">Columns of its unknowns.</param>
/// <param name="Sizes">The largest amplitude of each.</param>
internal sealed record Guide(CellBasis Basis, Matrix Shapes, double[] Sizes)
{
    /// <summary>Keeps the shapes down to a relative size.</summary>
    public static Guide Of(CellBasis basis, ReducedHistory history, double accuracy)
    {
        var (time, nodes) = (history.Time, GaussRule.Legendre(history.Time.Degree + 1).Nodes);
        var windows = time.WindowEnds.Prepend(0).Zip(time.WindowEnds);
        double[] times = [.. windows.SelectMany(window => nodes.Select(x => double.Lerp(window.First, window.Second, (1 + x) / 2)))];
        var states = Dense.Product(history.Coordinates, time.States(times));
        var shapes = new Matrix(states.Rows, Math.Min(states.Rows, states.Columns));
        List<double> sizes = [];
        while (sizes.Count < shapes.Columns)
        {
            var (size, largest) = Enumerable.Range(0, states.Columns).Max(j => (Vectors.Norm(states.Column(j)), j));
            if (!(size > accuracy * sizes.FirstOrDefault()))
                break;
            var shape = shapes.ColumnRange(sizes.Count, 1);
            Vectors.AddScaled(1 / size, states.Column(largest), shape.Column(0));
            Dense.Multiply(shape, Dense.Product(shape, states, transposeA: true), states, -1, 1);
            sizes.Add(size);
        }

        return new Guide(basis, Dense.Product(history.Basis, shapes.ColumnRange(0, sizes.Count)), [.. sizes]);
    }

    /// <summary>The products of a later round's mass with the shapes.</summary>
    public Matrix LoadsOn(CellMatrix mass)
    {
        var (later, reader, loads) = (mass.Basis, new PointReader(Basis), new Matrix(mass.Rows, Shapes.Columns));
        foreach (var (index, cell) in later.Cells.Index())
        {
            int holder = reader.Holder(cell);
            CellLink from = Basis.Links[holder], to = later.Links[index];
            Matrix along = Modes.Restriction(Basis.Cells[holder].Xi, cell.Xi, from.Across, to.Across);
            Matrix up = Modes.Restriction(Basis.Cells[holder].Eta, cell.Eta, from.Up, to.Up);
            using Scratch whole = Scratch.Rent(from.Size, Shapes.Columns), part = Scratch.Rent(to.Size, Shapes.Columns);
            using var change = Scratch.Rent(to.Size, from.Size);
            for (int k = 0; k < to.Size * from.Size; k++)
            {
                var (column, row) = Math.DivRem(k, to.Size);
                change.Matrix[row, column] = along[row % to.Across, column % from.Across] * up[row / to.Across, column / from.Across];
            }

            from.Gather(Shapes, whole.Matrix);
            Dense.Multiply(Dense.Product(mass.Blocks[index], change.Matrix), whole.Matrix, part.Matrix);
            to.Scatter(part.Matrix, loads);
        }

        return loads;
    }
}
