using System.Runtime.CompilerServices;
using FracBem.LinearAlgebra;

namespace FracBem.Cells.Basis;

/// <summary>How a cell's coefficients, one for each product of two <see cref="Modes"/>, follow from the unknowns of the mesh.</summary>
/// <param name="Across">The number of modes along xi, which run fastest.</param>
/// <param name="Up">The number along eta.</param>
/// <param name="Unknowns">Those that it depends on.</param>
/// <param name="Terms">In these, the first two modes of an axis stand for the values at its two ends.</param>
internal sealed record CellLink(int Across, int Up, int[] Unknowns, CellLink.Term[] Terms)
{
    public int Size => Across * Up;

    /// <summary>Writes the coefficients of some columns. Unknowns beyond their rows are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Matrix unknowns, Matrix local)
    {
        for (int j = 0; j < local.Columns; j++)
        {
            Span<double> from = unknowns.Column(j), to = local.Column(j);
            to.Clear();
            foreach (var term in Terms)
            {
                if (term.Unknown < from.Length)
                    to[term.Mode] += term.Weight * from[term.Unknown];
            }
            Turn(to, 1);
        }
    }

    /// <summary>The transpose of <see cref="Gather"/>, added to the target. Destroys the local block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(Matrix local, Matrix target)
    {
        for (int j = 0; j < local.Columns; j++)
        {
            Span<double> from = local.Column(j), to = target.Column(j);
            Turn(from, -1);
            foreach (var term in Terms)
            {
                if (term.Unknown < to.Length)
                    to[term.Unknown] += term.Weight * from[term.Mode];
            }
        }
    }

    /// <summary>Turns a matrix over the modes, which it destroys, into one over <see cref="Unknowns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToUnknowns(Matrix local, Matrix result)
    {
        using var scratch = Scratch.Rent(Size, Unknowns.Length);
        var half = scratch.Matrix;
        half.Clear();
        result.Clear();
        for (int k = 0; k < Up; k++)
            TurnColumns(local, k * Across, (k * Across) + 1);
        for (int k = 0; k < Across; k++)
            TurnColumns(local, k, Across + k);
        foreach (var term in Terms)
            Vectors.AddScaled(term.Weight, local.Column(term.Mode), half.Column(term.Place));
        for (int j = 0; j < half.Columns; j++)
        {
            Span<double> from = half.Column(j), to = result.Column(j);
            Turn(from, -1);
            foreach (var term in Terms)
                to[term.Place] += term.Weight * from[term.Mode];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(ref double first, ref double second, double sign) =>
        (first, second) = (0.5 * (first + (sign * second)), 0.5 * (second - (sign * first)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnColumns(Matrix local, int first, int second)
    {
        Span<double> a = local.Column(first), b = local.Column(second);
        for (int i = 0; i < a.Length; i++)
            Turn(ref a[i], ref b[i], -1);
    }

    /// <summary>From the values at the ends to their mean and half their difference; with a negative sign, the transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Turn(Span<double> modes, double sign)
    {
        for (int k = 0; k < Up; k++)
            Turn(ref modes[k * Across], ref modes[(k * Across) + 1], sign);
        for (int k = 0; k < Across; k++)
            Turn(ref modes[k], ref modes[Across + k], sign);
    }

    /// <summary>A part of a mode's coefficient. The place is that of the unknown in <see cref="Unknowns"/>.</summary>
    internal readonly record struct Term(short Mode, short Place, int Unknown, double Weight);
}
