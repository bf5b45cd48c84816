using System.Numerics;
using FracBem.Bem.Elements;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

namespace FracBem.Bem.Basis;

/// <summary>Well-conditioned combinations of a source basis on the domain, with the quadrature that resolves them.</summary>
internal sealed class ParticularSolutions
{
    private const int Block = 384;

    /// <summary>Smaller combinations would be evaluated with too much rounding.</summary>
    private const double Cutoff = 1e-11;

    /// <summary>A combination whose scaled Laplacian is smaller than this would lift to little more than the lift's error.</summary>
    private const double NearlyHarmonic = 1e-3;
    private readonly Lazy<(Matrix Sources, Matrix Harmonics, Matrix Impurity)> _combinations;

    public ParticularSolutions(SourceBasis basis, DomainQuadrature quadrature)
    {
        (Basis, Quadrature) = (basis, quadrature);
        _combinations = new(() => WithoutHarmonics(Orthonormaliser.Of(Sketch(ofLaplacians: false), Cutoff)));
    }

    public SourceBasis Basis { get; }

    public DomainQuadrature Quadrature { get; }

    /// <summary>
    /// A column for each combination; the paraboloid is not among them. They are found on first use, so that a plan can be priced
    /// before it is paid for.
    /// </summary>
    public Matrix Coefficients => _combinations.Value.Sources;

    /// <summary>The combinations that are harmonic or nearly so, each of about unit size.</summary>
    public Matrix Harmonics => _combinations.Value.Harmonics;

    /// <summary>The Gram matrix of the scaled Laplacians of <see cref="Harmonics"/>.</summary>
    public Matrix Impurity => _combinations.Value.Impurity;

    /// <summary>How much of each unwanted combination to subtract from each wanted one to make them orthogonal on the domain.</summary>
    public Matrix Components(Matrix unwanted, Matrix wanted)
    {
        var at = new PointOperator(Quadrature.X, Quadrature.Y);
        at.Table.Column(PointOperator.U).Fill(1);
        var tested = new Matrix(Basis.Count, unwanted.Columns);
        for (int first = 0; first < at.Count; first += Block)
        {
            int count = Math.Min(Block, at.Count - first);
            using Scratch raw = Basis.Sample(at.Range(first, count)), values = Scratch.Rent(count, unwanted.Columns);
            Dense.Multiply(raw.Matrix.RowRange(0, count), unwanted, values.Matrix);
            Scaling.ScaleRows(Quadrature.Weights.AsSpan(first, count), values.Matrix);
            Dense.Multiply(raw.Matrix.RowRange(0, count), values.Matrix, tested, beta: 1, transposeA: true);
        }

        var components = Dense.Product(tested, wanted, transposeA: true);
        Lu.Factor(Dense.Product(tested, unwanted, transposeA: true)).Solve(components);
        return components;
    }

    /// <summary>A few mixtures of all the combinations. What resolves these resolves each of them.</summary>
    public Matrix Mixtures(int count)
    {
        var signs = Matrix.Uninitialized(Coefficients.Columns, count);
        FillWithSigns(new Random(2), signs.Data);
        return Dense.Product(Coefficients, signs);
    }

    // A harmonic particular solution lifts to nothing. Taking those out of the others keeps the others small,
    // and with them the error of their lifts.
    private (Matrix Sources, Matrix Harmonics, Matrix Impurity) WithoutHarmonics(Matrix combinations)
    {
        var sketch = Sketch(ofLaplacians: true);
        combinations = WithoutMeanLaplacian(combinations, sketch);
        var laplacians = Dense.Product(sketch, combinations);
        var factors = PivotedCholesky.Factor(Orthonormaliser.Gram(laplacians), NearlyHarmonic * NearlyHarmonic);
        var (covered, left) = Orthonormaliser.Split(factors);
        left = Dense.Product(left, Orthonormaliser.Of(left, 1e-10));
        var unwanted = Dense.Product(combinations, left);
        var wanted = Dense.Product(combinations, covered);
        Dense.Multiply(unwanted, Components(unwanted, wanted), wanted, alpha: -1, beta: 1);
        return (wanted, unwanted, Orthonormaliser.Gram(Dense.Product(laplacians, left)));
    }

