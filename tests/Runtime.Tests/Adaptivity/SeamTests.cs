using FracBem.Adaptivity;
using FracBem.Functions;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Solutions;
using FracBem.Time;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Tests.Adaptivity;

/// <summary>
/// Drives the adaptive loop and the time solver with a discretisation that shares nothing with the boundary method: a sine series for
/// <c>D[order](u) = u_xx + 1</c> on the interval (0, 1), whose matrices are stored as their diagonals.
/// </summary>
public class SeamTests
{
    private static readonly Sample[] Probes = [new(0.5, 0, 0.1), new(0.13, 0, 0.1), new(0.5, 0, 1)];

    [Theory]
    [InlineData(0.6, 1e-4)]
    [InlineData(0.6, 1e-7)]
    [InlineData(1.4, 1e-6)]
    public void The_loop_meets_a_tolerance_on_an_interval_with_sparse_matrices(double order, double tolerance)
    {
        double Exact(Sample at) => (at.X * (1 - at.X) / 2) - Enumerable.Range(0, 400).Select(Wavenumber).Sum(k =>
            4 / (k * k * k) * Math.Sin(k * at.X) * Special.MittagLeffler(order, 1, -k * k * Math.Pow(at.T, order)));

        var outcome = Solve(order, tolerance, new SolveOptions());

        Assert.Equal(SolveStatus.ToleranceMet, outcome.Status);
        Assert.All(Probes, at => Assert.Equal(Exact(at), outcome.Best.Evaluate(Quantity.U, [new(at.X, 0)], [at.T])[0, 0], tolerance / 8));
    }

    [Fact]
    public void The_budgets_hold_for_any_discretisation()
    {
        var outcome = Solve(0.6, 1e-11, new SolveOptions { MemoryBudget = 1 << 20 });

        Assert.Contains("memory budget of 1 MB", outcome.Limitation, StringComparison.Ordinal);
    }

    [Fact]
    public void Rounds_that_agree_with_each_other_but_not_with_the_balance_law_are_refused()
    {
        const double Leak = 1e-3;

        var outcome = Solve(0.6, 1e-5, new SolveOptions(), Leak);

        Assert.Contains("The integral of u differs", outcome.Limitation, StringComparison.Ordinal);
    }

    private static double Wavenumber(int mode) => ((2 * mode) + 1) * Math.PI;

    private static Matrix Sines(IReadOnlyList<Point> points, int modes)
    {
        var values = new Matrix(points.Count, modes + 1);
        for (int i = 0; i < points.Count * modes; i++)
            values.Data[i] = Math.Sin(Wavenumber(i / points.Count) * points[i % points.Count].X);
        return values;
    }

    private static Outcome Solve(double order, double tolerance, SolveOptions options, double leak = 0)
    {
        var controls = new ControlPoints(Probes, [new(0.3, 0), new(0.8, 0)], 1, wholeField: true, expectsQueries: false);
        var loop = new AdaptiveSolver(new Timeline(1, [], []), controls, tolerance, new Budget(options, default), options, default);
        return loop.Solve(new SineSeries(order, 2, controls.Points, leak));
    }

