using System.Numerics;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;

namespace FracBem.Bem.Basis;

/// <summary>
/// The functions <c>phi = p - Lift(B p)</c> for well-conditioned particular solutions p. Each meets the homogeneous boundary
/// condition and has a Laplacian that is known exactly. Nothing here depends on the equation or the data.
/// </summary>
internal sealed class LiftedBasis
{
    public LiftedBasis(ParticularSolutions solutions, LaplaceSolver laplace)
    {
        (Solutions, Laplace) = (solutions, laplace);
        var (basis, mesh) = (solutions.Basis, laplace.Mesh);

        // The one function missing is the paraboloid. Where the lifts use that up, the constant takes its place, unmixed and last.
        var missing = new Matrix(basis.Count, 1);
        missing[laplace.UsesParaboloid ? SourceBasis.Constant : SourceBasis.Paraboloid, 0] = 1;
        var particular = laplace.UsesParaboloid
            ? Matrix.Beside(TraceSmoother.Choose(solutions, missing.ColumnRange(0, 0), mesh.Panels), missing)
            : TraceSmoother.Choose(solutions, missing, mesh.Panels);
        var data = Expansion.Apply(basis, particular, BoundaryOperator(laplace));
        Negate(data);
        var lifts = laplace.Lift(data);
        AddParaboloid(lifts, particular);
        Functions = new Expansion(basis, particular, mesh, lifts.Densities);
        RimEnergy = laplace.Conditions.All(condition => condition.IsDirichlet) ? null : EnergyOnRim(lifts);
    }

    public ParticularSolutions Solutions { get; }

    public DomainQuadrature Quadrature => Solutions.Quadrature;

    public LaplaceSolver Laplace { get; }

    public Expansion Functions { get; }

    /// <summary>The integrals of <c>phi_i d(phi_j)/dn</c> round the rim; null where they all vanish.</summary>
    public Matrix? RimEnergy { get; }

    /// <summary>The scaled boundary operator at the nodes.</summary>
    public static PointOperator BoundaryOperator(LaplaceSolver laplace) =>
        OnRim(laplace.Mesh, j => (laplace.Conditions[j].Value, laplace.Conditions[j].Normal, laplace.Conditions[j].Tangential));

    public static void AddParaboloid(Lifts lifts, Matrix particular)
    {
        for (int c = 0; c < particular.Columns; c++)
            particular[SourceBasis.Paraboloid, c] += lifts.Paraboloid[0, c];
    }

    private static PointOperator OnRim(BoundaryMesh mesh, Func<int, (double Value, double Normal, double Tangential)> coefficients)
    {
        var at = new PointOperator(mesh.X, mesh.Y);
        for (int j = 0; j < mesh.Count; j++)
        {
            var (value, normal, tangential) = coefficients(j);
            var direction = new Complex(tangential, -normal) * mesh.Step(j) / mesh.Ds[j];
            (at.Table[j, PointOperator.U], at.Table[j, PointOperator.Ux], at.Table[j, PointOperator.Uy]) =
                (value, direction.Real, direction.Imaginary);
        }

        return at;
    }

    private static void Negate(Matrix matrix)
    {
        for (int c = 0; c < matrix.Columns; c++)
            Vectors.Scale(-1, matrix.Column(c));
    }

    private Matrix EnergyOnRim(Lifts lifts)
    {
        var (basis, particular, mesh, _) = Functions;
        var values = Expansion.Apply(basis, particular, OnRim(mesh, _ => (1, 0, 0)));
        var flux = Expansion.Apply(basis, particular, OnRim(mesh, j => (0, mesh.Ds[j], 0)));
        for (int c = 0; c < values.Columns; c++)
        {
            Vectors.AddScaled(1, lifts.Values.Column(c), values.Column(c));
            Vectors.AddScaled(1, lifts.Flux.Column(c), flux.Column(c));
        }

        return Dense.Product(values, flux, transposeA: true);
    }
}
