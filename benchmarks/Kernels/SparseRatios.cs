using System.Diagnostics;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Sparse;

namespace FracBem.Benchmarks;

/// <summary>Our elimination against CSparse's Cholesky factorisation, on a grid of cells of one degree, on one thread.</summary>
internal static class SparseRatios
{
    private const int Side = 40, Degree = 6, Line = (Side * Degree) + 1, Local = Degree + 1, Columns = 12, Runs = 3;

    public static bool Report()
    {
        using var alone = Parallelism.Suppress();
        int[][] elements = [.. Enumerable.Range(0, Side * Side).Select(Unknowns)];
        var block =
            Dense.Product(Inputs.Random(Local * Local, Local * Local), Inputs.Random(Local * Local, Local * Local), transposeA: true);
        Blocks.AddScaled(1, Matrix.Identity(block.Rows), block);
        var entries = new CoordinateStorage<double>(Line * Line, Line * Line, elements.Length * block.Data.Length);
        foreach (int[] unknowns in elements)
        {
            for (int k = 0; k < block.Data.Length; k++)
                entries.At(unknowns[k % block.Rows], unknowns[k / block.Rows], block.Data[k]);
        }

        var matrix = SparseMatrix.OfIndexed(entries);
        var (ours, ourSeconds) =
            Best(() => FrontalLu.Factor(new EliminationTree(elements, Line * Line), (_, into) => block.CopyTo(into), isSymmetric: true));
        var (theirs, theirSeconds) = Best(() => SparseCholesky.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA));
        var forces = Inputs.Random(Line * Line, Columns);
        var (found, ourSolve) = Best(() => Solved(forces, ours));
        var (expected, theirSolve) = Best(() => Solved(forces, theirs));
        Console.WriteLine($"{Line * Line} unknowns. Ordering and factorising: ours {ourSeconds:0.000} s, CSparse {theirSeconds:0.000} s.");
        Console.WriteLine($"Solving for {Columns} columns: ours {ourSolve:0.000} s, CSparse {theirSolve:0.000} s.");
        Blocks.AddScaled(-1, expected, found);
        return Blocks.MaxAbs(found) < 1e-8 * Blocks.MaxAbs(expected);
    }

    private static int[] Unknowns(int cell) =>
        [.. Enumerable.Range(0, Local * Local)
            .Select(k => (Degree * ((cell % Side) + (Line * (cell / Side)))) + (k % Local) + (Line * (k / Local)))];

    private static Matrix Solved(Matrix forces, FrontalLu factors)
    {
        var values = forces.Clone();
        factors.Solve(values);
        return values;
    }

    private static Matrix Solved(Matrix forces, SparseCholesky factors)
    {
        var values = forces.Clone();
        for (int j = 0; j < Columns; j++)
            factors.Solve(forces.Column(j), values.Column(j));
        return values;
    }

    private static (T Result, double Seconds) Best<T>(Func<T> work) => Enumerable.Range(0, Runs).Select(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        return (Result: work(), Seconds: Stopwatch.GetElapsedTime(start).TotalSeconds);
    }).MinBy(run => run.Seconds);
}
