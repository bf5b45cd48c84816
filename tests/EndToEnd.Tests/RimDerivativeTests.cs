using System.Globalization;
using System.Numerics;
using FracBem.Functions;

namespace FracBem.EndToEnd.Tests;

/// <summary>No place on a smooth rim, or just inside it, is much worse than the rest.</summary>
public sealed class RimDerivativeTests
{
    private static readonly double[] Depths = [0, 1e-13, 1e-10, 1e-7, 1e-5, 1e-3];

    // Elements are made by halving, so their ends and middle nodes fall on the even steps. Their nodes crowd toward a piece's ends.
    private static readonly double[] EvenSteps = [.. Enumerable.Range(0, 257).Select(k => k / 256.0)];
    private static readonly double[] NearEnds =
        [.. Enumerable.Range(8, 48).Select(k => Math.Pow(10, -k / 4.0)).SelectMany(s => new[] { s, 1 - s })];

    /// <summary>The stadium's rim: each piece gives the point at a fraction of its length and a depth inside it.</summary>
    private static readonly Func<double, double, Complex>[] Pieces =
    [
        (s, depth) => new Complex(-1 + (1.3 * s), depth - 1),
        (s, depth) => new Complex(0.3 + (0.7 * s), depth - 1),
        (s, depth) => 1 + Complex.FromPolarCoordinates(1 - depth, Math.PI * (s - 0.5)),
        (s, depth) => new Complex(1 - (2 * s), 1 - depth),
        (s, depth) => -1 + Complex.FromPolarCoordinates(1 - depth, Math.PI * (s + 0.5)),
        (s, depth) => 0.25 + Complex.FromPolarCoordinates(0.4 + depth, Math.Tau * s),
    ];

    [Theory]
    [InlineData(1, 0, 1e-4)]
    [InlineData(1, 0, 1e-7)]
    [InlineData(0, 1, 1e-4)]
    [InlineData(0, 1, 1e-7)]
    [InlineData(2, 1, 1e-4)]
    [InlineData(2, 1, 1e-7)]
    public void The_worst_error_along_a_smooth_rim_is_a_small_multiple_of_the_typical_one(double held, double flux, double tolerance)
    {
        var solution = new Stadium { Held = held, Flux = flux }.Solve(new SolveOptions { Tolerance = tolerance });

        Assert.All(Enum.GetValues<Quantity>(), quantity =>
        {
            var (multiple, digitsLost) = quantity switch { Quantity.U => (20, 0), Quantity.Ux or Quantity.Uy => (50, 1), _ => (100, 3) };
            double[] evenly = Errors(solution, quantity, EvenSteps);
            double typical = Math.Sqrt(evenly.Order().SkipLast(evenly.Length / 100).Average(error => error * error));
            double worst = evenly.Concat(Errors(solution, quantity, NearEnds)).Max();

            Assert.InRange(typical, 0, tolerance * Math.Pow(10, digitsLost));
            Assert.InRange(worst, 0, multiple * typical);
        });
    }

    [Fact]
    public void A_true_singularity_is_not_smoothed_away()
    {
        var solution = new ReentrantCorner().Solve(new SolveOptions { Tolerance = 1e-7 });

        Assert.All(Enumerable.Range(4, 12).Select(k => Math.Pow(10, -k / 4.0)), r =>
            Assert.Equal(1, solution.Uy(r, 0, 1) / (2.0 / 3 / Math.Cbrt(r)), 0.01));
    }

    [Fact]
    public void The_middle_of_a_slanted_side_agrees_with_its_neighbours()
    {
        using var desk = new Desk();
        desk.Write("model.fpde", """
            domain polygon((0, 0), (1000, 100), (1100, 900), (100, 1000))
            time 0 .. 10
            equation D[0.75](u) = 8000 * laplace(u)
            initial u = exp(-((x - 450)^2 + (y - 450)^2) / 250^2)
            boundary u_n = 0
            probe (599, 950.1), (600, 950), (601, 949.9)
            solve tolerance = 1e-4
            """);

        desk.Run("run model.fpde --fields u_x,u_xx --out slopes.csv").Exits(0);

        double[][] rows = [.. File.ReadLines("slopes.csv").Skip(1).Select(line => Array.ConvertAll(line.Split(','), Parse))];
        Assert.Equal(-1.5e-4, rows[1][^2], 1e-6);
        Assert.All([^2, ^1], (Index field) => Assert.Equal(1, 2 * rows[1][field] / (rows[0][field] + rows[2][field]), 1e-3));

        static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    private static double[] Errors(Solution solution, Quantity quantity, double[] fractions)
    {
        Point[] points =
        [
            .. from piece in Pieces
               from s in fractions
               from depth in Depths
               let z = piece(s, depth)
               select new Point(z.Real, z.Imaginary),
        ];
        double amplitude = Special.MittagLeffler(0.7, 1, -5);
        double[] values = solution.Evaluate(quantity, points, [1])[0];
        return [.. values.Zip(points, (found, at) => Math.Abs(found - (amplitude * Mode(quantity, at))))];
    }

    private static double Mode(Quantity quantity, Point at) => quantity switch
    {
        Quantity.U => Math.Sin(at.X + 1) * Math.Cos(2 * at.Y),
        Quantity.Ux => Math.Cos(at.X + 1) * Math.Cos(2 * at.Y),
        Quantity.Uy => -2 * Math.Sin(at.X + 1) * Math.Sin(2 * at.Y),
        Quantity.Uxx => -Mode(Quantity.U, at),
        Quantity.Uxy => -2 * Math.Cos(at.X + 1) * Math.Sin(2 * at.Y),
        _ => -4 * Mode(Quantity.U, at),
    };
}
