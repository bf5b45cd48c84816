using FracBem.Cells.Basis;
using FracBem.Cells.Curves;
using FracBem.Cells.Forms;
using FracBem.Cells.Meshing;
using FracBem.Cells.Refinement;
using FracBem.Checking;
using FracBem.CompilerServices;
using FracBem.Diagnostics;
using FracBem.Features;
using FracBem.Geometry;
using FracBem.Geometry.Plane;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Cells;

/// <summary>All that cells know of a problem before they solve: where it is rough, and the patches that fit that.</summary>
internal sealed class CellDomain
{
    /// <summary>What a cell takes by the second round. The detail of the data may add as many as the budget has room for.</summary>
    private const long BytesPerCell = 60_000;

    private const int ManyPatches = 300;

    private const string AsPolygon = "If it has a cusp or grazes another curve, give it as `inside(polygon(...))`.";
    private const string TooFine = "A curve on which the data jumps has detail too fine to be fitted in double precision. " + AsPolygon;
    private const string RimTooFine = "Cells cannot fit this rim, which has detail too fine for double precision.";

    /// <exception cref="ModelException">Not even the rim can be fitted.</exception>
    public CellDomain(Problem problem, ModelFeatures features, Workspace workspace, long bytes, CancellationToken cancellation)
    {
        (Form, Data, Obstacle) = (CellModel.FormOf(problem.Equation)!, features, features.Found.Obstacle);
        var (formulas, region) = (features.Formulas.ToList(), features.Region);
        var dependsOn =
            formulas.Exists(formula => formula.HasSwitch) || features.Found.Edges.Count > 0 ? ~Influence.Orders : Influence.Geometry;

        // Terms of equal order merge, and their interface may vanish with that.
        var key = (nameof(Fitted), region, features.Weights);
        var fitted = workspace.GetOrBuild(key, dependsOn, () => Fit(region, formulas, cancellation));
        Mesh = fitted.Mesh ?? throw new ModelException(new ModelDiagnostic(Codes.MethodCannotTake, true, RimTooFine, region.Span));
        Obstacle ??= fitted.Obstacle;
        // A model that will be refused gets rough values from the plain patches.
        (Cells, var unresolved) =
            FirstCells.Of(Mesh, Obstacle is null
                ? features.Found
                : new(), FirstDegrees(problem, Mesh), Mesh.Patches.Count + (bytes / BytesPerCell));
        Obstacle ??= unresolved is { } place ? Obstacles.TooThin(region.Frame.Describe(place)) : null;
    }

    public FluxForm Form { get; }

    public ModelFeatures Data { get; }

    public PatchMesh Mesh { get; }

    public List<MeshCell> Cells { get; }

    /// <summary>A point of each patch, and so of each material.</summary>
    public IEnumerable<Point> Middles => Mesh.Patches.Select(patch => Mesh.Region.Frame.ToModel(patch.At(0.487, 0.531).Place));

    /// <inheritdoc cref="Adaptivity.ISpaceScheme.Obstacle"/>
    public string? Obstacle { get; }

    // Many patches are small ones, on which a low degree goes far. Waves need a high one in any case.
    private static Func<Patch, int> FirstDegrees(Problem problem, PatchMesh mesh)
    {
        const double Large = 0.1, Small = 0.01;
        int usual = problem.Equation.TimeTerms[0].Order > 1.5 ? 6 : 4;
        return patch => mesh.Patches.Count <= ManyPatches ? usual : patch.Box.LongerSide switch { > Large => usual, > Small => 3, _ => 2 };
    }

    /// <summary>A last check on the tracing of curves: the data is one formula all over the patch.</summary>
    private static bool IsUniform(Patch patch, Branches branches, Frame frame)
    {
        (double Xi, double Eta)[] places = [(0.487, 0.531), (0.061, 0.113), (0.943, 0.097), (0.929, 0.947), (0.073, 0.953)];
        return places.Select(place => branches.At(frame.ToModel(patch.At(place.Xi, place.Eta).Place))).Distinct().Count() == 1;
    }

    private Fitted Fit(Region region, List<Term> formulas, CancellationToken cancellation)
    {
        var materials = new Materials(formulas, region, Data.Found, cancellation);
        if (PatchMesher.Tile(materials.Skeleton, cancellation) is not { } patches)
            return new Fitted(formulas.Count > 0 ? Fit(region, [], cancellation).Mesh : null, TooFine);
        var mesh = new PatchMesh(region, patches, materials.Clearance, materials.Jumps);
        var mixed = formulas.Exists(formula => formula.HasSwitch)
            ? patches.Find(patch => !IsUniform(patch, materials.Branches, region.Frame))
            : null;
        string? unfitted = mixed is null
            ? null
            : $"The data switches near {region.Frame.Describe(mixed.At(0.5, 0.5).Place)} on a curve that could not be traced. "
                + AsPolygon;
        return new Fitted(mesh, materials.Obstacle ?? unfitted);
    }

    private sealed record Fitted(PatchMesh? Mesh, string? Obstacle);
}
