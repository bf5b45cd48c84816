using FracBem.Modeling;
using FracBem.Solving;

namespace FracBem.Checking;

/// <summary>Finds every fault that needs no solve.</summary>
internal static class ProblemChecker
{
    /// <summary>The problem is null if any diagnostic is an error.</summary>
    public static (CheckedProblem? Problem, IReadOnlyList<ModelDiagnostic> Diagnostics) Check(Problem problem, Workspace? workspace = null) =>
        throw new NotImplementedException();
}
