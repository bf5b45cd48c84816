using BenchmarkDotNet.Attributes;
using FracBem.Functions;

namespace FracBem.Benchmarks;

/// <summary>The Mittag-Leffler function on each of its routes: power series, contour integral and asymptotic series.</summary>
public class FunctionBenchmarks
{
    [Params(-0.2, -3, -1000)]
    public double Z { get; set; }

    [Benchmark]
    public double Relaxing() => Special.MittagLeffler(0.6, 1, Z);

    [Benchmark]
    public double Oscillating() => Special.MittagLeffler(1.7, 2, Z);
}
