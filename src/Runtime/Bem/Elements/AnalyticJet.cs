using System.Numerics;

namespace FracBem.Bem.Elements;

/// <summary>An analytic function at one point, with its first two derivatives.</summary>
internal readonly record struct AnalyticJet(Complex Value, Complex Slope, Complex Curvature)
{
    public static AnalyticJet operator +(AnalyticJet a, AnalyticJet b) =>
        new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature);

    public static AnalyticJet operator *(Complex factor, AnalyticJet a) => new(factor * a.Value, factor * a.Slope, factor * a.Curvature);

    public static AnalyticJet operator *(AnalyticJet a, AnalyticJet b) => new(
        a.Value * b.Value,
        (a.Slope * b.Value) + (a.Value * b.Slope),
        (a.Curvature * b.Value) + (2 * a.Slope * b.Slope) + (a.Value * b.Curvature));

    public AnalyticJet Reciprocal()
    {
        var inverse = Complex.Conjugate(Value) / ((Value.Real * Value.Real) + (Value.Imaginary * Value.Imaginary));
        var ratio = Slope * inverse;
        return new(inverse, -ratio * inverse, inverse * ((2 * ratio * ratio) - (Curvature * inverse)));
    }

    /// <summary>The sum of the three, with these coefficients.</summary>
    public Complex Combine(double value, Complex slope, Complex curvature) => (value * Value) + (slope * Slope) + (curvature * Curvature);
}
