using System.Numerics;
using FracBem.Boundary;
using FracBem.LinearAlgebra;

namespace FracBem.Space;

/// <summary>
/// The functions <c>phi = p - Lift(B p)</c> for well-conditioned particular solutions p. Each meets the homogeneous boundary
/// condition and has a Laplacian that is known exactly. Nothing here depends on the equation or the data.
/// </summary>
internal sealed class LiftedBasis
{
    /// <summary>Smaller combinations of the particular solutions would be evaluated with too much rounding.</summary>
    private static readonly double Cutoff = Tuning.Get("CUTOFF", 1e-11);

    public LiftedBasis(SourceBasis basis, DomainQuadrature quadrature, LaplaceSolver laplace)
    {
        (Quadrature, Laplace) = (quadrature, laplace);
        var mesh = laplace.Mesh;
        var particular = Orthonormaliser.Of(Sketch(basis, quadrature, mesh), Cutoff);
        var data = Expansion.Apply(basis, particular, BoundaryOperator(laplace));
        Negate(data);
        var lifts = laplace.Lift(data);
        AddParaboloid(lifts, particular);
        Functions = new Expansion(basis, particular, mesh, lifts.Densities);
        RimEnergy = laplace.Conditions.All(condition => condition.IsDirichlet) ? null : EnergyOnRim(lifts);
    }

    public DomainQuadrature Quadrature { get; }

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
            particular[0, c] += lifts.Paraboloid[0, c];
    }

    private static PointOperator OnRim(BoundaryMesh mesh, Func<int, (double Value, double Normal, double Tangential)> coefficients)
    {
        var at = new PointOperator(mesh.X, mesh.Y);
        for (int j = 0; j < mesh.Count; j++)
        {
            var (value, normal, tangential) = coefficients(j);
            var direction = new Complex(tangential, -normal) * mesh.Step(j) / mesh.Ds[j];
            (at.Table[j, PointOperator.U], at.Table[j, PointOperator.Ux], at.Table[j, PointOperator.Uy]) = (value, direction.Real, direction.Imaginary);
        }

        return at;
    }

    private static void Negate(Matrix matrix)
    {
        for (int c = 0; c < matrix.Columns; c++)
            Vectors.Scale(-1, matrix.Column(c));
    }

    // Only a norm is needed, not an exact one, so the rows are folded with random signs into about three for each function.
    // Every cell weighs the same, which keeps the functions small near the finest features too.
    private static Matrix Sketch(SourceBasis basis, DomainQuadrature quadrature, BoundaryMesh mesh)
    {
        const int Folds = 3;
        var at = new PointOperator([.. quadrature.X, .. mesh.X], [.. quadrature.Y, .. mesh.Y]);
        var weights = at.Table.Column(PointOperator.U);
        weights.Fill(0.3 / Math.Sqrt(mesh.Count));
        foreach (var cell in quadrature.Cells)
        {
            double area = new ArraySegment<double>(quadrature.Weights, cell.First, cell.Count).Sum();
            for (int i = cell.First; i < cell.First + cell.Count; i++)
                weights[i] = Math.Sqrt(quadrature.Weights[i] / area * cell.Count / quadrature.Count);
        }

        int block = Math.Min(128, basis.Count), rows = 3 * basis.Count;
        var sketch = new Matrix(rows + block, basis.Count);
        var random = new Random(1);
        double[] signs = new double[block];
        for (int first = 0; first < at.Count; first += block)
        {
            int count = Math.Min(block, at.Count - first);
            using var padded = at.Range(first, count).Padded();
            using var raw = Scratch.Rent(padded.Matrix.Rows, basis.Count);
            basis.Apply(new PointOperator(padded.Matrix), raw.Matrix);
            for (int fold = 0; fold < Folds; fold++)
            {
                int offset = ((fold * rows) + random.Next(rows)) / Folds;
                for (int i = 0; i < count; i++)
                    signs[i] = (2 * random.Next(2)) - 1;
                for (int c = 0; c < basis.Count; c++)
                    Vectors.MultiplyAdd(signs.AsSpan(0, count), raw.Matrix.Column(c)[..count], sketch.Column(c).Slice(offset, count));
            }
        }

        return sketch;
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
