using System.Numerics;
using FracBem.Bounds;
using FracBem.Cells.Forms;
using FracBem.CompilerServices;
using FracBem.Features;
using FracBem.Geometry;
using FracBem.Modeling;
using FracBem.Sampling;

namespace FracBem.Solving;

/// <summary>A method, and the most operations that its last round may be projected to take before the next method is tried.</summary>
internal readonly record struct Attempt(SolveMethod Method, double MostOperations = double.PositiveInfinity);

/// <summary>Tells from a model's features which discretisations can take it, and which is likely to be cheap.</summary>
internal static class MethodChoice
{
    /// <summary>The boundary method costs the cube of its nodes, and each corner or hole brings dozens of them.</summary>
    private const int MostEdges = 40, MostHoles = 8;

    /// <summary>One global basis is dear for a layer, or the width of a strip, below this part of the domain's half-length.</summary>
    private const double ThinnestLayer = 0.012;

    /// <summary>It is dear too for data whose narrow parts take more samples than this.</summary>
    private const double MostDetail = 1500;

    /// <summary>A round of boundary elements above this takes about as long as cells take for a whole solve.</summary>
    private const double CheapRound = 2e10;

    private const int Samples = 24;

    /// <summary>To be made in turn, until one meets the tolerance.</summary>
    public static Attempt[] For(Problem problem, ModelFeatures features)
    {
        if (problem.Method != SolveMethod.Auto)
            return [new(problem.Method)];
        Attempt boundary = new(SolveMethod.Boundary), cells = new(SolveMethod.Cells);
        var (found, region) = (features.Found, features.Region);
        var samples = region.Cover(Samples).Select(place => new LocalEquation(problem, region.Frame, place)).ToList();
        bool diffuses = samples.Exists(sample => sample.Diffusion != default)
            || problem.Equation.Varying?.Reads.Any(quantity => quantity > Quantity.Uy) == true;
        bool isLocal = WorkingFrame.HalfHeight(region) < ThinnestLayer
            || samples.Exists(sample => Layer(sample, features.Significance.FirstTime) < ThinnestLayer)
            || found.Details.Distinct().Sum(SamplesFor) > MostDetail
            || (found.Interfaces.Count > 0 && features.Formulas.Any(JumpsInSpace));
        return !CellModel.Takes(problem) ? [boundary]
            : found.UnlessFitted is not null || CarriedDetail.Finest(problem, features) is not null ? [cells]
            : !diffuses ? [boundary, cells]
            : isLocal || IsLarge(region) ? [cells, boundary]
            : [boundary with { MostOperations = CheapRound }, cells, boundary];
    }

    /// <summary>The thinnest that reaction, drift or the first moments can make against diffusion.</summary>
    private static double Layer(LocalEquation at, double firstTime)
    {
        double diffusion = (at.DiffusionAlong(Complex.One) + at.DiffusionAlong(Complex.ImaginaryOne)) / 2;
        double speed = double.Hypot(at.SpeedAlong(Complex.One), at.SpeedAlong(Complex.ImaginaryOne));
        return Math.Min(Math.Sqrt(diffusion / at.RateWithin(firstTime)), diffusion / speed);
    }

    private static bool IsLarge(Region region) =>
        region.Loops.Count > 1 + MostHoles || region.Loops.Sum(loop => loop.Edges.Count) > MostEdges;

    private static double SamplesFor(Detail detail) =>
        Math.Max(1, detail.Box.Width / detail.StepX) * Math.Max(1, detail.Box.Height / detail.StepY);

    private static bool JumpsInSpace(Term formula) => formula.HasSwitch
        && new Tape(formula)
            .Steps.Any(step => step.Term is { Operation: Operation.Select, Operands: [var test, ..] } && test.Has(Variables.Space));
}
