using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;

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

    private readonly Matrix _field, _space, _tests, _starts, _timeInverse;
    private readonly IReadOnlyList<WeightedOrder> _terms;
    private readonly Matrix[] _testedDerivatives;
    private readonly SylvesterSolver.Prepared _nearest;
    private readonly Gmres _gmres;

    /// <param name="field">The paper's U, which turns b into u at the nodes.</param>
    /// <param name="space">The paper's N, which turns b into the space operator's values there.</param>
    /// <param name="terms">The time terms, in falling order.</param>
    /// <param name="basis">The polynomials.</param>
    /// <param name="weight">The weight of the inner product.</param>
    public TauSystem(Matrix field, Matrix space, IReadOnlyList<WeightedOrder> terms, Chebyshev basis, TauWeight weight)
    {
        (_field, _space, _terms) = (field, space, terms);
        int conditions = (int)Math.Ceiling(terms[0].Order), count = basis.Count - conditions;
        _tests = basis.InnerProducts(weight, count);
        _testedDerivatives = [.. terms.Select(term => Dense.Product(basis.OperationalMatrix(term.Order), _tests))];
        _starts = Matrix.Uninitialized(basis.Count, conditions);
        for (int i = 0; i < conditions; i++)
            basis.Evaluate(0, i, _starts.Column(i));

        // The tests and the initial values of a polynomial determine it, and the solve works in those coordinates.
        var coordinates = Matrix.Uninitialized(basis.Count, basis.Count);
        _tests.CopyTo(coordinates);
        _starts.CopyTo(coordinates.ColumnRange(count, conditions));
        _timeInverse = Matrix.Identity(basis.Count);
        Lu.Factor(coordinates).Solve(_timeInverse);
        _nearest = NearestSylvester(basis);
        _gmres = new Gmres(field.Rows, count, restart: 100);
    }

    public int Rows => _space.Rows;

    public int Columns => _tests.Rows;

    /// <summary>The columns of A Psi for the initial values: each expansion's derivatives at t = 0.</summary>
    public Matrix InitialValues(Matrix expansions) => Dense.Product(expansions, _starts);

    /// <summary>Tests <c>sum_j gamma_j D[alpha_j] u - others</c>, given the expansions of both at the nodes.</summary>
    public Matrix Residual(Matrix u, Matrix others)
    {
        var residual = Matrix.Uninitialized(Rows, _tests.Columns);
        Dense.Multiply(others, _tests, residual, -1);
        for (int j = 0; j < _terms.Count; j++)
        {
            var derivative = Dense.Product(u, _testedDerivatives[j]);
            for (int k = 0; k < residual.Columns; k++)
                Vectors.MultiplyAdd(_terms[j].Weights, derivative.Column(k), residual.Column(k));
        }

        return residual;
    }

    public Matrix Apply(Matrix psi)
    {
        var result = Matrix.Uninitialized(Rows, Columns);
        Residual(psi).CopyTo(result);
        InitialValues(psi).CopyTo(result.ColumnRange(_tests.Columns, _starts.Columns));
        return result;
    }

    /// <summary>Finds Psi from B; null if that fails. When all weights are multiples of one function, GMRES only polishes.</summary>
    public Matrix? Solve(Matrix sides, CancellationToken cancellation)
    {
        int count = _tests.Columns;
        var free = _timeInverse.RowRange(0, count);
        var psi = Dense.Product(sides.ColumnRange(count, _starts.Columns), _timeInverse.RowRange(count, _starts.Columns));
        var change = Residual(psi);
        for (int k = 0; k < count; k++)
            Vectors.AddScaled(-1, sides.Column(k), change.Column(k));
        _nearest.Solve(change);

        void Step(Matrix x, Matrix result)
        {
            cancellation.ThrowIfCancellationRequested();
            Residual(Dense.Product(x, free)).CopyTo(result);
            _nearest.Solve(result);
        }

        if (!double.IsFinite(Vectors.MaxAbs(change.Data))
            || !(_gmres.Solve(Step, change, Reduction, MaxIterations).Reduction <= 1e3 * Reduction))
        {
            return null;
        }

        Dense.Multiply(change, free, psi, -1, 1);
        return double.IsFinite(Vectors.MaxAbs(psi.Data)) ? psi : null;
    }

    private Matrix Residual(Matrix psi) => Residual(Dense.Product(_field, psi), Dense.Product(_space, psi));

    /// <summary>
    /// Replaces each weight by a multiple of one function: the weights' sum at a rate in the middle of those the basis holds.
    /// </summary>
    private SylvesterSolver.Prepared NearestSylvester(Chebyshev basis)
    {
        double[] common = new double[Rows];
        foreach (var term in _terms)
        {
            double symbol = Math.Pow(basis.Count / basis.Length, term.Order - _terms[0].Order);
            for (int i = 0; i < Rows; i++)
                common[i] += symbol * Math.Abs(term.Weights[i]);
        }

        var time = new Matrix(Columns, _tests.Columns);
        double shift = 0;
        for (int j = 0; j < _terms.Count; j++)
        {
            double share =
                _terms[j].Weights.Select((value, i) => common[i] == 0 ? 0 : value / common[i]).Sum()
                    / Math.Max(1, common.Count(c => c > 0));
            Vectors.AddScaled(share, _testedDerivatives[j].Data, time.Data);

            // The factor is uneven so that no growing mode of a simple model is likely to cancel the shift.
            shift += 1.3719 * Math.Abs(share) * Math.Pow(basis.Length, -_terms[j].Order);
        }

        Matrix mass = _field.Clone(), stiffness = _space.Clone();
        Scaling.ScaleRows(common, mass);
        Vectors.Scale(-1, stiffness.Data);
        var p = Dense.Product(time, _timeInverse.RowRange(0, _tests.Columns), transposeA: true, transposeB: true);
        return new SylvesterSolver(mass, stiffness, shift).Prepare(p);
    }
}
