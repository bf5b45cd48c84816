using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Features;

/// <summary>A rough measure of the layers that an equation makes, from its coefficients at a few points and the initial value.</summary>
internal sealed class LengthScales
{
    private const int Samples = 24;

    /// <param name="problem">The problem.</param>
    /// <param name="region">Lengths are in its frame.</param>
    /// <param name="firstTime">The first at which the solution is reported.</param>
    public LengthScales(Problem problem, Region region, double firstTime)
    {
        var (equation, frame) = (problem.Equation, region.Frame);
        Complex perX = frame.VectorToFrame(Complex.One), perY = frame.VectorToFrame(Complex.ImaginaryOne);
        Field[] fields = [equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy];
        var jets = new Matrix(1, 2 * fields.Length);
        foreach (var (x, y) in region.Cover(Samples))
        {
            jets.Clear();
            jets[0, 0] = equation.Varying is null ? 0 : problem.Initial[0].Value.At(x, y, 0);
            var partials = jets.ColumnRange(fields.Length, fields.Length);
            equation.Varying?.Kernel(new Points([x], [y]), problem.EndTime / 2, Jets.Of(jets), new double[1], Jets.Of(partials));
            double[] c = [.. fields.Select((field, k) => field.At(x, y, 0) + partials[0, k])];
            double diffusion = ((c[3] * Planar.Dot(perX, perX)) + (c[4] * Planar.Dot(perX, perY)) + (c[5] * Planar.Dot(perY, perY))) / 2;
            double rate = Math.Abs(c[0]) + equation.TimeTerms.Sum(term => Math.Abs(term.Weight.At(x, y, 0)) * Math.Pow(firstTime, -term.Order));
            double layer = Math.Min(Math.Sqrt(diffusion / rate), diffusion / Planar.Length((c[1] * perX) + (c[2] * perY)));
            Diffuses |= diffusion != 0;
            Layer = double.MinNumber(Layer, layer);
        }

        Diffuses |= equation.Varying?.Reads.Any(quantity => quantity > Quantity.Uy) == true;
    }

    /// <summary>Whether the equation has any second derivative.</summary>
    public bool Diffuses { get; }

    /// <summary>The thinnest layer that reaction, drift or the first moments can make against diffusion.</summary>
    public double Layer { get; } = double.PositiveInfinity;
}
