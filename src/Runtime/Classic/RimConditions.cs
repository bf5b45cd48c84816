using System.Numerics;
using FracBem.Classic.Nodes;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Classic;

/// <summary>The boundary conditions at the elements' nodes, as <c>Value u + Flux u_n = data</c> with u_n in frame units.</summary>
internal sealed class RimConditions
{
    /// <summary>Above the rounding of a typed normal such as 0.7071, as a share of the normal derivative's coefficient.</summary>
    private const double LeastObliquity = 1e-4;

    private readonly List<(BoundaryCondition Condition, int[] Elements, NodeSet Nodes)> _groups = [];

    public RimConditions(IReadOnlyList<BoundaryCondition> conditions, ClassicMesh mesh)
    {
        var (elements, frame) = (mesh.Rim.Elements, mesh.Region.Frame);
        (Value, Flux) = (new double[elements.Length], new double[elements.Length]);
        foreach (var group in Enumerable.Range(0, elements.Length).GroupBy(k => elements[k].Edge.Condition))
        {
            var condition = conditions[group.Key];
            int[] members = [.. group];
            Element[] own = [.. members.Select(k => elements[k])];
            Complex[] normals = [.. own.Select(element => -Planar.LeftNormal(element.Edge.Tangent(element.Parameter)))];
            var onRim = new NodeSet(frame, own.Select(element => element.Edge.Position(element.Parameter)), normals);
            var nodes =
                new NodeSet(frame, own.Select(element => element.Node), own.Select(element => element.Normal)) { Substitutes = onRim };
            _groups.Add((condition, members, nodes));

            // Whether u_x and u_y add up to a normal derivative can be told only on the rim itself.
            double[] ux = onRim.Sample(condition.Ux, condition.Span), uy = onRim.Sample(condition.Uy, condition.Span);
            double[] u = nodes.Sample(condition.U, condition.Span), un = nodes.Sample(condition.Un, condition.Span);
            for (int i = 0; i < members.Length; i++)
            {
                var direction = new Complex(ux[i], uy[i]);
                double flux = un[i] + Planar.Dot(direction, normals[i]);
                if (Math.Abs(Planar.Cross(direction, normals[i])) > LeastObliquity * Math.Abs(flux))
                    throw ClassicFaults.Oblique(condition.Span);
                (Value[members[i]], Flux[members[i]]) = (u[i], flux / frame.AxisX.Real);
            }
        }
    }

    public double[] Value { get; }

    public double[] Flux { get; }

    public void WriteData(double t, Span<double> data)
    {
        foreach (var (condition, members, nodes) in _groups)
        {
            double[] values = nodes.Sample(condition.Data, condition.Span, t);
            for (int i = 0; i < members.Length; i++)
                data[members[i]] = values[i];
        }
    }
}
