using FracBem.Checking;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Solving;

/// <summary>The paper's three error norms against a model's exact solution.</summary>
internal static class ExactErrors
{
    public static IReadOnlyDictionary<Quantity, ErrorNorms>? Measure(CheckedProblem problem, DiscreteSolution solution)
    {
        if (problem.Problem.Exact is not { } exact)
            return null;
        var points = problem.Region.Cover(Region.CoverCount);
        double t = solution.ReachedTime;
        var batch = new Points([.. points.Select(p => p.X)], [.. points.Select(p => p.Y)]);
        var norms = new Dictionary<Quantity, ErrorNorms>();
        double[] expected = new double[points.Count];
        foreach (var quantity in Enum.GetValues<Quantity>())
        {
            Formula(exact, quantity).Evaluate(batch, t, expected);
            norms[quantity] = Norms(solution.Evaluate(quantity, points, [t]).Column(0), expected);
        }

        return norms;
    }

    public static Field Formula(ExactSolution exact, Quantity quantity) => quantity switch
    {
        Quantity.U => exact.U,
        Quantity.Ux => exact.Ux,
        Quantity.Uy => exact.Uy,
        Quantity.Uxx => exact.Uxx,
        Quantity.Uxy => exact.Uxy,
        _ => exact.Uyy,
    };

    private static ErrorNorms Norms(ReadOnlySpan<double> found, double[] expected)
    {
        double floor = 1e-6 * expected.Max(Math.Abs), largest = 0, relative = 0, squares = 0;
        for (int i = 0; i < expected.Length; i++)
        {
            double error = Math.Abs(found[i] - expected[i]);
            largest = Math.Max(largest, error);
            squares += error * error;
            if (expected[i] != 0 && Math.Abs(expected[i]) >= floor)
                relative = Math.Max(relative, error / Math.Abs(expected[i]));
        }

        return new ErrorNorms(largest, relative, Math.Sqrt(squares / expected.Length));
    }
}
