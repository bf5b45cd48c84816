using System.Diagnostics;
using FracBem.Checking;
using FracBem.Hosting.Output;
using FracBem.Hosting.Output.Sampling;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Hosting.Tests.Output;

/// <summary>A model whose "solution" is a closed form, so that a file's every value is known. u_x is <see cref="Slope"/> times u.</summary>
internal sealed class KnownModel(Shape domain, Shape[] holes, Func<double, double, double, double> u, string text = "model Plate")
    : Model(new ModelInfo("Plate", "plate.fpde", text, "<math display=\"block\"><mi>u</mi></math>",
    [new("α", 0.5, ParameterRange.Unbounded, Influence.Orders, default)]))
{
    public const double Slope = 3;

    /// <summary>The rectangle from (0, 0) to (2, 1), less a disk of radius 1/4 at its centre.</summary>
    public static KnownModel Plate => new(Rectangle(0, 0, 2, 1), [Disk(1, 0.5, 0.25)], PlateValue)
    {
        Probes = [new Probe([new(0.25, 0.5), new(1.5, 0.75)], [1, 2], default)],
    };

    public IReadOnlyList<Probe> Probes { get; init; } = [];

    public double ReachedTime { get; init; } = 2;

    public SolveMethod Method { get; init; } = SolveMethod.Boundary;

    public static double PlateValue(double x, double y, double t) => (x + (0.1 * y)) * (1 + t);

    public static Shape Rectangle(double left, double bottom, double right, double top) =>
        new([new Polyline([new(left, bottom), new(right, bottom), new(right, top), new(left, top), new(left, bottom)])], default);

    public static Shape Disk(double x, double y, double radius) => new([new Arc(new Point(x, y), radius, radius, 0, Math.Tau)], default);

    /// <summary>It claims a tolerance of 1e-6 and a peak of 5, unless it stops short.</summary>
    public Solution Known()
    {
        var problem = ProblemChecker.Check(ToProblem()).Problem!;
        var status = ReachedTime < 2 ? SolveStatus.ToleranceNotMet : SolveStatus.ToleranceMet;
        var outcome = new Outcome(new ClosedForm(u, ReachedTime, Method), status, 1e-15)
        {
            Peak = 5,
            Limitation = ReachedTime < 2 ? "It <blew> up." : null,
        };
        return new Solution(problem, outcome, 1e-6, Stopwatch.GetTimestamp());
    }

    public string Write(string path, OutputRequest? request = null)
    {
        ResultFiles.Write(path, this, Known(), request ?? OutputRequest.Default);
        return path;
    }

    protected override Problem Describe()
    {
        var exact = new Field(
            (in Points points, double t, Span<double> values) =>
            {
                for (int i = 0; i < values.Length; i++)
                    values[i] = u(points.X[i], points.Y[i], t);
            },
            Dependence.Space | Dependence.Time);
        var one = Field.Constant(1);
        return new Problem
        {
            Domain = domain,
            Holes = holes,
            EndTime = 2,
            Equation = new Equation([new TimeTerm(0.5, one)], default) { Uxx = one, Uyy = one },
            Initial = [new InitialCondition(0, exact, default)],
            Conditions = [new BoundaryCondition(exact, default) { U = one }],
            Exact = new ExactSolution(exact, exact, exact, exact, exact, exact, default),
            Probes = Probes,
        };
    }

    private sealed class ClosedForm(Func<double, double, double, double> u, double reached, SolveMethod method) : DiscreteSolution
    {
        public override SolveMethod Method => method;

        public override Resolution Resolution => new(40, 20, 8, 3);

        public override Layout Layout => method == SolveMethod.Cells
            ? new([], [], [], [[new(0, 0), new(0.5, 0), new(0.5, 1), new(0, 1)]], [0, 0.01, 0.2, reached])
            : new([new(0, 0.5)], [new(0, 0)], [new(0.3, 0.3)], [[new(0, 0), new(0.5, 0), new(0, 1)]], [0, 0.01, 0.2, reached]);

        public override double ReachedTime => reached;

        public override Matrix Evaluate(Quantity quantity, IReadOnlyList<Point> points, IReadOnlyList<double> times)
        {
            var values = new Matrix(points.Count, times.Count);
            for (int i = 0; i < points.Count * times.Count; i++)
            {
                var (point, time) = (i / times.Count, i % times.Count);
                values[point, time] = (quantity == Quantity.U ? 1 : Slope) * u(points[point].X, points[point].Y, times[time]);
            }

            return values;
        }
    }
}
