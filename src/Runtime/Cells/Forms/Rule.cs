using System.Runtime.CompilerServices;
using FracBem.Cells.Basis;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Forms;

/// <summary>A grid of Gauss points in a cell or along one of its sides. Xi runs fastest.</summary>
/// <param name="Xi">The cell's modes at the points along xi.</param>
/// <param name="Eta">Those along eta.</param>
/// <param name="First">The place of its first point among all.</param>
internal readonly record struct Rule(Modes Xi, Modes Eta, int First)
{
    /// <summary>What is taken of a function: its value, or its derivative along an axis of the cell's unit square.</summary>
    public const int Value = 0, AlongXi = 1, AlongEta = 2;

    public int Count => Xi.Count * Eta.Count;

    /// <summary>Writes a row for each point, from columns of coefficients that lie one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(int taken, Matrix local, Matrix values)
    {
        using var half = Scratch.Rent(Xi.Count, Eta.Size * local.Columns);
        Dense.Multiply(Xi.Table(taken == AlongXi), Unfolded(local), half.Matrix);
        for (int j = 0; j < local.Columns; j++)
        {
            Dense.Multiply(
                half.Matrix.ColumnRange(j * Eta.Size, Eta.Size), Eta.Table(taken == AlongEta), Grid(values, j), transposeB: true);
        }
    }

    /// <summary>The transpose of <see cref="Evaluate"/>, added to the coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Test(int taken, Matrix values, Matrix local)
    {
        using var half = Scratch.Rent(Xi.Count, Eta.Size * local.Columns);
        for (int j = 0; j < local.Columns; j++)
            Dense.Multiply(Grid(values, j), Eta.Table(taken == AlongEta), half.Matrix.ColumnRange(j * Eta.Size, Eta.Size));
        Dense.Multiply(Xi.Table(taken == AlongXi), half.Matrix, Unfolded(local), beta: 1, transposeA: true);
    }

    /// <summary>Adds to a cell's matrix the sum over the points of weights times what is taken of two modes, one axis at a time.</summary>
    /// <param name="weights">Column 3a + b goes with a taken of the test mode and b of the trial mode.</param>
    /// <param name="entries">The matrix.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrate(Matrix weights, Matrix entries)
    {
        int across = Xi.Size, up = Eta.Size;
        using Scratch half = Scratch.Rent(across * across, Eta.Count), whole = Scratch.Rent(across * across, up * up);
        whole.Matrix.Clear();
        for (int pair = 0; pair < 4; pair++)
        {
            int terms = 0;
            for (int k = 0; k < 9; k++)
            {
                var (test, trial) = Math.DivRem(k, 3);
                if ((2 * (test / AlongEta)) + (trial / AlongEta) == pair && Vectors.MaxAbs(weights.Column(k)) != 0)
                {
                    Dense.Multiply(
                        Xi.Products(test == AlongXi, trial == AlongXi), Grid(weights, k), half.Matrix, beta: Math.Min(terms++, 1));
                }
            }
            if (terms > 0)
                Dense.Multiply(half.Matrix, Eta.Products(pair >= 2, pair % 2 == 1), whole.Matrix, beta: 1, transposeB: true);
        }
        for (int column = 0; column < entries.Columns; column++)
        {
            var target = entries.Column(column);
            for (int j = 0; j < up; j++)
            {
                var source = whole.Matrix.Column(j + (up * (column / across)))[(across * (column % across))..];
                for (int i = 0; i < across; i++)
                    target[i + (across * j)] += source[i];
            }
        }
    }

    private Matrix Unfolded(Matrix local) => new(local.Data, local.Offset, Xi.Size, Eta.Size * local.Columns, Xi.Size);

    private Matrix Grid(Matrix values, int column) =>
        new(values.Data, values.Offset + (column * values.Stride), Xi.Count, Eta.Count, Xi.Count);
}
