using FracBem.Classic;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Modeling;
using static FracBem.Tests.Classic.Problems;

namespace FracBem.Tests.Classic;

public class ClassicSolverTests
{
    [Fact]
    public void Example_3_is_at_least_as_accurate_as_printed()
    {
        double previous = double.PositiveInfinity;
        foreach (var (n, m, printed) in new[] { (40, 100, 8.87e-3), (80, 400, 2.08e-3), (160, 900, 4.83e-4) })
        {
            double error = Convection(1.9).Errors(new ClassicScheme(n, m, 16))[Quantity.U].Rms;
            Assert.InRange(error, 0, Math.Min(printed, previous / 2));
            previous = error;
        }
    }

    [Theory]
    [InlineData(1, 0, 1.6, TauWeight.Uniform)]
    [InlineData(2, 1, 0.7, TauWeight.Chebyshev)]
    [InlineData(0, 1, 2, TauWeight.Uniform)]
    [InlineData(0, -3, 1, TauWeight.Uniform)]
    public void Every_kind_of_condition_converges_on_a_domain_with_a_hole(double value, double flux, double order, TauWeight weight)
    {
        var problem = Wave(Ellipse(1, 0.8), value, flux, order) with { Holes = [Ellipse(0.25, 0.25, new Point(0.2, 0))] };
        var coarse = problem.Errors(new ClassicScheme(80, 80, 10) { Weight = weight });
        var fine = problem.Errors(new ClassicScheme(240, 320, 10) { Weight = weight });
        Assert.InRange(fine[Quantity.U].Rms, 0, Math.Min(0.02, coarse[Quantity.U].Rms / 2.5));
        Assert.All(fine, entry => Assert.InRange(entry.Value.Rms, 0, Math.Min(0.3, coarse[entry.Key].Rms)));
    }

    [Fact]
    public void Many_nodes_beside_few_elements_do_not_make_an_anisotropic_wave_grow()
    {
        var corner = Polygon(new(0, 0), new(1, 0), new(1, 0.5), new(0.5, 0.5), new(0.5, 1), new(0, 1));
        Assert.InRange(Wave(corner, 1, 0, 1.9).Errors(new ClassicScheme(40, 300, 12))[Quantity.U].Rms, 0, 0.01);
        Assert.InRange(Wave(Rectangle(1, 1), 0, 1, 2).Errors(new ClassicScheme(40, 300, 12))[Quantity.U].Rms, 0, 0.03);
    }

    [Fact]
    public void Any_small_resolution_on_an_awkward_shape_is_solved_or_refused()
    {
        Shape[] shapes = [Rectangle(50, 1), Ellipse(1, 0.02), Polygon(new(0, 0), new(3, 0), new(3, 0.1)), Ellipse(1, 1)];
        foreach (var (shape, n, m) in from shape in shapes
                                      from n in new[] { 3, 4, 9, 60 }
                                      from m in new[] { 1, 2, 40 }
                                      select (shape, n, m))
        {
            var problem = Wave(shape, 1, 0.2);
            void Solve() => Assert.True(double.IsFinite(problem.Errors(new ClassicScheme(n, m, 2))[Quantity.Uxy].Rms));
            if (Record.Exception(Solve) is { } fault)
                Assert.Equal("FPDE0502", Assert.IsType<ModelException>(fault).Diagnostics[0].Code);
        }
    }

    [Theory]
    [InlineData(1e-6, 1)]
    [InlineData(1e5, 0)]
    public void The_unit_of_length_does_not_matter(double unit, double value)
    {
        double Error(double size) => Wave(Rectangle(size, size), value, 1, 2.4, size).Errors(new ClassicScheme(40, 36, 6))[Quantity.U].Rms;
        Assert.Equal(1, Error(unit) / Error(1), 1e-6);
    }

    [Fact]
    public void The_rim_can_be_read_though_it_lies_outside_the_elements()
    {
        var problem = Wave(Ellipse(1, 1), 1, 0);
        Point[] rim = [.. Enumerable.Range(0, 240).Select(i => new Point(double.CosPi(i / 120.0), double.SinPi(i / 120.0)))];
        AssertReads(problem, rim, 0.02);
        AssertReads(Wave(Rectangle(1, 1), 1, 0), [new(0, 0), new(1, 1), new(0.5, 0), new(1, 0.01), new(1e-13, 0.3)], 0.02);
    }

    /// <summary>With no flux and no variation in space, only the time scheme errs.</summary>
    [Theory]
    [InlineData(0.5, TauWeight.Uniform, 5.7e-2)]
    [InlineData(0.5, TauWeight.Chebyshev, 4.9e-3)]
    [InlineData(0.75, TauWeight.Uniform, 4.2e-3)]
    [InlineData(0.75, TauWeight.Chebyshev, 1.5e-3)]
    public void One_polynomial_fits_a_singular_start_as_poorly_as_it_must(double alpha, TauWeight weight, double expected)
    {
        var problem = new Problem
        {
            Domain = Rectangle(1, 1),
            EndTime = 1.5,
            Equation =
                new([new(alpha, Field.Constant(1))], default) { Uxx = Field.Constant(1), Uyy = Field.Constant(1), U = Field.Constant(-2) },
            Initial = [new(0, Field.Constant(1), default)],
            Conditions = [new(Field.Zero, default) { Un = Field.Constant(1) }],
        };
        double u = problem.Solve(new ClassicScheme(16, 9, 12) { Weight = weight }).Evaluate(Quantity.U, [new Point(0.4, 0.5)], [1.5])[0, 0];
        Assert.Equal(1, Math.Abs(u - Special.MittagLeffler(alpha, 1, -2 * Math.Pow(1.5, alpha))) / expected, 0.04);
    }

