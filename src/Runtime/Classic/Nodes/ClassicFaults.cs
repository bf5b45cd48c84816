using FracBem.Diagnostics;
using FracBem.Modeling;

namespace FracBem.Classic.Nodes;

/// <summary>
/// What the published scheme refuses. A fault of the resolution points at the <c>solve</c> statement, if it came from there.
/// </summary>
internal sealed class ClassicFaults(Problem problem, ClassicScheme scheme)
{
    public const int MaxElements = 2000;
    public const int MaxNodes = 3000;
    public const int MaxDegree = 128;
    public const double MaxShape = 100;

    /// <summary>The most rows for which Cond(A) is computed.</summary>
    public const int MaxConditionSize = 20_000;

    private const string UseDefault = "The default scheme solves this model.";

    private SourceSpan Span =>
        problem.Classic is { } own && (own.N, own.M, own.K) == (scheme.N, scheme.M, scheme.K) ? problem.SolveSpan : default;

    public static ModelException Oblique(SourceSpan span) => Fault(
        Codes.ClassicObliqueCondition, span,
        $"The classic scheme takes boundary conditions in u and u_n only, and this one has a derivative along the rim. {UseDefault}");

    public static ModelException NotFinite(SourceSpan span, Point at, double t) => Fault(
        Codes.ClassicNotFinite, span,
        $"This is not finite at the classic scheme's node ({at.X:G6}, {at.Y:G6}), t = {t:G6}. Change N or M to move the nodes.");

    /// <summary>Refuses all that can be seen before any work.</summary>
    public void RequireSupported()
    {
        RequireRange("N", scheme.N, 3, MaxElements);
        RequireRange("M", scheme.M, 1, MaxNodes);
        RequireRange("K", scheme.K, Math.Max(1, problem.Initial.Count), MaxDegree);
        if (!(scheme.Shape is > 0 and <= MaxShape) || !Enum.IsDefined(scheme.Weight))
        {
            throw Fault(
                Codes.ClassicOutOfRange, Span,
                $"The classic scheme needs a known Tau weight, and a shape parameter above 0 and at most {MaxShape}.");
        }
        if (problem.Equation.Varying is { } terms)
        {
            string kind = terms.IsLinear ? "coefficients that depend on t" : "nonlinear terms";
            throw Fault(Codes.ClassicVaryingTerms, problem.Equation.Span, $"The classic scheme does not cover {kind}. {UseDefault}");
        }
    }

    public void RequireConditionWithinReach()
    {
        long size = scheme.M * (scheme.K + 1L);
        if (size > MaxConditionSize)
        {
            throw Fault(
                Codes.ConditionTooLarge, Span,
                $"Cond(A) is computed for at most {MaxConditionSize} rows, and M (K + 1) is {size}. Lower M or K.");
        }
    }

    public ModelException TooFewElements(int least) => Fault(
        Codes.ClassicTooCoarse, Span,
        $"N = {scheme.N} is too few for this domain, whose sides, bends and holes need at least {least} elements.");

    public ModelException RimLost() => Fault(
        Codes.ClassicTooCoarse, Span,
        $"N = {scheme.N} straight elements do not follow this rim: they cross, or leave no node inside. Raise N.");

    public ModelException Unsolvable(string what) => Fault(
        Codes.ClassicSingular, Span,
        $"The classic scheme's {what} cannot be solved at this resolution. Lower the shape parameter, or change N, M or K.");

    private static ModelException Fault(string code, SourceSpan span, FormattableString message) =>
        new(new ModelDiagnostic(code, true, FormattableString.Invariant(message), span));

    private void RequireRange(string name, int value, int least, int most)
    {
        if (value < least || value > most)
        {
            throw Fault(
                Codes.ClassicOutOfRange, Span, $"The classic scheme needs {name} from {least} to {most} for this model, not {value}.");
        }
    }
}
