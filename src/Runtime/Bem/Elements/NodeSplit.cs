using System.Numerics;

namespace FracBem.Bem.Elements;

/// <summary>
/// The barycentric quotient at a point beside a node, multiplied above and below by the offset d to that node. As it stands, the quotient
/// gives its m-th derivative with a rounding error that grows like 1 / d^m. In this form nothing is divided by d, which may be 0.
/// </summary>
/// <param name="Node">The node whose term dominates the sums.</param>
/// <param name="Reciprocal">One over the sum of <c>dz_j / (z_j - z)</c>.</param>
/// <param name="Cardinal">The weight of that node's value in the quotient.</param>
internal readonly record struct NodeSplit(int Node, AnalyticJet Reciprocal, AnalyticJet Cardinal)
{
    // The sum is 2 pi i away from the rim. It passes this only within about a twentieth of the nodes' spacing from one of them.
    private const double LargestSum = 20;

    /// <summary>Judges by the sum of <c>dz_j / (z_j - z)</c>, which is NaN on a node.</summary>
    public static bool IsNeeded(Complex sum) => !((sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary) < LargestSum * LargestSum);

    public static NodeSplit At(BoundaryMesh mesh, Complex z)
    {
        int node = Dominant(mesh, z);
        AnalyticJet others = default;
        for (int j = 0; j < mesh.Count; j++)
        {
            if (j != node)
                others += mesh.Step(j) * Offset(j).Reciprocal();
        }

        var inverse = (new AnalyticJet(mesh.Step(node), 0, 0) + (Offset(node) * others)).Reciprocal();
        return new NodeSplit(node, Offset(node) * inverse, mesh.Step(node) * inverse);

        AnalyticJet Offset(int j) => new(mesh.Node(j) - z, -1, 0);
    }

    private static int Dominant(BoundaryMesh mesh, Complex z)
    {
        var (node, least) = (0, double.PositiveInfinity);
        for (int j = 0; j < mesh.Count; j++)
        {
            double dx = mesh.X[j] - z.Real, dy = mesh.Y[j] - z.Imaginary, square = ((dx * dx) + (dy * dy)) / (mesh.Ds[j] * mesh.Ds[j]);
            if (square < least)
                (node, least) = (j, square);
        }

        return node;
    }
}
