using FracBem.Cells.Forms;
using FracBem.Features;
using FracBem.Modeling;

namespace FracBem.Solving;

/// <summary>Tells from a model's features which discretisations can take it, and which is likely to be cheap.</summary>
internal sealed class MethodChoice
{
    /// <summary>The boundary method costs the cube of its nodes, and each corner or hole brings dozens of them.</summary>
    private const int MostEdges = 40, MostHoles = 8;

    /// <summary>One global basis cannot follow a layer, or the width of a strip, below this part of the domain's half-length.</summary>
    private const double ThinnestLayer = 0.012;

    /// <summary>Nor data whose narrow parts take more samples than this.</summary>
    private const double MostDetail = 2500;

    public MethodChoice(Problem problem, ModelFeatures features)
    {
        var (found, region) = (features.Found, features.Region);
        var scales = new LengthScales(problem, region, features.Significance.FirstTime);
        bool cellsCan = CellModel.Takes(problem) && scales.Diffuses;
        double detail = found.Details.Distinct().Sum(part => Math.Max(1, part.Box.Width / part.StepX) * Math.Max(1, part.Box.Height / part.StepY));
        bool isLarge = region.Loops.Count > 1 + MostHoles || region.Loops.Sum(loop => loop.Edges.Count) > MostEdges;
        bool isLocal = found.Interfaces.Count > 0 || detail > MostDetail || Math.Min(scales.Layer, WorkingFrame.HalfHeight(region)) < ThinnestLayer;
        if (Environment.GetEnvironmentVariable("DBG") != null) Console.Error.WriteLine($"DBG large {isLarge} if {found.Interfaces.Count} detail {detail:G3} layer {scales.Layer:G3} h {WorkingFrame.HalfHeight(region):G3}");
        Attempts = problem.Method != SolveMethod.Auto ? [new(problem.Method)]
            : found.UnlessFitted is not null && CellModel.Takes(problem) ? [new(SolveMethod.Cells)]
            : !cellsCan ? [new(SolveMethod.Boundary)]
            : isLarge ? [new(SolveMethod.Cells)]
            : isLocal ? [new(SolveMethod.Cells), new(SolveMethod.Boundary)]
            : [new(SolveMethod.Boundary, CheapRound), new(SolveMethod.Cells), new(SolveMethod.Boundary)];
    }

    /// <summary>The dearest round of boundary elements that is still cheap: about what cells take for a whole solve.</summary>
    private const double CheapRound = 1e10;

    /// <summary>To be made in turn, until one meets the tolerance.</summary>
    public IReadOnlyList<Attempt> Attempts { get; }
}

/// <summary>A method, and the most operations that one of its rounds may take before the next method is tried.</summary>
internal readonly record struct Attempt(SolveMethod Method, double MostOperations = double.PositiveInfinity);
