using System.Numerics;
using FracBem.Adaptivity;
using FracBem.Bem.Galerkin;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;

namespace FracBem.Bem.Refinement;

/// <summary>The sizes of the space operator's terms at a point, and the shortest wave that the basis holds there.</summary>
internal readonly record struct LocalScales(double Diffusion, double Drift, double Wavenumber);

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

    /// <summary>In a sealed body errors build up without end, but only by their net flux, which is a small part of the indicator.</summary>
    private const double LargestBuildUp = 100;

    /// <summary>A rate below this share of another changes a mode too little to set it apart.</summary>
    private const double Slight = 0.2;

    private readonly List<WeightGroup> _groups;
    private readonly Equation _equation;

    /// <param name="space">What was solved on.</param>
    /// <param name="equation">For its orders.</param>
    /// <param name="time">The solution.</param>
    /// <param name="judged">The times at which errors count.</param>
    /// <param name="scales">Those at each quadrature point.</param>
    public Carryover(GalerkinSpace space, Equation equation, TimeSolution time, JudgedTimes judged, LocalScales[] scales)
    {
        (_groups, _equation) = (space.Equation.Groups, equation);
        var (weights, reports) = (space.Quadrature.Weights, judged.Reports);
        double[] inertia = InertiaAtPoints(reports[0]);
        Complex[] symbols = [.. scales.Select(at => new Complex(SlowestMissed * at.Diffusion * at.Wavenumber, at.Drift) * at.Wavenumber)];
        double lastReportRate = ModeResponse.Inertia(Terms(_ => 1), reports[^1]) / ModeResponse.Inertia(Terms(_ => 1), reports[0]);
        var levels = Levels(symbols, inertia, lastReportRate);
        var sums = levels.ConvertAll(level => new PastSum(
            space, judged, t => new ModeResponse(Terms(group => group.Weight[level.Slowest]), symbols[level.Slowest], t), level.Points));

        double Mean(Func<int, double> atPoint) => weights.Select((weight, i) => weight * atPoint(i)).Sum() / weights.Sum();
        double diffusion = Mean(i => scales[i].Diffusion), slowest = space.Laplace.UsesParaboloid ? 0 : SlowestHeld * diffusion;
        var meanTerms = Terms(group => Mean(i => Math.Abs(group.Weight[i])));
        var whole = new PastSum(space, judged, t => new ModeResponse(meanTerms, slowest, t), []);
        PastSum.Fill([.. sums, whole], space, time);

        Errors = new Matrix(weights.Length, reports.Length);
        foreach (var (level, sum) in levels.Zip(sums))
        {
            var residual = space.Residual(sum.States, sum.Rates, level.Points);
            Blocks.AddScaled(1, sum.VaryingTerms, residual);
            SetErrors(residual, level, inertia);
        }

        MeanStates = whole.States;
        for (int j = 0; j < MeanStates.Columns; j++)
        {
            double rate = ModeResponse.Inertia(meanTerms, reports[j % reports.Length]);
            Vectors.Scale(slowest > 0 ? slowest + rate : Math.Clamp(diffusion, rate, LargestBuildUp * rate), MeanStates.Column(j));
        }
    }

    /// <summary>The size of what the basis has missed: a row for each quadrature point, a column for each report.</summary>
    public Matrix Errors { get; }

    /// <summary>
    /// The state before each report, averaged as the body's slowest mode remembers it. The boundary elements' errors reach that mode,
    /// so they must resolve these states too, which stay rough long after u has become smooth.
    /// </summary>
    public Matrix MeanStates { get; }

    /// <summary>Groups the points whose modes fade and turn at the same rates, to a factor of two.</summary>
    /// <param name="symbols">Those of the modes.</param>
    /// <param name="inertia">What resists them over the time to the first report.</param>
    /// <param name="lastReportRate">The ratio of the two at which a mode changes by the last report.</param>
    private static List<Level> Levels(Complex[] symbols, double[] inertia, double lastReportRate)
    {
        (int Fading, int Turning) Key(int i)
        {
            double fading = Math.Max(symbols[i].Real / inertia[i], Slight * lastReportRate);
            return (Math.ILogB(fading), Math.ILogB(Math.Max(symbols[i].Imaginary / inertia[i] / fading, Slight)));
        }

        var points = Enumerable.Range(0, symbols.Length).Where(i => Complex.IsFinite(symbols[i] / inertia[i]));
        return [.. points.GroupBy(Key).Select(level => new Level([.. level], level.MinBy(i => symbols[i].Real / inertia[i])))];
    }

    private OrderTerm[] Terms(Func<WeightGroup, double> weightOf) =>
    [
        .. _groups
            .SelectMany(group => group.Terms(_equation), (group, term) => (term.Order, Size: Math.Abs(term.Coefficient * weightOf(group))))
            .Where(term => term.Size > 0)
            .Select(term => new OrderTerm(term.Order, term.Size)),
    ];

    private double[] InertiaAtPoints(double time)
    {
        double[] inertia = new double[_groups[0].Weight.Length];
        foreach (var group in _groups)
        {
            double atUnitWeight = ModeResponse.Inertia(Terms(other => ReferenceEquals(other, group) ? 1 : 0), time);
            Vectors.AddScaled(atUnitWeight, Array.ConvertAll(group.Weight, Math.Abs), inertia);
        }

        return inertia;
    }

    private void SetErrors(Matrix residual, Level level, double[] inertia)
    {
        for (int j = 0, reports = Errors.Columns; j < reports; j++)
        {
            for (int k = 0; k < level.Points.Length; k++)
            {
                double size = double.Hypot(residual[k, j], residual.Columns > reports ? residual[k, reports + j] : 0);
                Errors[level.Points[k], j] = size * inertia[level.Slowest] / inertia[level.Points[k]];
            }
        }
    }

    /// <summary>Quadrature points that share a sum: that for the mode at the one where errors fade most slowly.</summary>
    private sealed record Level(int[] Points, int Slowest);
}
