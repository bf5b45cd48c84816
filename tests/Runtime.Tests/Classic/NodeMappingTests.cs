using FracBem.Classic.Nodes;
using FracBem.Geometry.Plane;
using FracBem.Modeling;
using FracBem.Solutions;
using FracBem.Solving;
using static FracBem.Tests.Classic.Problems;

namespace FracBem.Tests.Classic;

public class NodeMappingTests
{
    private static readonly ClassicScheme Scheme = new(80, 120, 5);

    [Fact]
    public void Moved_nodes_stay_inside_and_no_triangle_inverts()
    {
        var origin = Lay(Plate(1));
        var mapping = new NodeMapping(origin);
        var random = new Random(1);
        int moved = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            var region = Plate(0.4 + (1.2 * random.NextDouble())).Checked().Region;
            if (mapping.MoveTo(region) is not { } mesh)
                continue;
            moved++;
            Assert.Equal(origin.Nodes.Length, mesh.Nodes.Length);
            Assert.All(mesh.Nodes, node => Assert.True(region.IsInside(node)));
            Assert.All(mesh.Triangles, t => Assert.Equal(1, Planar.Side(mesh.Vertex(t.A), mesh.Vertex(t.B), mesh.Vertex(t.C))));
        }

        Assert.InRange(moved, 15, 59);
    }

    [Fact]
    public void Nodes_follow_a_stretched_rectangle_exactly()
    {
        var origin = Lay(Wave(Rectangle(1, 1), 1, 0));
        var moved = new NodeMapping(origin).MoveTo(Wave(Rectangle(3, 2), 1, 0).Checked().Region)!;
        Assert.All(origin.ToLayout(1).Centres.Zip(moved.ToLayout(1).Centres), pair =>
            Assert.InRange(double.Hypot((3 * pair.First.X) - pair.Second.X, (2 * pair.First.Y) - pair.Second.Y), 0, 1e-13));
    }

    [Fact]
    public void A_study_moves_its_nodes_from_the_models_own_shape_or_else_lays_them_afresh()
    {
        var workspace = new Workspace(Influence.Geometry);
        MeshOrigin.Set(workspace, new Sized(Plate).ToProblem);
        Assert.Equal(Plate(1.6).Solve(Scheme).Layout.Centres, Plate(1.6).Solve(Scheme, workspace).Layout.Centres);

        var nearby = Plate(1.01).Solve(Scheme, workspace);
        Assert.All(Plate(1).Solve(Scheme).Layout.Centres.Zip(nearby.Layout.Centres), pair =>
            Assert.InRange(double.Hypot(pair.First.X - pair.Second.X, pair.First.Y - pair.Second.Y), 1e-9, 0.011));
        Assert.InRange(
            ExactErrors.Measure(Plate(1.01).Checked(), nearby)![Quantity.U].Rms, 0, 1.2 * Plate(1).Errors(Scheme)[Quantity.U].Rms);
    }

    /// <summary>The size stretches the plate and moves its hole.</summary>
    private static Problem Plate(double size) =>
        Wave(Ellipse(0.8 + (0.2 * size), 0.8), 1, 0) with { Holes = [Ellipse(0.2, 0.2, new Point(0.1, 0.9 * (size - 1)))] };

    private static ClassicMesh Lay(Problem problem) =>
        ClassicMesh.Lay(problem.Checked().Region, Scheme, new ClassicFaults(problem, Scheme));
}