    // The paraboloid is left for the lift to place, so one combination is used up in cancelling the others' mean Laplacians.
    private static Matrix WithoutMeanLaplacian(Matrix combinations, Matrix laplacians)
    {
        var rawMeans = Dense.Product(laplacians.ColumnRange(SourceBasis.Paraboloid, 1), laplacians, transposeA: true);
        var means = Dense.Product(rawMeans, combinations);
        int pivot = Enumerable.Range(0, means.Columns).MaxBy(j => Math.Abs(means[0, j]));
        Dense.Multiply(combinations.ColumnRange(pivot, 1).Clone(), means, combinations, alpha: -1 / means[0, pivot], beta: 1);
        return Orthonormaliser.Pick(combinations, [.. Enumerable.Range(0, means.Columns).Where(j => j != pivot)]);
    }

    private double LocalSpacing(Complex z)
    {
        double square = Math.Pow(Math.Min(Quadrature.Spacing.At(z), Basis.PolynomialSpacing), 2);
        foreach (var site in Basis.Sites)
        {
            square =
                Math.Min(square, 0.25 * (Math.Pow(z.Real - site.Position.Real, 2) + Math.Pow(z.Imaginary - site.Position.Imaginary, 2)));
        }

        return Math.Sqrt(square);
    }

    private static void FillWithSigns(Random random, Span<double> signs)
    {
        for (int i = 0, bits = 0; i < signs.Length; i++, bits >>= 1)
        {
            bits = i % 30 == 0 ? random.Next() : bits;
            signs[i] = (2 * (bits & 1)) - 1;
        }
    }

    // Only good conditioning is needed, not orthogonality, so the rows are folded with random signs into about three for each
    // function. Every point weighs about the same, which keeps the functions small near the finest features too.
    private Matrix Sketch(bool ofLaplacians)
    {
        const int Folds = 3;
        var at = new PointOperator(Quadrature.X, Quadrature.Y);
        var weights = at.Table.Column(PointOperator.U);
        foreach (var cell in Quadrature.Cells)
        {
            double area = new ArraySegment<double>(Quadrature.Weights, cell.First, cell.Count).Sum();
            for (int i = cell.First; i < cell.First + cell.Count; i++)
                weights[i] = Math.Sqrt(Quadrature.Weights[i] / area * cell.Count / Quadrature.Count);
        }

        if (ofLaplacians)
        {
            // Scaled by the local spacing, a Laplacian is of the same size at every level of refinement.
            for (int i = 0; i < at.Count; i++)
            {
                at.Table[i, PointOperator.Uxx] =
                    at.Table[i, PointOperator.Uyy] = weights[i] * Math.Pow(LocalSpacing(Quadrature.Position(i)), 2);
            }

            weights.Clear();
        }

        int block = Math.Min(128, Basis.Count), rows = 3 * Basis.Count;
        var sketch = new Matrix(rows + block, Basis.Count);
        var random = new Random(1);
        double[] signs = new double[block];
        for (int first = 0; first < at.Count; first += block)
        {
            int count = Math.Min(block, at.Count - first);
            using var raw = Basis.Sample(at.Range(first, count));
            for (int fold = 0; fold < Folds; fold++)
            {
                // The first fold tiles the rows, so that none is left empty.
                int offset = fold == 0 ? first % rows : random.Next(rows);
                FillWithSigns(random, signs);
                for (int c = 0; c < Basis.Count; c++)
                    Vectors.MultiplyAdd(signs.AsSpan(0, count), raw.Matrix.Column(c)[..count], sketch.Column(c).Slice(offset, count));
            }
        }

        return sketch;
    }
}
