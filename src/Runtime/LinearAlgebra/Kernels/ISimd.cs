namespace FracBem.LinearAlgebra.Kernels;

/// <summary>
/// One width of vector instructions. A kernel is written once as <c>Kernel&lt;TSimd, TVector&gt;</c>, chosen by <see cref="Simd.Width"/>
/// and marked <c>AggressiveOptimization</c>, since these members cost nothing only once inlined.
/// </summary>
internal unsafe interface ISimd<TVector>
    where TVector : unmanaged
{
    static abstract int Count { get; }

    static abstract TVector Load(double* source);

    static abstract void Store(TVector value, double* target);

    /// <summary>Reads 1 to <see cref="Count"/> values and nothing beyond them. The other lanes are zero.</summary>
    static abstract TVector LoadFirst(double* source, int count);

    static abstract void StoreFirst(TVector value, double* target, int count);

    static abstract TVector Broadcast(double value);

    static abstract TVector Add(TVector x, TVector y);

    static abstract TVector Subtract(TVector x, TVector y);

    static abstract TVector Multiply(TVector x, TVector y);

    static abstract TVector Divide(TVector x, TVector y);

    /// <summary><c>x * y + addend</c>, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector x, TVector y, TVector addend);

    static abstract TVector Sqrt(TVector x);

    static abstract TVector Abs(TVector x);

    /// <summary>NaN propagates.</summary>
    static abstract TVector Max(TVector x, TVector y);

    /// <summary>NaN propagates.</summary>
    static abstract TVector Min(TVector x, TVector y);

    static abstract double Sum(TVector x);
}
