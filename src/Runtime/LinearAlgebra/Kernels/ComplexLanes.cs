using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Kernels;

/// <summary>A vector of complex numbers, held as its real and imaginary parts.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct ComplexLanes<TSimd, TVector>(TVector real, TVector imaginary)
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    private readonly TVector _re = real, _im = imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TSimd, TVector> operator +(ComplexLanes<TSimd, TVector> a, ComplexLanes<TSimd, TVector> b) =>
        new(TSimd.Add(a._re, b._re), TSimd.Add(a._im, b._im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TSimd, TVector> operator -(ComplexLanes<TSimd, TVector> a, ComplexLanes<TSimd, TVector> b) =>
        new(TSimd.Subtract(a._re, b._re), TSimd.Subtract(a._im, b._im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TSimd, TVector> operator *(ComplexLanes<TSimd, TVector> a, ComplexLanes<TSimd, TVector> b) => new(
        TSimd.Subtract(TSimd.Multiply(a._re, b._re), TSimd.Multiply(a._im, b._im)),
        TSimd.MultiplyAdd(a._re, b._im, TSimd.Multiply(a._im, b._re)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TSimd, TVector> Broadcast(double real, double imaginary) =>
        new(TSimd.Broadcast(real), TSimd.Broadcast(imaginary));

    /// <summary>The imaginary parts lie <paramref name="gap"/> doubles after the real ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TSimd, TVector> Load(double* source, int gap) => new(TSimd.Load(source), TSimd.Load(source + gap));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target, int gap)
    {
        TSimd.Store(_re, target);
        TSimd.Store(_im, target + gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<TSimd, TVector> Conjugate() => new(_re, TSimd.Subtract(default, _im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<TSimd, TVector> Reciprocal()
    {
        var inverse = TSimd.Divide(TSimd.Broadcast(1), TSimd.MultiplyAdd(_re, _re, TSimd.Multiply(_im, _im)));
        return new ComplexLanes<TSimd, TVector>(TSimd.Multiply(_re, inverse), TSimd.Multiply(_im, inverse)).Conjugate();
    }
}
