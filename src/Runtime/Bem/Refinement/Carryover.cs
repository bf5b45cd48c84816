using FracBem.Bem.Galerkin;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Bem.Refinement;

/// <summary>
/// The errors made before a report that have not faded by then, and that its own instant does not show: what the basis missed of
/// an initial value or velocity, of the layer after a jump, or of data that has since moved or gone.
/// </summary>
internal sealed class Carryover
{
    /// <summary>The share of the shortest wave's stiffness that the slowest of the modes missed is taken to have.</summary>
    private const double SlowestMissed = 0.5;

    /// <summary>In the frame, the slowest mode of a body whose rim holds u is seldom slower than this times the diffusion.</summary>
    private const double SlowestHeld = 0.5;

    /// <summary>Only the net flux of an error builds up in a sealed body, and the elements' indicator overstates that by about this.</summary>
    private const double LargestBuildUp = 100;

    /// <param name="space">What was solved on.</param>
    /// <param name="equation">For its orders.</param>
    /// <param name="time">The solution.</param>
    /// <param name="reports">The times at which errors count.</param>
    /// <param name="diffusion">At each quadrature point.</param>
    /// <param name="spacings">Those of the basis there.</param>
    public Carryover(GalerkinSpace space, Equation equation, TimeSolution time, double[] reports, double[] diffusion, double[] spacings)
    {
        var (groups, weights) = (space.Equation.Groups, space.Quadrature.Weights);
        OrderTerm[][] groupTerms = [.. groups.Select(group => group.Terms(equation))];
        OrderTerm[] Terms(Func<int, double> weightOfGroup) =>
        [
            .. groupTerms.SelectMany((terms, g) => terms.Select(term => term with { Coefficient = Math.Abs(term.Coefficient * weightOfGroup(g)) }))
                .Where(term => term.Coefficient > 0),
        ];
        double[] inertia = new double[weights.Length];
        for (int g = 0; g < groups.Count; g++)
            Vectors.AddScaled(ModeResponse.Inertia(Terms(other => other == g ? 1 : 0), reports[0]), [.. groups[g].Weight.Select(Math.Abs)], inertia);
        double[] stiffness = [.. diffusion.Select((d, i) => SlowestMissed * d * Math.Pow(Math.PI / spacings[i], 2))];

        // Points whose modes fade at about one rate share a sum, that of the slowest among them.
        double Fading(int i) => stiffness[i] / inertia[i];
        double leastFading = 0.1 * ModeResponse.Inertia(Terms(_ => 1), reports[^1]) / ModeResponse.Inertia(Terms(_ => 1), reports[0]);
        var levels = Enumerable.Range(0, weights.Length).Where(i => double.IsFinite(Fading(i)))
            .GroupBy(i => Math.ILogB(Math.Max(Fading(i), leastFading)))
            .Select(points => (Points: points.ToArray(), Slowest: points.MinBy(Fading))).ToList();
        var sums = levels.ConvertAll(level => new PastSum(
            space, reports, t => new ModeResponse(Terms(g => groups[g].Weight[level.Slowest]), stiffness[level.Slowest], t), level.Points));

        double area = weights.Sum(), meanDiffusion = Vectors.Dot(weights, diffusion) / area;
        double slowest = space.Laplace.UsesParaboloid ? 0 : SlowestHeld * meanDiffusion;
        var meanTerms = Terms(g => groups[g].Weight.Select((w, i) => Math.Abs(w) * weights[i]).Sum() / area);
        var whole = new PastSum(space, reports, t => new ModeResponse(meanTerms, slowest, t), []);
        PastSum.Fill([.. sums, whole], space, time);

        Errors = new Matrix(weights.Length, reports.Length);
        foreach (var ((points, slowestPoint), sum) in levels.Zip(sums))
            SetErrors(space.Residual(sum.States, sum.Rates, points), sum.VaryingTerms, points, i => inertia[slowestPoint] / inertia[i]);
        MeanStates = whole.States;
        for (int j = 0; j < MeanStates.Columns; j++)
        {
            double rate = ModeResponse.Inertia(meanTerms, reports[j % reports.Length]);
            Vectors.Scale(slowest > 0 ? slowest + rate : Math.Clamp(meanDiffusion, rate, LargestBuildUp * rate), MeanStates.Column(j));
        }
    }

    /// <summary>The size of what the basis has missed: a row for each quadrature point, a column for each report.</summary>
    public Matrix Errors { get; }

    /// <summary>
    /// The state before each report, averaged as the body's slowest mode remembers it. The boundary elements' errors reach that mode,
    /// so they must resolve these states too, which stay rough long after u has become smooth.
    /// </summary>
    public Matrix MeanStates { get; }

    private void SetErrors(Matrix residual, Matrix varyingTerms, int[] points, Func<int, double> scale)
    {
        Blocks.AddScaled(1, varyingTerms, residual);
        for (int j = 0, reports = Errors.Columns; j < reports; j++)
        {
            for (int k = 0; k < points.Length; k++)
            {
                double size = residual.Columns > reports ? double.Hypot(residual[k, j], residual[k, reports + j]) : Math.Abs(residual[k, j]);
                Errors[points[k], j] = scale(points[k]) * size;
            }
        }
    }
}
