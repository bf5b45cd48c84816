using System.Numerics;
using FracBem.Bem.Analysis;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Refinement;

/// <summary>How much a boundary element is thought to add to the error of the reported values.</summary>
/// <param name="Interior">From the decay of its Legendre coefficients.</param>
/// <param name="AtStart">From a singularity at its start, which only grading cures.</param>
/// <param name="AtEnd">The same at its end.</param>
/// <param name="Decay">The ratio of one Legendre coefficient to the one before.</param>
internal readonly record struct PanelError(double Interior, double AtStart, double AtEnd, double Decay)
{
    public double Largest => Math.Max(Interior, Math.Max(AtStart, AtEnd));
}

/// <summary>Judges the boundary elements by the Legendre coefficients of some harmonic functions' traces.</summary>
internal static class PanelErrors
{
    /// <summary>A faster decay is more often luck than smoothness.</summary>
    private const double FastestDecay = 0.05;

    /// <summary>A node faces an element across a slit if the way round is this many times longer, squared.</summary>
    private const double Detour = 6;

    // Calibrated against much finer elements on the random study, so that the indicator seldom falls below the true error.
    private const double CornerFactor = 0.1, NearFactor = 0.03, FarFactor = 0.3;

    public static PanelError[] Of(BoundaryMesh mesh, Matrix densities, ObservedPoints observed)
    {
        var errors = new PanelError[mesh.Panels.Count];
        double[] arcs = new double[mesh.Count + 1];
        for (int j = 0; j < mesh.Count; j++)
            arcs[j + 1] = arcs[j] + mesh.Ds[j];
        for (int p = 0; p < errors.Length; p++)
        {
            var panel = mesh.Panels[p];
            var toLegendre = PanelRule.Of(panel.Order).ToLegendre;
            var real = Dense.Product(toLegendre, densities.RowRange(mesh.FirstNode[p], panel.Order));
            var imaginary = Dense.Product(toLegendre, densities.RowRange(mesh.Count + mesh.FirstNode[p], panel.Order));
            double length = panel.Length;
            double distance = Math.Max(0, Enumerable.Range(-2, 5).Min(k => observed.Distance(panel.Even.Position(k / 2.0))) - (length / 8));
            var (facing, own, quadratureError) = AcrossGap(mesh, p, arcs);
            for (int c = 0; c < densities.Columns; c++)
            {
                Complex[] coefficients = [.. Enumerable.Range(0, panel.Order).Select(k => new Complex(real[k, c], imaginary[k, c]))];
                var error = Judge(panel, coefficients, length, distance);
                var mismatch = new Complex(
                    densities[facing, c] - densities[own, c], densities[mesh.Count + facing, c] - densities[mesh.Count + own, c]);
                double acrossGap = mismatch.Magnitude * quadratureError * Math.Sqrt(length / (length + distance));
                if (acrossGap > error.Interior)
                    error = error with { Interior = acrossGap, Decay = Math.Pow(quadratureError, 1.0 / panel.Order) };
                errors[p] = error.Largest > errors[p].Largest || double.IsNaN(error.Largest) ? error : errors[p];
            }
        }

        return errors;
    }

    /// <summary>The errors' joint effect: they are partly independent, so it is less than their sum.</summary>
    public static double Total(PanelError[] errors) => Math.Sqrt(errors.Sum(error => error.Largest * error.Largest));

    // Across a narrow slit the trace is not one analytic function, so Gauss quadrature feels the pole at the facing node.
    private static (int Facing, int Own, double QuadratureError) AcrossGap(BoundaryMesh mesh, int panel, double[] arcs)
    {
        var (first, count) = mesh.NodesOfLoop(mesh.Panels[panel].Side.Loop);
        int start = mesh.FirstNode[panel], order = mesh.Panels[panel].Order, own = start + (order / 2), facing = own;
        double length = arcs[start + order] - arcs[start], perimeter = arcs[first + count] - arcs[first], nearest = length * length;
        for (int j = first; j < first + count; j++)
        {
            double dx = mesh.X[j] - mesh.X[own], dy = mesh.Y[j] - mesh.Y[own], square = (dx * dx) + (dy * dy);
            if (square >= nearest || (dx * mesh.Dy[own]) - (dy * mesh.Dx[own]) <= 0)
                continue;
            double along = Math.Abs(arcs[j] - arcs[own]), around = Math.Min(along, perimeter - along);
            if (around * around > Detour * square)
                (facing, nearest) = (j, square);
        }

        double x = Math.Sqrt(nearest) * Math.PI / (order * mesh.Ds[own]);
        return (facing, own, facing == own ? 0 : Math.Pow(x + Math.Sqrt(1 + (x * x)), -2 * order));
    }

    private static PanelError Judge(Panel panel, Complex[] coefficients, double length, double distance)
    {
        int order = panel.Order;
        Complex last = coefficients[^1], before = coefficients[^2];
        double tail = last.Magnitude + before.Magnitude;
        double earlier = coefficients[^3].Magnitude + (order > 4 ? coefficients[^4].Magnitude : 0);
        double size = coefficients[1].Magnitude + coefficients[2].Magnitude + tail;
        if (tail <= 2e-15 * order * (size + coefficients[0].Magnitude))
            return default;

        // Gauss quadrature squares the relative error, but a point near the element sees it unsquared.
        double decay = Math.Clamp(Math.Sqrt(tail / (earlier + 1e-300)), FastestDecay, 1), next = tail * decay * decay;
        double x = 2 * distance / length, nearField = Math.Pow(x + Math.Sqrt(1 + (x * x)), -order);
        double interior = next * Math.Max(NearFactor * nearField, FarFactor * next / size * length / (length + distance));

        // A singularity at the end gives coefficients of one sign, and one at the start alternating signs.
        double AtVertex(Vertex? vertex, Complex sum, int near, int far)
        {
            double reach = length * Panel.Clustering(near / (double)(order * order), near, far);
            double local = CornerFactor * order * sum.Magnitude / 2 * decay * decay;
            return vertex is null ? 0 : local * vertex.Strength * Math.Pow(reach / (reach + distance), vertex.Decay);
        }

        return new PanelError(
            interior,
            AtVertex(panel.Start, (last / decay) - before, panel.StartPower, panel.EndPower),
            AtVertex(panel.End, (last / decay) + before, panel.EndPower, panel.StartPower),
            decay);
    }
}
