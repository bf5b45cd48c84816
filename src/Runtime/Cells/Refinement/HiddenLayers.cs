using FracBem.Cells.Basis;
using FracBem.Cells.Marching;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Refinement;

/// <summary>
/// A flux through a wall raises a layer. A cell that is many layers thick spreads that flux far too widely, so both its answer and
/// its tail are smaller than the layer, by about the number of layers that it holds.
/// </summary>
/// <param name="resolvent">Gives the diffusion, and all that opposes it.</param>
/// <param name="frequency">How fast the solution changes.</param>
internal sealed class HiddenLayers(Resolvent resolvent, double frequency)
{
    /// <summary>A cell that holds this many layers still has a tail a few times its error.</summary>
    private const double Shown = 6;

    /// <summary>More would raise rounding to the size of an error. Each halving of the cell halves the number.</summary>
    private const double Most = 1e7;

    /// <summary>How many times the tail of some snapshots along an axis may understate their error.</summary>
    public double Understatement(CellBasis basis, int cell, int axis, Matrix modes)
    {
        int low = 2 * (1 - axis), degree = basis.Cells[cell][axis].Degree;
        double conductance = resolvent.ConductanceOf(cell, axis);
        if (!(conductance > 0) || !(TakesFlux(basis, cell, low) || TakesFlux(basis, cell, low + 1)))
            return 1;
        var link = basis.Links[cell];
        var (step, sideStep, count) = axis == 0 ? (1, link.Across, link.Up) : (link.Across, 1, link.Across);
        double[] energies = resolvent.DiagonalOf(cell, frequency);
        double whole = 0, diffusive = 0;
        for (int column = 0; column < modes.Columns; column++)
        {
            for (int j = 0, k = degree * step; j < count; j++, k += sideStep)
            {
                whole += modes[k, column] * modes[k, column] * energies[k];
                diffusive += modes[k, column] * modes[k, column] * conductance * Modes.MeanSquare(j);
            }
        }

        double layers = whole > diffusive && diffusive > 0 ? Math.Sqrt(((whole / diffusive) - 1) / Modes.MeanSquare(degree)) : 0;
        return Math.Clamp(layers / Shown, 1, Most);
    }

    // Where u is given, a layer shows at its full height.
    private static bool TakesFlux(CellBasis basis, int cell, int side) => basis.WallOf(cell, side) is { } wall && !basis.IsGiven(wall);
}
