using System.Numerics;
using FracBem.Diagnostics;

namespace FracBem.Geometry.Plane;

/// <summary>
/// The coordinates that the numerics work in, where the domain is centred and of unit size whatever the model's units:
/// <c>x = Origin + Re(z) AxisX + Im(z) AxisY</c>, with a positive determinant.
/// </summary>
internal readonly record struct Frame(Point Origin, Complex AxisX, Complex AxisY)
{
    /// <summary>Set in the frame of every region.</summary>
    public WallLevels? Walls { get; init; }

    public double Determinant => (AxisX.Real * AxisY.Imaginary) - (AxisX.Imaginary * AxisY.Real);

    /// <summary>How far rounding moves a point of the domain that is given in the model's coordinates, in the frame's.</summary>
    public double Rounding
    {
        get
        {
            double longest = Math.Max(AxisX.Magnitude, AxisY.Magnitude);
            return Planar.Epsilon * (Math.Max(Math.Abs(Origin.X), Math.Abs(Origin.Y)) + longest) * longest / Determinant;
        }
    }

    public Point ToModel(Complex z)
    {
        var offset = VectorToModel(z);
        var point = new Point(Origin.X + offset.Real, Origin.Y + offset.Imaginary);
        return Walls?.Snap(point) ?? point;
    }

    /// <summary>A computed point as a message shows it: to about four digits of a size in frame coordinates.</summary>
    public string Describe(Complex z, double size = 1)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(size * AxisX.Magnitude)) - 3);
        var point = ToModel(z);
        return MessageText.Place(new Point(Math.Round(point.X / unit) * unit, Math.Round(point.Y / unit) * unit));
    }

    public Complex ToFrame(Point point) => VectorToFrame(new Complex(point.X - Origin.X, point.Y - Origin.Y));

    public Complex VectorToModel(Complex z) => (z.Real * AxisX) + (z.Imaginary * AxisY);

    public Complex VectorToFrame(Complex v) =>
        new Complex(
            (AxisY.Imaginary * v.Real) - (AxisY.Real * v.Imaginary), (AxisX.Real * v.Imaginary) - (AxisX.Imaginary * v.Real)) / Determinant;
}
