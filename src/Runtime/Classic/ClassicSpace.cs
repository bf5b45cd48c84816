using FracBem.Checking;
using FracBem.Classic.Nodes;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Classic;

/// <summary>All that depends only on the shape and the boundary operator.</summary>
/// <param name="Potentials">The functions that u is made of.</param>
/// <param name="Response">Turns b, followed by the boundary data, into their state.</param>
internal sealed record ClassicSpace(Potentials Potentials, Matrix Response)
{
    public static ClassicSpace Of(CheckedProblem problem, ClassicScheme scheme, Workspace? workspace)
    {
        ClassicSpace Build()
        {
            var faults = new ClassicFaults(problem.Problem, scheme);
            var mesh = MeshOrigin.Move(problem, scheme, workspace) ?? ClassicMesh.Lay(problem.Region, scheme, faults);
            var potentials = new Potentials(mesh, scheme.Shape);
            return new(potentials, AnalogEquation.Response(potentials, new RimConditions(problem.Problem.Conditions, mesh), faults));
        }

        var key = scheme with { K = 0, Weight = default };
        return workspace?.GetOrBuild(key, Influence.Geometry | Influence.BoundaryOperator, Build) ?? Build();
    }

    /// <summary>A row for each functional, which acts on b followed by the boundary data.</summary>
    public Matrix Apply(IReadOnlyList<Functional> functionals) =>
        Dense.Product(Potentials.Columns(functionals), Response, transposeA: true);
}