    [Fact]
    public void The_structured_solve_and_the_condition_number_agree_with_the_dense_matrix()
    {
        var (problem, scheme) = (Wave(Ellipse(1, 0.8), 1, 0.5).Checked(), new ClassicScheme(30, 30, 7));
        var system = ClassicSolver.Collocate(problem, scheme, null, default).System;
        int size = system.Rows * system.Columns;
        Matrix Shaped(Matrix columns, int j) => new(columns.Data, j * size, system.Rows, system.Columns, system.Rows);
        Matrix identity = Matrix.Identity(size), dense = new(size, size);
        for (int j = 0; j < size; j++)
            system.Apply(Shaped(identity, j)).CopyTo(Shaped(dense, j));

        double[] moduli = [.. Eigenvalues.Of(dense).Select(value => value.Magnitude)];
        Assert.Equal(1, ClassicSolver.ConditionNumber(problem, scheme, null, default) * moduli.Min() / moduli.Max(), 1e-4);

        var sides = LinearAlgebra.Samples.Block(new Random(1), size, 1).Clone();
        double[] structured = system.Solve(Shaped(sides, 0), default)!.Value.Data;
        Lu.Factor(dense).Solve(sides);
        Vectors.AddScaled(-1, sides.Data, structured);
        Assert.InRange(Vectors.MaxAbs(structured), 0, 1e-10 * Vectors.MaxAbs(sides.Data));
    }

    [Theory]
    [InlineData(100_000, 50, 8, 1, "FPDE0501")]
    [InlineData(40, int.MaxValue, 8, 1, "FPDE0501")]
    [InlineData(40, 50, 1, 1, "FPDE0501")]
    [InlineData(40, 50, 8, double.NaN, "FPDE0501")]
    [InlineData(6, 50, 8, 1, "FPDE0502")]
    public void An_impossible_resolution_is_refused_at_its_statement(int n, int m, int k, double shape, string code)
    {
        var scheme = new ClassicScheme(n, m, k) { Shape = shape };
        var problem =
            Wave(Rectangle(1, 1), 1, 0) with { Holes = [Ellipse(0.1, 0.1, new(0.5, 0.5))], Classic = scheme, SolveSpan = new(9, 1, 5) };
        AssertRefused(problem, scheme, code, line: 9);
    }

    [Fact]
    public void Elements_that_cut_through_a_hole_are_refused() =>
        AssertRefused(
            Wave(Ellipse(1, 1), 1, 0) with { Holes = [Ellipse(0.02, 0.02, new(-0.6, 0.75))] }, new(7, 20, 4), "FPDE0502", line: 0);

    [Fact]
    public void What_the_paper_does_not_cover_is_refused_where_it_stands()
    {
        var (problem, scheme) = (Wave(Rectangle(1, 1), 1, 1) with { Exact = null }, new ClassicScheme(20, 16, 4));
        var oblique = problem.Conditions[0] with { Ux = Field.Constant(0.3), Span = new(4, 1, 8) };
        AssertRefused(problem with { Conditions = [oblique] }, scheme, "FPDE0504", line: 4);

        var varying =
            new VaryingTerms((in Points _, double _, in Jet _, Span<double> values, in Jet _) => values.Clear(), false, [Quantity.U], []);
        AssertRefused(
            problem with { Equation = problem.Equation with { Varying = varying, Span = new(3, 1, 8) } }, scheme, "FPDE0503", line: 3);
    }

    [Fact]
    public void A_normal_derivative_may_be_written_in_components()
    {
        var (problem, scheme) = (Wave(Ellipse(1, 0.7), 1, 1), new ClassicScheme(40, 30, 5));
        var spelt = problem.Conditions[0] with { Un = Field.Zero, Ux = OnRim((_, _, _, nx, _) => nx), Uy = OnRim((_, _, _, _, ny) => ny) };
        Assert.Equal(problem.Errors(scheme)[Quantity.U].Rms, (problem with { Conditions = [spelt] }).Errors(scheme)[Quantity.U].Rms, 1e-10);
    }

    private static void AssertReads(Problem problem, Point[] points, double tolerance)
    {
        var values = problem.Solve(new ClassicScheme(120, 150, 8)).Evaluate(Quantity.U, points, [1]);
        Assert.All(points, (point, i) => Assert.Equal(problem.Exact!.U.At(point.X, point.Y, 1), values[i, 0], tolerance * 3));
    }

    private static void AssertRefused(Problem problem, ClassicScheme scheme, string code, int line)
    {
        var fault = Assert.Single(Assert.Throws<ModelException>(() => problem.Solve(scheme)).Diagnostics);
        Assert.Equal((code, line), (fault.Code, fault.Span.Line));
    }
}
