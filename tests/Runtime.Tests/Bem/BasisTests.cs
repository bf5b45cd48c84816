using System.Numerics;
using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Features;
using FracBem.Features.Signals;
using FracBem.Geometry;
using FracBem.Geometry.Meshing;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time;

namespace FracBem.Tests.Bem;

public class BasisTests
{
    private static readonly Region Disk = RegionBuilder.Build(new Shape([new Arc(default, 1, 1, 0, Math.Tau)], default), []).Region!;

    [Fact]
    public void Every_particular_solution_has_the_derivatives_that_differences_give()
    {
        const double Step = 2e-4, X = 0.31, Y = -0.22;
        SingularTerm[] powers = [new(1, 1, 2 / 3.0, false), new(2, -1, 2 / 3.0, false), new(0, 0, 0.5, false)];
        SingularTerm[] logarithms = [new(1, 1, 0, true), new(2, 0, 0, true), new(1, -2, 0, false)];
        var plan = new SourcePlan(7, 5, new([]))
        {
            Centres = new([new Centre(new Complex(0.2, 0.1), 0.1)]),
            Sites = new(
            [
                new SingularSite(new Complex(-0.1, 0.2), 0, Complex.FromPolarCoordinates(1, 0.7), double.PositiveInfinity, new(powers)),
                new SingularSite(new Complex(-0.3, 0.1), new Complex(0.2, -0.1), Complex.One, 0.4, new(powers)),
                new SingularSite(new Complex(0.6, 0.3), 0, Complex.One, double.PositiveInfinity, new(logarithms)),
            ]),
        };
        var basis = new SourceBasis(plan, 0.8);
        Matrix Sample(Quantity quantity, int i, int j) =>
            Expansion.Apply(
                basis, Matrix.Identity(basis.Count), PointOperator.Of(quantity, Disk.Frame, [X + (i * Step)], [Y + (j * Step)]));

        for (int k = 0; k < basis.Count; k++)
        {
            double U(int i, int j) => Sample(Quantity.U, i, j)[0, k];
            Assert.Equal((U(1, 0) - U(-1, 0)) / (2 * Step), Sample(Quantity.Ux, 0, 0)[0, k], 1e-5);
            Assert.Equal((U(0, 1) - U(0, -1)) / (2 * Step), Sample(Quantity.Uy, 0, 0)[0, k], 1e-5);
            Assert.Equal((U(1, 0) - (2 * U(0, 0)) + U(-1, 0)) / (Step * Step), Sample(Quantity.Uxx, 0, 0)[0, k], 1e-4);
            Assert.Equal((U(0, 1) - (2 * U(0, 0)) + U(0, -1)) / (Step * Step), Sample(Quantity.Uyy, 0, 0)[0, k], 1e-4);
            Assert.Equal((U(1, 1) - U(1, -1) - U(-1, 1) + U(-1, -1)) / (4 * Step * Step), Sample(Quantity.Uxy, 0, 0)[0, k], 1e-4);
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(2, 3)]
    public void A_crowded_element_still_integrates_along_its_arc(int startPower, int endPower)
    {
        var edge = Disk.Loops[0].Edges[0];
        var panel = new Panel(new Side(0, edge, 0, 1, null, null), 0.1, 0.3, 20) { StartPower = startPower, EndPower = endPower };
        var rule = PanelRule.Of(panel.Order);

        var integral = rule.Nodes.Zip(rule.Weights, (x, w) => w * panel.Position(x) * panel.Tangent(x)).Aggregate((a, b) => a + b);

        Complex from = edge.Position(0.1), to = edge.Position(0.3);
        Assert.InRange((integral - (((to * to) - (from * from)) / 2)).Magnitude, 0, 1e-12);
    }

    [Fact]
    public void The_quadrature_grades_itself_to_a_narrow_feature()
    {
        const double Width = 1e-4;
        var centre = new Complex(0.4, -0.3);

        double integral = Integrate([new Centre(centre, Width / 2)], [], z => Math.Exp(-Math.Pow((z - centre).Magnitude / Width, 2)));

        Assert.Equal(1, integral / (Math.PI * Width * Width), 1e-7);
    }

    [Fact]
    public void The_quadrature_follows_jumps_that_cross_each_other()
    {
        static double Circle(Complex z) => (z - new Complex(0.2, 0.1)).Magnitude - 0.5;
        static double Line(Complex z) => z.Real - 0.2;

        double area = Integrate([], [Circle, Line], z => Circle(z) < 0 && Line(z) > 0 ? 1 : 0);

        Assert.Equal(Math.PI / 8, area, 1e-8);
    }

    [Fact]
    public void Data_is_separated_into_a_few_shapes_even_if_one_is_a_brief_pulse()
    {
        static double Data(int i, double t) =>
            (Math.Sin(i) * Math.Cos(9 * t)) + (i / Math.Sqrt(t)) + (Math.Cos(i * i) * Math.Exp(-Math.Pow((t - 0.37) / 1e-5, 2)));
        var times = new SampleTimes(new Timeline(1, [], [new(0.36995, 0.37005, 4e-5)]), [null]);

        var field = new SeparatedField(
            50, (t, values) => Enumerable.Range(0, 50).Select(i => Data(i, t)).ToArray().CopyTo(values), times, 1e-12);

        Assert.InRange(field.Rank, 3, 5);
        double[] amplitudes = [.. field.Pivots.Select(i => Data(i, 0.370004))];
        field.ToAmplitudes(amplitudes);
        var rebuilt = Dense.Product(field.Shapes, Matrix.OfColumn(amplitudes));
        Assert.All(Enumerable.Range(0, 50), i => Assert.Equal(Data(i, 0.370004), rebuilt[i, 0], 1e-10));
    }

    private static double Integrate(Centre[] features, Func<Complex, double>[] interfaces, Func<Complex, double> integrand)
    {
        var plan = new SourcePlan(12, 12, new(features)) { Generation = 5 };
        var tiling = new Tiling(Disk.Frame, Triangulation.Of(Disk), [], [.. interfaces.Select(level => new Interface(level))], new([]));
        var rule = new DomainQuadrature(tiling, new SourceBasis(plan, 1), plan);
        return Enumerable.Range(0, rule.Count).Sum(i => rule.Weights[i] * integrand(rule.Position(i)));
    }
}
