using BenchmarkDotNet.Attributes;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;

namespace FracBem.Benchmarks;

/// <summary>Products on one thread, in the shapes that a solve meets: square, tall, with few columns, and with a vector.</summary>
[MemoryDiagnoser]
public class ProductBenchmarks
{
    private Matrix _a, _transposed, _b, _c;

    [Params("60x60x60", "500x500x500", "2000x100x100", "100x100x2000", "200x11x200", "200x200x8", "300x1x300")]
    public string RowsColumnsDepth { get; set; } = "";

    [Params(512, 256, 128)]
    public int Width { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        int[] sizes = Array.ConvertAll(RowsColumnsDepth.Split('x'), int.Parse);
        (_a, _b, _c) = (Inputs.Random(sizes[0], sizes[2]), Inputs.Random(sizes[2], sizes[1]), new Matrix(sizes[0], sizes[1]));
        _transposed = _a.Transposed();
    }

    [Benchmark]
    public void Plain()
    {
        using (Simd.Force(Width))
            Dense.Multiply(_a, _b, _c);
    }

    [Benchmark]
    public void Transposed()
    {
        using (Simd.Force(Width))
            Dense.Multiply(_transposed, _b, _c, transposeA: true);
    }
}