    private sealed record SineSeries(double Order, int Modes, Point[] Observed, double Leak)
        : ISpaceScheme, ISpacePlan, ISpace, ISpaceErrors
    {
        public string? Obstacle => null;

        public double MissedShare(DiscreteSolution solution) => 0;

        public Cost Cost => new(1e4 * Modes, 20_000L * Modes, IsCoarse: false);

        public ISpacePlan Plan => this;

        public double Seconds => 0;

        public double[] GivenValues => [0];

        public SemiDiscreteSystem System => new()
        {
            Operators = [new([new(Order, 1)], Diagonal(k => 1 / (k * k), _ => 0))],
            Stiffness = Diagonal(_ => 1, k => -4 * (1 - Leak) / (k * k * k)),
            Signals = (_, values) => values[0] = 1,
            SignalsAreSteady = true,
            Initial = new(Modes + 1, (int)Math.Ceiling(Order)),
            Observer = Sines(Observed, Modes),
        };

        public double Residual => 4 / Math.Pow(Wavenumber(Modes), 3);

        public double Boundary => 0;

        public string? Fault => null;

        public string? WorstResidual => "0";

        public string? WorstBoundary => null;

        public ISpacePlan FirstPlan() => this;

        public ISpace Build() => this;

        public ISpacePlan? Safer() => null;

        public DiscreteSolution Solution(TimeSolution states) => new SeriesSolution(Modes, states);

        // The first mode is a weighted mean of u that obeys an equation of its own.
        public BalanceLaw Balance() => new(
            (this with { Modes = 1, Observed = [new(0.5, 0)], Leak = 0 }).System,
            (states, times) => states.States(times).RowRange(0, 1).Clone().Data);

        public ISpaceErrors Assess(TimeSolution states, JudgedTimes times) => this;

        public ISpacePlan Refine(RefinementGoal goal) => this with { Modes = 2 * Modes };

        private DiagonalMatrix Diagonal(Func<double, double> entry, Func<double, double> load) => new(
            [.. Enumerable.Range(0, Modes).Select(Wavenumber).Select(entry)],
            [.. Enumerable.Range(0, Modes).Select(Wavenumber).Select(load)]);
    }

    private sealed class SeriesSolution(int modes, TimeSolution states) : DiscreteSolution
    {
        public override Resolution Resolution => new(0, modes, states.Degree, states.WindowEnds.Count);

        public override Layout Layout => new([], [], [], [], states.WindowEnds);

        public override double ReachedTime => states.ReachedTime;

        public override Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times) =>
            Dense.Product(Sines(points, modes), states.States(times));
    }

    /// <summary>A diagonal, and one more column for the signal.</summary>
    private sealed class DiagonalMatrix(double[] diagonal, double[] load) : SpaceMatrix
    {
        public override int Rows => diagonal.Length;

        public override int Columns => Rows + 1;

        public override double LargestEntry => Vectors.MaxAbs(diagonal);

        public override void AddProduct(double factor, Matrix block, Matrix result, int first = 0)
        {
            for (int entry = 0; entry < block.Rows * block.Columns; entry++)
            {
                var (j, i) = Math.DivRem(entry, block.Rows);
                if (first + i < Rows)
                    result[first + i, j] += factor * diagonal[first + i] * block[i, j];
                else
                    Vectors.AddScaled(factor * block[i, j], load, result.Column(j));
            }
        }

        public override SpaceMatrix Plus(double factor, SpaceMatrix other) =>
            new DiagonalMatrix([.. diagonal.Zip(Of(other), (a, b) => a + (factor * b))], load);

        public override double Dot(SpaceMatrix other) => Vectors.Dot(diagonal, Of(other));

        public override Action<Matrix> Factor(double regularisation) =>
            block => Scaling.ScaleRows([.. diagonal.Select(entry => 1 / (entry + regularisation))], block);

        protected override Pencil NewPencil(SpaceMatrix mass) => new DiagonalPencil(Of(mass), diagonal);

        private static double[] Of(SpaceMatrix matrix) => ((DiagonalMatrix)matrix).Entries;

        private double[] Entries => diagonal;
    }

    private sealed class DiagonalPencil(double[] mass, double[] stiffness) : Pencil
    {
        public override double SlowRate => stiffness[0] / mass[0];

        public override double FastRate => stiffness[^1] / mass[^1];

        public override double Angle => 0;

        public override bool IsPositive(double shift) => SlowRate + shift > 0;

        public override PencilSolver Factor(double leastRate) => timeMatrix => force =>
        {
            var rows = force.Transposed();
            for (int mode = 0; mode < mass.Length; mode++)
            {
                var block = Matrix.Identity(timeMatrix.Rows);
                Vectors.Scale(stiffness[mode], block.Data);
                Blocks.AddScaled(mass[mode], timeMatrix, block);
                Lu.Factor(block).Solve(rows.ColumnRange(mode, 1));
            }

            rows.Transposed().CopyTo(force);
        };
    }
}
