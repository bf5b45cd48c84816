using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using FracBem.Hosting.Output.Sampling;

namespace FracBem.Hosting.Output.Plots;

/// <summary>The values that a colour bar spans, and whether some lie beyond it.</summary>
internal readonly record struct ColourRange(double Low, double High, bool IsCut)
{
    public ColourRange With(ColourRange other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High), IsCut || other.IsCut);
}

/// <summary>One field at several times, on a mesh that is finer where it is steep.</summary>
internal sealed class FieldFrames
{
    private const int Rounds = 4;

    // A triangle is refined if the field changes by more than this share of its range across it, down to about a pixel.
    private const double Steep = 0.07, LeastSide = 0.005;

    private readonly int _evenNodes;
    private readonly Quantity _quantity;

    public FieldFrames(SolvedModel result, DisplayMesh mesh, Quantity quantity, double[] times)
    {
        (Mesh, _quantity, _evenNodes) = (mesh, quantity, mesh.Nodes.Count);
        Values = result.Evaluate(quantity, mesh.Points, times);
        double[] spans = [.. Enumerable.Range(0, times.Length).Select(Range).Select(range => range.High - range.Low)];

        // A field that is flat but for its error is not worth refining.
        double noise = quantity == Quantity.U
            ? 100 * (result.Solution.ErrorEstimate is double estimate && double.IsFinite(estimate) ? estimate : 0)
            : 0;
        for (int round = 0; round < Rounds && Mesh.Nodes.Count < 2 * _evenNodes; round++)
        {
            var steep = Mesh.Triangles.FindAll(triangle => LongestSide(triangle) > LeastSide
                && Values.Index().Any(time => Spread(time.Item, triangle) > Math.Max(Steep * spans[time.Index], noise)));
            if (steep.Count == 0)
                break;
            int known = Mesh.Nodes.Count;
            Mesh = Mesh.Refined(steep);
            Values = [.. Values.Zip(result.Evaluate(quantity, Mesh.Points[known..], times), (old, added) => (double[])[.. old, .. added])];
        }
    }

    public DisplayMesh Mesh { get; }

    /// <summary>For each time, the values at the mesh's nodes.</summary>
    public double[][] Values { get; }

    /// <summary>
    /// The whole range, unless a derivative is singular somewhere: a few huge values would then leave the rest one colour.
    /// </summary>
    public ColourRange Range(int time)
    {
        var finite = Values[time].Where(double.IsFinite).DefaultIfEmpty().ToList();
        double low = finite.Min(), high = finite.Max();
        double[] even = [.. Values[time].Take(_evenNodes).Where(double.IsFinite).DefaultIfEmpty().Order()];
        double lower = even[even.Length / 100], upper = even[^(1 + (even.Length / 100))];
        bool isCut = _quantity != Quantity.U && upper > lower && high - low > 4 * (upper - lower);
        return isCut ? new ColourRange(lower, upper, true) : new ColourRange(low, high, false);
    }

    private static double Spread(double[] values, Triangle t) =>
        Math.Max(values[t.A], Math.Max(values[t.B], values[t.C])) - Math.Min(values[t.A], Math.Min(values[t.B], values[t.C]));

    private double LongestSide(Triangle t) => Math.Max(
        Planar.Length(Mesh.Nodes[t.A] - Mesh.Nodes[t.B]),
        Math.Max(Planar.Length(Mesh.Nodes[t.B] - Mesh.Nodes[t.C]), Planar.Length(Mesh.Nodes[t.C] - Mesh.Nodes[t.A])));
}
