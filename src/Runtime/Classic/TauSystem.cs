using FracBem.LinearAlgebra;
using FracBem.Time;

namespace FracBem.Classic;

/// <summary>A term <c>diag(Weights) D[Order]</c> at the interior nodes.</summary>
internal sealed record WeightedOrder(double Order, double[] Weights);

/// <summary>
/// The paper's system A Psi = B, of size M (K + 1), without its matrix. Psi has a row of Chebyshev coefficients for each node.
/// The first columns of A Psi test <c>sum_j gamma_j U Psi D_j - N Psi</c> against T_0 to T_(K-m), and the last m are Psi's initial values.
/// </summary>
internal sealed class TauSystem
{
    private const double Reduction = 1e-13;
    private const int MaxIterations = 600;

    private readonly Matrix field, space, tests, starts, timeInverse;
    private readonly IReadOnlyList<WeightedOrder> terms;
    private readonly Matrix[] testedDerivatives;
    private readonly SylvesterSolver.Prepared nearest;
    private readonly Gmres gmres;

    /// <param name="field">The paper's U, which turns b into u at the nodes.</param>
    /// <param name="space">The paper's N, which turns b into the space operator's values there.</param>
    /// <param name="terms">The time terms, in falling order.</param>
    /// <param name="basis">The polynomials.</param>
    /// <param name="weight">The weight of the inner product.</param>
    public TauSystem(Matrix field, Matrix space, IReadOnlyList<WeightedOrder> terms, Chebyshev basis, TauWeight weight)
    {
        (this.field, this.space, this.terms) = (field, space, terms);
        int conditions = (int)Math.Ceiling(terms[0].Order), count = basis.Count - conditions;
        tests = basis.InnerProducts(weight, count);
        testedDerivatives = [.. terms.Select(term => Dense.Product(basis.OperationalMatrix(term.Order), tests))];
        starts = Matrix.Uninitialized(basis.Count, conditions);
        for (int i = 0; i < conditions; i++)
            basis.Evaluate(0, i, starts.Column(i));

        // The tests and the initial values of a polynomial determine it, and the solve works in those coordinates.
        var coordinates = Matrix.Uninitialized(basis.Count, basis.Count);
        tests.CopyTo(coordinates);
        starts.CopyTo(coordinates.ColumnRange(count, conditions));
        timeInverse = Matrix.Identity(basis.Count);
        Lu.Factor(coordinates).Solve(timeInverse);
        nearest = NearestSylvester(basis);
        gmres = new Gmres(field.Rows, count, restart: 100);
    }

    public int Rows => space.Rows;

    public int Columns => tests.Rows;

    /// <summary>The columns of A Psi for the initial values: each expansion's derivatives at t = 0.</summary>
    public Matrix InitialValues(Matrix expansions) => Dense.Product(expansions, starts);

    /// <summary>Tests <c>sum_j gamma_j D[alpha_j] u - others</c>, given the expansions of both at the nodes.</summary>
    public Matrix Residual(Matrix u, Matrix others)
    {
        var residual = Matrix.Uninitialized(Rows, tests.Columns);
        Dense.Multiply(others, tests, residual, -1);
        for (int j = 0; j < terms.Count; j++)
        {
            var derivative = Dense.Product(u, testedDerivatives[j]);
            for (int k = 0; k < residual.Columns; k++)
                Vectors.MultiplyAdd(terms[j].Weights, derivative.Column(k), residual.Column(k));
        }

        return residual;
    }

    public Matrix Apply(Matrix psi)
    {
        var result = Matrix.Uninitialized(Rows, Columns);
        Residual(psi).CopyTo(result);
        InitialValues(psi).CopyTo(result.ColumnRange(tests.Columns, starts.Columns));
        return result;
    }

    /// <summary>Finds Psi from B; null if that fails. When all weights are multiples of one function, GMRES only polishes.</summary>
    public Matrix? Solve(Matrix sides, CancellationToken cancellation)
    {
        int count = tests.Columns;
        var free = timeInverse.RowRange(0, count);
        var psi = Dense.Product(sides.ColumnRange(count, starts.Columns), timeInverse.RowRange(count, starts.Columns));
        var change = Residual(psi);
        for (int k = 0; k < count; k++)
            Vectors.AddScaled(-1, sides.Column(k), change.Column(k));
        nearest.Solve(change);

        void Step(Matrix x, Matrix result)
        {
            cancellation.ThrowIfCancellationRequested();
            Residual(Dense.Product(x, free)).CopyTo(result);
            nearest.Solve(result);
        }

        if (!double.IsFinite(Vectors.MaxAbs(change.Data))
            || !(gmres.Solve(Step, change, Reduction, MaxIterations).Reduction <= 1e3 * Reduction))
        {
            return null;
        }

        Dense.Multiply(change, free, psi, -1, 1);
        return double.IsFinite(Vectors.MaxAbs(psi.Data)) ? psi : null;
    }

    private Matrix Residual(Matrix psi) => Residual(Dense.Product(field, psi), Dense.Product(space, psi));

    /// <summary>
    /// Replaces each weight by a multiple of one function: the weights' sum at a rate in the middle of those the basis holds.
    /// </summary>
    private SylvesterSolver.Prepared NearestSylvester(Chebyshev basis)
    {
        double[] common = new double[Rows];
        foreach (var term in terms)
        {
            double symbol = Math.Pow(basis.Count / basis.Length, term.Order - terms[0].Order);
            for (int i = 0; i < Rows; i++)
                common[i] += symbol * Math.Abs(term.Weights[i]);
        }

        var time = new Matrix(Columns, tests.Columns);
        double shift = 0;
        for (int j = 0; j < terms.Count; j++)
        {
            double share =
                terms[j].Weights.Select((value, i) => common[i] == 0 ? 0 : value / common[i]).Sum() / Math.Max(1, common.Count(c => c > 0));
            Vectors.AddScaled(share, testedDerivatives[j].Data, time.Data);

            // The factor is uneven so that no growing mode of a simple model is likely to cancel the shift.
            shift += 1.3719 * Math.Abs(share) * Math.Pow(basis.Length, -terms[j].Order);
        }

        Matrix mass = field.Clone(), stiffness = space.Clone();
        Scaling.ScaleRows(common, mass);
        Vectors.Scale(-1, stiffness.Data);
        var p = Dense.Product(time, timeInverse.RowRange(0, tests.Columns), transposeA: true, transposeB: true);
        return new SylvesterSolver(mass, stiffness, shift).Prepare(p);
    }
}
