using System.Numerics;
using FracBem.Geometry.Plane;

namespace FracBem.Geometry.Curves;

/// <summary>A smooth curve over [0, 1], in coordinates of its own.</summary>
internal abstract class Trace
{
    /// <summary>Parameters from 0 to 1, close enough together that no feature lies unseen between them.</summary>
    public abstract IReadOnlyList<double> Samples { get; }

    /// <summary>The rounding error of a position.</summary>
    public abstract double Noise { get; }

    public abstract Complex Position(double s);

    public abstract Complex Tangent(double s);
}

/// <summary>An arc of the unit circle.</summary>
internal sealed class ArcTrace(double from, double to) : Trace
{
    public override IReadOnlyList<double> Samples => [0, 0.25, 0.5, 0.75, 1];

    public override double Noise => Planar.Epsilon * (1 + Math.Max(Math.Abs(from), Math.Abs(to)));

    public override Complex Position(double s)
    {
        var (sine, cosine) = Math.SinCos(s <= 0.5 ? from + (s * (to - from)) : to - ((1 - s) * (to - from)));
        return new Complex(cosine, sine);
    }

    public override Complex Tangent(double s) => new Complex(0, to - from) * Position(s);
}
