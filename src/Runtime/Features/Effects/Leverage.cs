using FracBem.Bounds;
using FracBem.Geometry;
using FracBem.Geometry.Curves;
using FracBem.Modeling;

namespace FracBem.Features.Effects;

/// <summary>
/// Weighs formulas by their effect on u. What is negligible beside a formula's mean is negligible in u only if that mean, acting
/// where u yields most, would not move u much further than it goes. A penalty, a factor on the whole equation or data that cancels
/// can make it far more.
/// </summary>
internal sealed class Leverage(Problem problem, Region region, Response response, IEnumerable<Point> peaks)
{
    /// <summary>What a formula may lose is so small a share of the tolerance that this much leverage does no harm.</summary>
    public const double Harmless = 30;

    private const int Places = 200, EdgePlaces = 32, TermPlaces = 40;

    private readonly Point[] _places = [.. region.Cover(Places), .. peaks];

    /// <summary>The largest response anywhere.</summary>
    private double Yield => field > 0 ? field : field = Finite(_places.Select(at => response.After(at, problem.EndTime))).Max();

    /// <summary>Of a source with a given mean magnitude, on a solution of a given size.</summary>
    public double OfSource(double mean, double peak) => mean * Yield / peak;

    /// <summary>Of the coefficients of u, of the diffusion and of the time derivatives.</summary>
    public double OfCoefficients(double meanReaction)
    {
        double Contrast(Func<Point, double> size) => Finite(_places.Select(size).Where(value => value > 0)) is var sizes
            ? sizes.Average() / sizes.Min()
            : 0;
        double inertia = Finite(_places.Select(at => response.Inertia(at, problem.EndTime))).Average();
        return double.MaxNumber(Math.Max(meanReaction, inertia) * Yield, Contrast(response.Diffusivity));
    }

    /// <summary>Of the terms with u, whose size is taken from their slope at the initial value and at the peak.</summary>
    public double OfTerms(IReadOnlyList<double> times, double peak)
    {
        if (problem.Equation.Varying?.Formula is not { } formula)
            return 0;
        var terms = new Tape(formula);
        double Slope(Point at, double t, double u) => Math.Abs(
            terms.At([at.X, at.Y, 1, 0, t, u + (1e-3 * peak), 0, 0, 0, 0, 0]) - terms.At([at.X, at.Y, 1, 0, t, u, 0, 0, 0, 0, 0])) / 1e-3;
        var slopes =
            from at in region.Cover(TermPlaces)
            from u in new[] { problem.Initial[0].Value.At(at.X, at.Y, 0), peak / 2 }
            from t in times
            select Slope(at, t, u);
        return OfSource(Finite(slopes).Average(), peak);
    }

    /// <summary>Of the condition on an edge, given the mean magnitude of its data.</summary>
    public double OfCondition(Edge edge, double meanData, double peak)
    {
        var condition = problem.Conditions[edge.Condition];
        double Firmness(double s)
        {
            var (at, tangent) = (region.Frame.ToModel(edge.Position(s)), region.Frame.VectorToModel(edge.Tangent(s)));
            double Size(Field field) =>
                Math.Abs(field.At(at.X, at.Y, tangent.Imaginary / tangent.Magnitude, -tangent.Real / tangent.Magnitude, 0));
            return Size(condition.U) + ((Size(condition.Un) + Size(condition.Ux) + Size(condition.Uy)) / Math.Sqrt(response.Area));
        }

        double[] firmness = Finite(Enumerable.Range(0, EdgePlaces).Select(k => Firmness((k + 0.5) / EdgePlaces)).Where(size => size > 0));
        return double.MaxNumber(meanData / peak, firmness.Average()) / firmness.Min();
    }

    private static double[] Finite(IEnumerable<double> values) => [.. values.Where(double.IsFinite).DefaultIfEmpty()];
}
