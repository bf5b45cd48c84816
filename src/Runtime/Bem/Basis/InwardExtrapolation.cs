using System.Numerics;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Basis;

/// <summary>
/// Derivatives where the nodes crowd, as they do at the ends of elements. An error e in nodes that are h apart is one of e / h^m in
/// an m-th derivative, but it fades quickly away from the rim. So the derivative is read on a ray into the domain, at distances that
/// grow geometrically, and extrapolated back from ever further along it. That stops as soon as the result moves by more than the
/// nodes' errors explain, so the detail of a true singularity is kept (Lepski's rule).
/// </summary>
internal sealed class InwardExtrapolation(Expansion functions, Quantity quantity)
{
    private const int Stencil = 6, Batch = 256;
    private const double Growth = 1.6;

    /// <summary>The fewest readings that give an extrapolation to judge after the two that judge the direct value.</summary>
    private const int FewestReadings = Stencil + 2;

    /// <summary>An extrapolation must be this much steadier than the direct value to replace it.</summary>
    private const double LeastGain = 4;

    /// <summary>The longest ray, in the frame, where the domain's half-length is 1.</summary>
    private const double Reach = 0.5;

    private static readonly double WidestSpacing = Reach / Math.Pow(Growth, FewestReadings - 1);

    // Lagrange's weights at 0 for the nodes 1, Growth, Growth^2, ...
    private static readonly double[] Weights =
    [
        .. Enumerable.Range(0, Stencil).Select(k =>
            Enumerable.Range(0, Stencil).Where(j => j != k).Aggregate(1.0, (product, j) => product / (1 - Math.Pow(Growth, k - j)))),
    ];

    private static readonly double Amplification = Weights.Sum(Math.Abs);

    private readonly RimResolution _rim = new(functions.Mesh, functions.Densities);
    private readonly int _order = quantity is Quantity.Ux or Quantity.Uy ? 1 : 2;

    /// <summary>Whether a point is near enough to the rim that its derivatives may gain.</summary>
    public static bool Concerns(BoundaryMesh mesh, Complex z) => mesh.Region.Index.Nearest(z, WidestSpacing).Distance < WidestSpacing;

    /// <summary>Corrects the quantity's values, which have a row for each place and a column for each function.</summary>
    public void Improve(Complex[] places, Matrix values)
    {
        var rays = Enumerable.Range(0, places.Length)
            .Where(i => Concerns(functions.Mesh, places[i]))
            .Select(i => RayFrom(places[i], i))
            .Where(ray => ray.Points.Length >= FewestReadings);
        foreach (var batch in rays.Chunk(Batch))
        {
            Complex[] points = [.. batch.SelectMany(ray => ray.Points)];
            var at = PointOperator.Of(
                quantity, functions.Mesh.Region.Frame, [.. points.Select(z => z.Real)], [.. points.Select(z => z.Imaginary)]);
            double size = Enumerable.Range(PointOperator.U, PointOperator.Width - PointOperator.U).Sum(c => Math.Abs(at.Table[0, c]));
            var readings = functions.Apply(at);
            int first = 0;
            foreach (var ray in batch)
            {
                for (int c = 0; c < values.Columns; c++)
                {
                    double noise = Amplification * size * _rim.Noise(ray.Joint, c) / Math.Pow(ray.Spacing, _order);
                    values[ray.Row, c] = Steadiest(values[ray.Row, c], readings.Column(c).Slice(first, ray.Points.Length), noise);
                }

                first += ray.Points.Length;
            }
        }
    }

    private Ray RayFrom(Complex z, int row)
    {
        double spacing = _rim.Spacing(z);
        int joint = _rim.NearestJoint(z);
        List<Complex> points = [];
        for (double distance = spacing; distance <= Reach && !_rim.IsSingular(joint); distance *= Growth)
        {
            var point = z + (distance * _rim.Inward(joint));
            if (!functions.Mesh.Region.IsInside(point))
                break;
            points.Add(point);
        }

        return new Ray(row, joint, spacing, [.. points]);
    }

    /// <summary>
    /// Of the direct value and the extrapolations that its noise allows, the steadiest. Each is judged by two successive changes,
    /// since one alone may vanish by chance.
    /// </summary>
    private double Steadiest(double direct, ReadOnlySpan<double> readings, double noise)
    {
        double best = direct, least = 0, current = direct, earlierChange = 0, fading = Math.Pow(Growth, -_order);
        for (int k = 0; k + Stencil <= readings.Length; k++, noise *= fading)
        {
            double next = Vectors.Dot(Weights, readings.Slice(k, Stencil));
            double change = Math.Abs(next - current), doubt = Math.Max(change, earlierChange);
            if (k == 1)
                least = doubt / LeastGain;
            if (doubt < least)
                (best, least) = (current, doubt);
            if (!(change <= noise))
                break;
            (current, earlierChange) = (next, change);
        }

        return best;
    }

    private sealed record Ray(int Row, int Joint, double Spacing, Complex[] Points);
}
