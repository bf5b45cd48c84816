using System.Numerics;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Basis;

/// <summary>
/// The function <c>conj(w)^Conjugate w^(Whole + Fraction)</c>, perhaps times log|w|. Its real and imaginary parts both serve.
/// </summary>
internal readonly record struct SingularTerm(int Conjugate, int Whole, double Fraction, bool HasLog)
{
    public int Parts => Fraction == 0 && Conjugate == Whole ? 1 : 2;
}

/// <summary>
/// Particular solutions with the singularity that a corner or a hole induces. The boundary elements carry the harmonic part of that
/// singularity; these carry what the rest of the equation makes of it.
/// </summary>
/// <param name="Position">The vertex, or the hole's core.</param>
/// <param name="Beltrami">With d the offset from there, d + Beltrami conj(d) is a coordinate in which the diffusion is isotropic.</param>
/// <param name="Turn">w is that coordinate times this unit number, which lays the branch cut on the negative axis.</param>
/// <param name="CutLength">Where the cut must end to stay outside the domain; fractional powers are then of w / (w + CutLength).</param>
/// <param name="Terms">The functions.</param>
internal sealed record SingularSite(Complex Position, Complex Beltrami, Complex Turn, double CutLength, Sequence<SingularTerm> Terms)
{
    public const int LargestPower = 4;

    public int Count { get; } = Terms.Items.Sum(term => term.Parts);

    /// <summary>Applies an operator to every function: a row for each point, a column for each function.</summary>
    public void Apply(Matrix at, Matrix result)
    {
        Span<Complex> powers = stackalloc Complex[(2 * LargestPower) + 1];
        for (int i = 0; i < at.Rows; i++)
        {
            var offset = new Complex(at[i, PointOperator.X], at[i, PointOperator.Y]) - Position;
            var w = (offset + (Beltrami * Complex.Conjugate(offset))) * Turn;
            w = Square(w) < 1e-40 ? 1e-20 : w;
            Complex r = Complex.Conjugate(w) / Square(w), conjugateR = Complex.Conjugate(r);
            powers[LargestPower] = 1;
            for (int k = 1; k <= LargestPower; k++)
                (powers[LargestPower + k], powers[LargestPower - k]) = (powers[LargestPower + k - 1] * w, powers[LargestPower - k + 1] * r);
            var end = double.IsFinite(CutLength) ? Complex.Conjugate(w + CutLength) / Square(w + CutLength) : 0;
            var (value, slope, curvature, mixed) = InLocalForm(at, i);
            Complex first = slope * r, second = curvature * r * r, atEnd = slope * end, across = curvature * r * end;
            Complex endSquared = curvature * end * end;
            var (both, bothAtEnd) = (mixed * Square(r), mixed * conjugateR * end);
            double logarithm = double.NaN, fraction = 0, angle = 0;
            Complex root = 1;
            int column = 0;
            foreach (var term in Terms.Items)
            {
                if (double.IsNaN(logarithm) && (term.HasLog || term.Fraction != 0))
                {
                    var ratio = end == 0 ? w : w * end;
                    (logarithm, angle) = (Math.Log(Square(ratio)) / 2, term.HasLog ? 0 : ratio.Phase);
                }

                if (term.Fraction != fraction)
                {
                    (fraction, root) =
                        (term.Fraction, Complex.FromPolarCoordinates(Math.Exp(term.Fraction * logarithm), term.Fraction * angle));
                }

                double a = term.Whole + fraction, k = term.Conjugate;
                var factor = value + (a * first) + (k * Complex.Conjugate(first))
                    + (a * (a - 1) * second) + (k * (k - 1) * Complex.Conjugate(second)) + (a * k * both);
                if (end != 0)
                    factor += fraction * (((fraction + 1) * endSquared) - atEnd - (2 * a * across) - (k * bothAtEnd));
                if (term.HasLog)
                {
                    factor = (factor * logarithm) + first.Real
                        + ((a - 0.5) * second) + ((k - 0.5) * Complex.Conjugate(second)) + ((a + k) / 2 * both);
                }

                var applied = factor * root * powers[LargestPower + term.Whole] * Complex.Conjugate(powers[LargestPower + term.Conjugate]);
                result[i, column++] = applied.Real;
                if (term.Parts == 2)
                    result[i, column++] = applied.Imaginary;
            }
        }
    }

    private static double Square(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>The operator as value + 2 Re(slope d/dw + curvature d2/dw2) + mixed d2/dw dconj(w).</summary>
    private (double Value, Complex Slope, Complex Curvature, double Mixed) InLocalForm(Matrix at, int i)
    {
        var slope = new Complex(at[i, PointOperator.Ux], at[i, PointOperator.Uy]);
        var curvature = new Complex(at[i, PointOperator.Uxx] - at[i, PointOperator.Uyy], at[i, PointOperator.Uxy]);
        double mixed = 2 * (at[i, PointOperator.Uxx] + at[i, PointOperator.Uyy]);
        if (Beltrami == 0)
            return (at[i, PointOperator.U], slope * Turn, curvature * Turn * Turn, mixed);
        return (
            at[i, PointOperator.U],
            (slope + (Beltrami * Complex.Conjugate(slope))) * Turn,
            (curvature + (Beltrami * (mixed + (Beltrami * Complex.Conjugate(curvature))))) * Turn * Turn,
            (mixed * (1 + Square(Beltrami))) + (4 * (curvature * Complex.Conjugate(Beltrami)).Real));
    }
}
