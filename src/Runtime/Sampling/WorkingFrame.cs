using System.Numerics;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Sampling;

/// <summary>
/// Chooses the coordinates to solve in. The mean diffusion is made isotropic, so that the singularities at corners are harmonic
/// and the boundary elements carry them; then the domain is turned to fit a small box, long side first, with half-length 1.
/// </summary>
internal static class WorkingFrame
{
    private const double LargestAnisotropy = 1e4;

    public static double HalfHeight(Region region) => Outline(region, region.Frame).Max(z => Math.Abs(z.Imaginary));

    public static Frame For(Problem problem, Region region)
    {
        var (xx, xy, yy) = MeanDiffusion(problem, region);
        var frame = region.Frame;
        if (Math.Abs(xx - yy) + Math.Abs(xy) > 1e-13)
        {
            double root = Math.Sqrt(Math.Max((xx * yy) - (xy * xy), 1 / LargestAnisotropy));
            frame =
                frame with { AxisX = frame.AxisX.Real * new Complex(xx + root, xy), AxisY = frame.AxisX.Real * new Complex(xy, yy + root) };
        }

        var outline = Outline(region, frame);
        var turn = BestTurn(outline);
        var (centre, half) = Extent(outline, turn);
        return new Frame(
            frame.ToModel(centre * turn), frame.VectorToModel(turn * half.Real), frame.VectorToModel(turn * new Complex(0, half.Real)));
    }

    private static Complex[] Outline(Region region, Frame frame) =>
    [
        .. region.Loops[0].Edges.SelectMany(edge => edge.IsStraight
            ? [edge.Position(0)]
            : edge.Knots.Zip(edge.Knots.Skip(1))
                .SelectMany(k => Enumerable.Range(0, 8).Select(i => edge.Position(k.First + ((k.Second - k.First) * i / 8)))))
            .Select(z => frame == region.Frame ? z : frame.ToFrame(region.Frame.ToModel(z))),
    ];

    private static Complex BestTurn(Complex[] outline)
    {
        // The axes as given are kept unless another box is clearly smaller.
        var sides = outline
            .Select((z, k) => outline[(k + 1) % outline.Length] - z)
            .Where(side => side != 0)
            .OrderByDescending(side => side.Magnitude)
            .Take(8);
        var candidates = sides.Select(side => side / side.Magnitude)
            .Concat(Enumerable.Range(1, 29).Select(k => Complex.FromPolarCoordinates(1, k * Math.PI / 60)));
        double Area(Complex turn) => Extent(outline, turn).Half is var half ? half.Real * half.Imaginary : 0;
        var best = candidates.MinBy(Area);
        best = Area(best) < 0.8 * Area(1) ? best : 1;
        var size = Extent(outline, best).Half;
        return size.Imaginary > 1.001 * size.Real ? best * Complex.ImaginaryOne : best;
    }

    private static (Complex Centre, Complex Half) Extent(Complex[] outline, Complex turn)
    {
        double left = double.MaxValue, right = double.MinValue, bottom = double.MaxValue, top = double.MinValue;
        foreach (var point in outline)
        {
            var z = point * Complex.Conjugate(turn);
            (left, right, bottom, top) =
                (Math.Min(left, z.Real), Math.Max(right, z.Real), Math.Min(bottom, z.Imaginary), Math.Max(top, z.Imaginary));
        }

        return (new Complex(left + right, bottom + top) / 2, new Complex(right - left, top - bottom) / 2);
    }

    /// <summary>The mean of the diffusion tensors, each scaled to unit trace.</summary>
    private static (double Xx, double Xy, double Yy) MeanDiffusion(Problem problem, Region region)
    {
        var equation = problem.Equation;
        bool varies =
            equation.Varying is not null || equation.Uxx.VariesInSpace || equation.Uxy.VariesInSpace || equation.Uyy.VariesInSpace;
        double xx = 0, xy = 0, yy = 0;
        foreach (var place in varies ? region.Cover(40) : [region.Frame.Origin])
        {
            var (a, b, c) = new LocalEquation(problem, region.Frame, place).Diffusion;
            if (a + c > 0 && double.IsFinite(a + b + c))
                (xx, xy, yy) = (xx + (a / (a + c)), xy + (b / 2 / (a + c)), yy + (c / (a + c)));
        }

        return xx + yy > 0 ? (xx / (xx + yy), xy / (xx + yy), yy / (xx + yy)) : (0.5, 0, 0.5);
    }
}
