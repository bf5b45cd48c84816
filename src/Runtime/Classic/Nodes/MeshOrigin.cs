using FracBem.Checking;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Classic.Nodes;

/// <summary>
/// The shape from which a sweep or a fit moves its nodes. It is the model's own, not that of whichever point is solved first,
/// so that results do not depend on threads or shards.
/// </summary>
internal sealed class MeshOrigin(Func<CheckedProblem?> describe)
{
    private static readonly object Key = new();

    public static void Set(Workspace workspace, Func<Problem> start) =>
        workspace.GetOrBuild(Key, Influence.None, () => new MeshOrigin(() => ProblemChecker.Check(start()).Problem));

    /// <summary>The origin's mesh, moved to this problem's shape; null where it must be laid afresh.</summary>
    public static ClassicMesh? Move(CheckedProblem problem, ClassicScheme scheme, Workspace? workspace)
    {
        if (workspace is null || workspace.Keeps(Influence.Geometry))
            return null;
        var origin = workspace.GetOrBuild(Key, Influence.None, () => new MeshOrigin(() => null));
        var laid = workspace.GetOrBuild(new Size(scheme.N, scheme.M), Influence.None, () => new Laid(origin.Lay(scheme)));
        return laid.Mapping?.MoveTo(problem.Region);
    }

    private NodeMapping? Lay(ClassicScheme scheme)
    {
        try
        {
            return describe() is { } start
                ? new NodeMapping(ClassicMesh.Lay(start.Region, scheme, new ClassicFaults(start.Problem, scheme)))
                : null;
        }
        catch (ModelException)
        {
            // The model's own params need not be among those solved, so their faults are not this solve's.
            return null;
        }
    }

    private sealed record Size(int N, int M);

    private sealed record Laid(NodeMapping? Mapping);
}
