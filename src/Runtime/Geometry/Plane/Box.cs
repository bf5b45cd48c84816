using System.Numerics;

namespace FracBem.Geometry.Plane;

/// <summary>A rectangle with sides along the axes.</summary>
internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public static Box Empty => new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public double LongerSide => Math.Max(Width, Height);

    public Complex Centre => new(Left + (Width / 2), Bottom + (Height / 2));

    public Box With(Complex z) => With(new Box(z.Real, z.Imaginary, z.Real, z.Imaginary));

    public Box With(Box other) =>
        new(Math.Min(Left, other.Left), Math.Min(Bottom, other.Bottom), Math.Max(Right, other.Right), Math.Max(Top, other.Top));

    public Box Grown(double margin) => new(Left - margin, Bottom - margin, Right + margin, Top + margin);

    public bool Meets(in Box other) => Left <= other.Right && other.Left <= Right && Bottom <= other.Top && other.Bottom <= Top;

    public double DistanceTo(Complex z) => Planar.Length(new Complex(
        Math.Max(0, Math.Max(Left - z.Real, z.Real - Right)), Math.Max(0, Math.Max(Bottom - z.Imaginary, z.Imaginary - Top))));
}
