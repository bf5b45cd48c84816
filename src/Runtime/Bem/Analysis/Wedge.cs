using System.Numerics;
using FracBem.Bem.Elements;
using FracBem.Geometry.Plane;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Bem.Analysis;

/// <summary>Two sides where they meet, and the harmonic singularity that their conditions allow there.</summary>
internal readonly struct Wedge
{
    /// <summary>Angles are measured in the coordinate d + beltrami conj(d).</summary>
    public Wedge(Problem problem, Frame frame, Side before, Side after, Complex beltrami)
    {
        (JustBefore, JustAfter) = (before.To - (1e-9 * (before.To - before.From)), after.From + (1e-9 * (after.To - after.From)));
        First = RimSamples.On(frame, before.Edge, JustBefore).Operators(problem.Conditions)[0];
        Second = RimSamples.On(frame, after.Edge, JustAfter).Operators(problem.Conditions)[0];
        Complex Local(Complex d) => d + (beltrami * Complex.Conjugate(d));
        double Slant(LocalCondition condition, Complex tangent)
        {
            var relative = Local(new Complex(condition.Tangential, -condition.Normal) * tangent) / Local(tangent);
            return condition.IsDirichlet ? Math.PI / 2 : Math.Atan(-relative.Real / relative.Imaginary);
        }

        Complex arriving = before.Edge.Tangent(JustBefore), leaving = after.Edge.Tangent(JustAfter);
        Turn = (Local(leaving) / Local(arriving)).Phase;
        Angle = Math.Clamp(Math.PI - Turn, 0.05, Math.Tau - 0.05);
        Bisector = Complex.FromPolarCoordinates(1, Local(leaving).Phase + (Angle / 2));

        // r^nu cos(nu theta + phase) meets both conditions when nu times the angle is the difference of their slants, modulo pi.
        SlantChange = Slant(Second, leaving) - Slant(First, arriving);
        double phase = SlantChange - (Math.PI * Math.Floor((SlantChange / Math.PI) - 1e-6));
        (Exponent, AdjointExponent) = (phase / Angle, (phase > Math.PI - 1e-5 ? Math.PI : Math.PI - phase) / Angle);
    }

    /// <summary>The edges' parameters just either side of the vertex.</summary>
    public double JustBefore { get; }

    public double JustAfter { get; }

    public LocalCondition First { get; }

    public LocalCondition Second { get; }

    public bool IsOblique => Math.Abs(First.Tangential) + Math.Abs(Second.Tangential) > 1e-9;

    public double Turn { get; }

    /// <summary>The interior angle.</summary>
    public double Angle { get; }

    /// <summary>A unit vector into the domain.</summary>
    public Complex Bisector { get; }

    public double SlantChange { get; }

    public double Exponent { get; }

    public double AdjointExponent { get; }
}
