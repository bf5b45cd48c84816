using BenchmarkDotNet.Attributes;
using FracBem.LinearAlgebra;

namespace FracBem.Benchmarks;

/// <summary>The factorisations and the solve for one time window, on all cores. Each includes a copy of its input.</summary>
[MemoryDiagnoser]
public class FactorisationBenchmarks
{
    private const int TimeSize = 11;

    private Matrix general, gram, work, time, sides;
    private SylvesterSolver? solver;
    private SylvesterSolver.Prepared? window;

    [Params(60, 200, 500)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (general, gram, work) = (Inputs.Random(Size, Size), Inputs.Gram(Size), new Matrix(Size, Size));
        (time, sides) = (Inputs.Random(TimeSize, TimeSize), Inputs.Random(Size, TimeSize));
        solver = new SylvesterSolver(gram, Inputs.Gram(Size, seed: 2), 1);
        window = solver.Prepare(time);
    }

    [Benchmark]
    public object LuFactors() => Lu.Factor(Copy(general));

    [Benchmark]
    public object CholeskyFactor() => PivotedCholesky.Factor(Copy(gram), 0);

    [Benchmark]
    public void HessenbergForm() => Hessenberg.Reduce(Copy(general));

    [Benchmark]
    public object ReduceSpace() => new SylvesterSolver(gram, general, 1);

    [Benchmark]
    public object ReduceTime() => solver!.Prepare(time);

    [Benchmark]
    public void SolveWindow() => window!.Solve(Copy(sides));

    private Matrix Copy(Matrix source)
    {
        source.CopyTo(work);
        return work.ColumnRange(0, source.Columns);
    }
}
