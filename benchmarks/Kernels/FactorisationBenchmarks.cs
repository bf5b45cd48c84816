using BenchmarkDotNet.Attributes;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Benchmarks;

/// <summary>The factorisations and the solve for one time window, on all cores. Each includes a copy of its input.</summary>
[MemoryDiagnoser]
public class FactorisationBenchmarks
{
    private const int TimeSize = 11;

    private Matrix _general, _gram, _work, _time, _sides;
    private SylvesterSolver? _solver;
    private SylvesterSolver.Prepared? _window;

    [Params(60, 200, 500)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (_general, _gram, _work) = (Inputs.Random(Size, Size), Inputs.Gram(Size), new Matrix(Size, Size));
        (_time, _sides) = (Inputs.Random(TimeSize, TimeSize), Inputs.Random(Size, TimeSize));
        _solver = new SylvesterSolver(_gram, Inputs.Gram(Size, seed: 2), 1);
        _window = _solver.Prepare(_time);
    }

    [Benchmark]
    public object LuFactors() => Lu.Factor(Copy(_general));

    [Benchmark]
    public object CholeskyFactor() => PivotedCholesky.Factor(Copy(_gram), 0);

    [Benchmark]
    public void HessenbergForm() => Hessenberg.Reduce(Copy(_general));

    [Benchmark]
    public object ReduceSpace() => new SylvesterSolver(_gram, _general, 1);

    [Benchmark]
    public object ReduceTime() => _solver!.Prepare(_time);

    [Benchmark]
    public void SolveWindow() => _window!.Solve(Copy(_sides));

    private Matrix Copy(Matrix source)
    {
        source.CopyTo(_work);
        return _work.ColumnRange(0, source.Columns);
    }
}
