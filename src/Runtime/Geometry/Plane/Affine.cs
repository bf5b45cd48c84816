using System.Numerics;

namespace FracBem.Geometry.Plane;

/// <summary>The map <c>Offset + Re(z) X + Im(z) Y</c>.</summary>
internal readonly record struct Affine(Complex Offset, Complex X, Complex Y)
{
    /// <summary>From one frame's coordinates to another's, without passing through the model's, which may be large.</summary>
    public static Affine Between(Frame from, Frame to) =>
        new(to.ToFrame(from.Origin), to.VectorToFrame(from.AxisX), to.VectorToFrame(from.AxisY));

    public Complex Apply(Complex z) => Offset + ApplyToVector(z);

    public Complex ApplyToVector(Complex v) => (v.Real * X) + (v.Imaginary * Y);

    public Affine Then(Affine next) => new(next.Apply(Offset), next.ApplyToVector(X), next.ApplyToVector(Y));
}
