using System.Numerics;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Tests.Bem;

/// <summary>Green's identities, through harmonic functions that the elements must recover from their boundary data.</summary>
public class LaplaceSolverTests
{
    private static readonly Complex Well = new(0.3, 0.1);

    private static readonly Dictionary<string, BoundaryCondition> Operators = new()
    {
        ["dirichlet"] = new(Field.Zero, default) { U = Field.Constant(2) },
        ["neumann"] = new(Field.Zero, default) { Un = Field.Constant(1) },
        ["robin"] = new(Field.Zero, default) { U = Field.Constant(3), Un = Field.Constant(1) },
        ["stiff"] = new(Field.Zero, default) { U = Field.Constant(1e6), Un = Field.Constant(1) },
        ["oblique"] = new(Field.Zero, default) { U = Field.Constant(1), Un = Field.Constant(1), Ux = Field.Constant(0.5) },
    };

    [Theory]
    [InlineData("dirichlet", "dirichlet")]
    [InlineData("dirichlet", "neumann")]
    [InlineData("neumann", "dirichlet")]
    [InlineData("robin", "neumann")]
    [InlineData("stiff", "robin")]
    [InlineData("oblique", "oblique")]
    public void A_harmonic_function_and_its_derivatives_are_recovered_up_to_the_rim(string outer, string inner)
    {
        var laplace = Annular(outer, inner, panels: 12, order: 16);
        var found = Recover(laplace);
        Complex[] places = [new(-0.5, 0.3), new(0, -0.8 + 1e-9), Well + 0.2001, new(1, 0)];
        foreach (var quantity in Enum.GetValues<Quantity>())
        {
            var values = found.Apply(
                PointOperator.Of(
                    quantity, laplace.Mesh.Region.Frame, [.. places.Select(z => z.Real)], [.. places.Select(z => z.Imaginary)]));
            for (int i = 0; i < places.Length; i++)
                Assert.Equal(Exact(quantity, places[i]), values[i, 0], quantity == Quantity.U ? 1e-10 : 1e-6);
        }
    }

    [Theory]
    [InlineData("dirichlet", "neumann")]
    [InlineData("robin", "dirichlet")]
    public void On_and_beside_the_nodes_nothing_is_lost_to_rounding(string outer, string inner)
    {
        var found = Recover(Annular(outer, inner, panels: 12, order: 16));
        var mesh = found.Mesh;
        Complex[] Beside(params double[] spacings) =>
        [
            .. from j in Enumerable.Range(0, mesh.Count)
               from spacing in spacings
               from direction in new[] { 1, Complex.ImaginaryOne }
               select mesh.Node(j) + (spacing * direction * mesh.Step(j)),
        ];
        double Worst(Quantity quantity, Complex[] places)
        {
            var values = found.Apply(
                PointOperator.Of(quantity, mesh.Region.Frame, [.. places.Select(z => z.Real)], [.. places.Select(z => z.Imaginary)]));
            return places.Select((z, i) => Math.Abs(values[i, 0] - Exact(quantity, z))).Aggregate(Math.Max);
        }

        Assert.All(Enum.GetValues<Quantity>(), quantity =>
            Assert.InRange(Worst(quantity, Beside(0, 1e-12, 1e-9, 1e-6, 1e-3, 0.04, 0.06)), 0, 3 * Worst(quantity, Beside(0.1, 0.3))));
    }

    [Fact]
    public void Under_pure_Neumann_conditions_the_paraboloid_carries_the_net_flux()
    {
        var laplace = Annular("neumann", "neumann", panels: 8, order: 12);
        var data = new Matrix(laplace.Mesh.Count, 1);
        var (first, count) = laplace.Mesh.NodesOfLoop(1);
        data.Column(0).Slice(first, count).Fill(1);

        // The divergence theorem: the Laplacian times the area is the flux through the hole.
        double area = Math.PI * (0.8 - 0.04);
        Assert.Equal(Math.Tau * 0.2 / area, laplace.Lift(data).Paraboloid[0, 0], 1e-11);
    }

    [Theory]
    [InlineData("dirichlet", 4)]
    [InlineData("robin", 4)]
    [InlineData("dirichlet", 5)]
    public void Interior_values_converge_at_one_order_above_the_elements(string condition, int order)
    {
        double Error(int panels)
        {
            var laplace = Annular(condition, condition, panels, order);
            double[] x = [-0.3, 0, 0.7, 0.2], y = [0.1, 0.5, 0, -0.4];
            var values = Recover(laplace).Apply(PointOperator.Of(Quantity.U, laplace.Mesh.Region.Frame, x, y));
            return Enumerable.Range(0, x.Length).Max(i => Math.Abs(values[i, 0] - Exact(Quantity.U, new Complex(x[i], y[i]))));
        }

        Assert.True(Math.Round(Math.Log2(Error(24) / Error(48))) >= order + 1, $"{Error(24)} then {Error(48)}");
    }

    /// <summary>The real part of exp(z) + log(z - well) + 0.05 / (z - well), or a derivative of it.</summary>
    private static double Exact(Quantity quantity, Complex z)
    {
        Complex e = Complex.Exp(z), r = 1 / (z - Well), slope = e + r - (0.05 * r * r), curvature = e - (r * r) + (0.1 * r * r * r);
        return quantity switch
        {
            Quantity.U => (e + Complex.Log(z - Well) + (0.05 * r)).Real,
            Quantity.Ux => slope.Real,
            Quantity.Uy => -slope.Imaginary,
            Quantity.Uxx => curvature.Real,
            Quantity.Uxy => -curvature.Imaginary,
            _ => -curvature.Real,
        };
    }

    private static Expansion Recover(LaplaceSolver laplace)
    {
        var at = LiftedBasis.BoundaryOperator(laplace).Table;
        var data = new Matrix(at.Rows, 1);
        for (int j = 0; j < at.Rows; j++)
            data[j, 0] = Enum.GetValues<Quantity>().Sum(q => at[j, PointOperator.U + (int)q] * Exact(q, laplace.Mesh.Node(j)));
        var basis = new SourceBasis(new SourcePlan(2, 2, new([])), 1);
        return new Expansion(basis, new Matrix(basis.Count, 1), laplace.Mesh, laplace.Lift(data).Densities);
    }

    /// <summary>An ellipse with a hole, placed so that its frame is the model's own.</summary>
    private static LaplaceSolver Annular(string outer, string inner, int panels, int order)
    {
        var rim = new Shape([new Arc(new Point(0, 0), 1, 0.8, 0, Math.Tau)], default);
        var hole = new Shape([new Arc(new Point(Well.Real, Well.Imaginary), 0.2, 0.2, 0, Math.Tau) { Condition = 1 }], default);
        var region = RegionBuilder.Build(rim, [hole]).Region!.InFrame(new Frame(default, Complex.One, Complex.ImaginaryOne));
        var sides = region.Loops.Select((loop, k) => new Side(k, loop.Edges.Single(), 0, 1, null, null));
        Panel[] elements =
        [
            .. sides.SelectMany(side =>
                Enumerable.Range(0, panels).Select(k => new Panel(side, (double)k / panels, (k + 1.0) / panels, order))),
        ];
        return new LaplaceSolver(new BoundaryMesh(region, elements), [Operators[outer], Operators[inner]]);
    }
}
