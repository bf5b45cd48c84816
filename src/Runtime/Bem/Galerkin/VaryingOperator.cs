using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bounds;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>The nonlinear and time-dependent terms, tested like the rest of the equation.</summary>
internal sealed class VaryingOperator : IVaryingOperator
{
    private readonly PointTerms _terms;
    private readonly DomainQuadrature _quadrature;
    private readonly Matrix[] _fields;
    private readonly Matrix _tests;

    public VaryingOperator(VaryingTerms terms, TrialSpace functions, DomainQuadrature quadrature, SampledEquation equation)
    {
        _quadrature = quadrature;
        _terms = new PointTerms(terms, quadrature.ModelX, quadrature.ModelY, equation.Groups[0].SignedWeight, equation.Initial[0].Min());
        Matrix Sample(Quantity quantity) =>
            functions.Apply(PointOperator.Of(quantity, functions.Mesh.Region.Frame, quadrature.X, quadrature.Y));
        var values = Sample(Quantity.U);
        _fields = [.. terms.Reads.Select(quantity => quantity == Quantity.U ? values : Sample(quantity))];
        _tests = values.ColumnRange(0, functions.Unknowns);
    }

    public bool IsLinear => _terms.IsLinear;

    public bool MayHaveThresholds => _terms.MayHaveThresholds;

    public IReadOnlyList<Quantity> Reads => _terms.Reads;

    public ILinearisation Evaluate(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening = default)
    {
        using var pointValues = Scratch.Rent(_quadrature.Count, times.Length);
        var linearisation = Linearise(times, states, pointValues.Matrix, softening);
        Test(pointValues.Matrix, values);
        return new Linearisation(this, linearisation);
    }

    /// <summary>Writes the terms at the quadrature points, and returns their partial derivative for each of <see cref="Reads"/>.</summary>
    public Matrix[] AtPoints(ReadOnlySpan<double> times, Matrix states, Matrix values, double grain) =>
        Linearise(times, states, values, new Softening(grain)).Partials;

    private PointLinearisation Linearise(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening)
    {
        Matrix[] fields = [.. _fields.Select(field => Dense.Product(field, states.RowRange(0, field.Columns)))];
        return _terms.Linearise(times, fields, values, softening.Grain, (softening.Previous as Linearisation)?.Points);
    }

    private void Test(Matrix pointValues, Matrix results)
    {
        Scaling.ScaleRows(_quadrature.Weights, pointValues);
        Dense.Multiply(_tests, pointValues, results, transposeA: true);
    }

    private sealed class Linearisation(VaryingOperator owner, PointLinearisation points) : ILinearisation
    {
        private const int Block = 1024;

        public PointLinearisation Points => points;

        public Overshoot Overshoot => points.Overshoot;

        public double Roughness => points.Roughness;

        public double Gain => owner._terms.GainOf(points);

        public void Apply(Matrix changes, Matrix results)
        {
            using Scratch sum = Scratch.Rent(owner._tests.Rows, changes.Columns), field = Scratch.Rent(owner._tests.Rows, changes.Columns);
            sum.Matrix.Clear();
            for (int k = 0; k < points.Partials.Length; k++)
            {
                Dense.Multiply(owner._fields[k].ColumnRange(0, changes.Rows), changes, field.Matrix);
                for (int t = 0; t < changes.Columns; t++)
                    Vectors.MultiplyAdd(points.Partials[k].Column(t), field.Matrix.Column(t), sum.Matrix.Column(t));
            }

            owner.Test(sum.Matrix, results);
        }

        public SpaceMatrix Mean(ReadOnlySpan<double> weights)
        {
            int rows = owner._tests.Rows, unknowns = owner._tests.Columns;
            var timeWeights = Matrix.OfColumn(weights.ToArray());
            Matrix[] means = [.. points.Partials.Select(partial => Dense.Product(partial, timeWeights))];
            foreach (var mean in means)
                Vectors.Multiply(owner._quadrature.Weights, mean.Column(0), mean.Column(0));
            var result = new Matrix(unknowns, unknowns);
            for (int first = 0; first < rows; first += Block)
            {
                int count = Math.Min(Block, rows - first);
                using var sum = Scratch.Rent(count, unknowns);
                sum.Matrix.Clear();
                for (int k = 0; k < means.Length; k++)
                {
                    for (int c = 0; c < unknowns; c++)
                    {
                        Vectors.MultiplyAdd(
                            means[k].Column(0).Slice(first, count), owner._fields[k].Column(c).Slice(first, count), sum.Matrix.Column(c));
                    }
                }

                Dense.Multiply(owner._tests.RowRange(first, count), sum.Matrix, result, beta: 1, transposeA: true);
            }

            return result;
        }
    }
}
