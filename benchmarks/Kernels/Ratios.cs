using System.Diagnostics;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Benchmarks;

/// <summary>
/// The kernels' targets, each a ratio of best times on one thread, with the two sides taking turns and their answers compared.
/// </summary>
internal static class Ratios
{
    // MathNet is timed for comparison only, with no target, and a run of it takes seconds.
    private const int MathNetRuns = 5;

    public static bool Report()
    {
        if (!OpenBlas.IsInstalled)
        {
            Console.Error.WriteLine("These ratios need libopenblas.so.0, from a package such as libopenblas0.");
            return false;
        }

        OpenBlas.UseThreads(1);
        ManagedMathNet.UseOneThread();
        using var alone = Parallelism.Suppress();
        Console.WriteLine($"One thread. Ours: {Simd.Width}-bit vectors. OpenBLAS: {OpenBlas.Core} kernels.");
        return Product(500, runs: 60) & Product(1500, runs: 8) & Factor(500, runs: 100) & Factor(1500, runs: 15) & TimeSolve();
    }

    private static bool Product(int n, int runs)
    {
        Matrix a = Inputs.Random(n, n), b = Inputs.Random(n, n, seed: 2), ours = new(n, n), theirs = new(n, n);
        var times =
            Enumerable.Range(0, runs).Select(_ => (Time(() => Dense.Multiply(a, b, ours)), Time(() => OpenBlas.Multiply(a, b, theirs))));
        var managed = new Matrix(n, n);
        double mathNet = Enumerable.Range(0, MathNetRuns).Min(_ => Time(() => ManagedMathNet.Multiply(a, b, managed)));
        return Compare($"Product, n = {n}", 2.0 * n * n * n, [.. times], mathNet, target: 0.8)
            & Agree(ours, theirs) & Agree(managed, theirs);
    }

    private static bool Factor(int n, int runs)
    {
        Matrix a = Inputs.Random(n, n), ours = new(n, n), theirs = new(n, n);
        double TimeOnCopy(Matrix copy, Action<Matrix> factor)
        {
            a.CopyTo(copy);
            return Time(() => factor(copy));
        }

        var times = Enumerable.Range(0, runs).Select(_ => (TimeOnCopy(ours, copy => Lu.Factor(copy)), TimeOnCopy(theirs, OpenBlas.Factor)));
        var managed = new Matrix(n, n);
        double mathNet = Enumerable.Range(0, MathNetRuns).Min(_ => TimeOnCopy(managed, ManagedMathNet.Factor));
        return Compare($"LU, n = {n}", 2.0 / 3 * n * n * n, [.. times], mathNet, target: 0.6)
            & Agree(ours, theirs) & Agree(managed, theirs);
    }

    private static bool TimeSolve()
    {
        const double Target = 30;
        var problem = new TauProblem();
        Matrix whole = problem.FormMatrix(), direct = Matrix.OfColumn([.. problem.Sides.Data]);
        double structured = Enumerable.Range(0, 10).Min(_ => Time(() => problem.SolveStructured()));
        double dense = Enumerable.Range(0, 2).Min(_ =>
        {
            var copy = whole.Clone();
            problem.Sides.Data.CopyTo(direct.Data, 0);
            return Time(() => Lu.Factor(copy).Solve(direct));
        });
        Console.WriteLine(
            $"Time solve, {whole.Rows} unknowns: structured {1e3 * structured:0.0} ms, dense LU {1e3 * dense:0} ms, "
            + $"ratio {dense / structured:0} (target {Target})");
        return dense / structured >= Target & Agree(problem.SolveStructured(), direct);
    }

    private static bool Compare(string name, double operations, (double Ours, double Theirs)[] times, double mathNet, double target)
    {
        double ours = 1e-9 * operations / times.Min(time => time.Ours), theirs = 1e-9 * operations / times.Min(time => time.Theirs);
        Console.WriteLine(
            $"{name}: ours {ours:0.0} GFLOP/s, OpenBLAS {theirs:0.0}, ratio {ours / theirs:0.00} (target {target}); "
            + $"MathNet {1e-9 * operations / mathNet:0.0}");
        return ours / theirs >= target;
    }

    private static bool Agree(Matrix found, Matrix expected)
    {
        Vectors.AddScaled(-1, expected.Data, found.Data);
        double difference = Vectors.MaxAbs(found.Data) / Vectors.MaxAbs(expected.Data);
        if (difference < 1e-8)
            return true;
        Console.WriteLine($"  The two answers differ by {difference:0.0e0} of their size.");
        return false;
    }

    private static double Time(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
