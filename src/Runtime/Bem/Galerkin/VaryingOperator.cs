using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Features;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>The nonlinear and time-dependent terms, tested like the rest of the equation.</summary>
internal sealed class VaryingOperator : IVaryingOperator
{
    private readonly VaryingTerms _terms;
    private readonly DomainQuadrature _quadrature;
    private readonly Matrix[] _fields;
    private readonly Matrix _tests;

    public VaryingOperator(VaryingTerms terms, TrialSpace functions, DomainQuadrature quadrature)
    {
        (_terms, _quadrature) = (terms, quadrature);
        Matrix Sample(Quantity quantity) =>
            functions.Apply(PointOperator.Of(quantity, functions.Mesh.Region.Frame, quadrature.X, quadrature.Y));
        var values = Sample(Quantity.U);
        _fields = [.. terms.Reads.Select(quantity => quantity == Quantity.U ? values : Sample(quantity))];
        _tests = values.ColumnRange(0, functions.Unknowns);
    }

    public bool IsLinear => _terms.IsLinear;

    public IReadOnlyList<Quantity> Reads => _terms.Reads;

    public ILinearisation Evaluate(ReadOnlySpan<double> times, Matrix states, Matrix values)
    {
        using var pointValues = Scratch.Rent(_quadrature.Count, times.Length);
        var partials = AtPoints(times, states, pointValues.Matrix);
        Test(pointValues.Matrix, values);
        return new Linearisation(this, partials);
    }

    /// <summary>Writes the terms at the quadrature points, and returns their partial derivative for each of <see cref="Reads"/>.</summary>
    public Matrix[] AtPoints(ReadOnlySpan<double> times, Matrix states, Matrix values)
    {
        // Each field's values are replaced by the partial derivative for it.
        Matrix[] fields = [.. _fields.Select(field => Dense.Product(field, states.RowRange(0, field.Columns)))];
        using var scratch = Scratch.Rent(_quadrature.Count, 12);
        Matrix state = scratch.Matrix.ColumnRange(0, 6), partials = scratch.Matrix.ColumnRange(6, 6);
        state.Clear();
        for (int t = 0; t < times.Length; t++)
        {
            for (int k = 0; k < fields.Length; k++)
                fields[k].Column(t).CopyTo(state.Column((int)Reads[k]));
            _terms.Kernel(_quadrature.InModel, times[t], Jets.Of(state), values.Column(t), Jets.Of(partials));
            for (int k = 0; k < fields.Length; k++)
                partials.Column((int)Reads[k]).CopyTo(fields[k].Column(t));
        }

        return fields;
    }

    private void Test(Matrix pointValues, Matrix results)
    {
        Scaling.ScaleRows(_quadrature.Weights, pointValues);
        Dense.Multiply(_tests, pointValues, results, transposeA: true);
    }

    private sealed class Linearisation(VaryingOperator owner, Matrix[] partials) : ILinearisation
    {
        private const int Block = 1024;

        public void Apply(Matrix changes, Matrix results)
        {
            using Scratch sum = Scratch.Rent(owner._tests.Rows, changes.Columns), field = Scratch.Rent(owner._tests.Rows, changes.Columns);
            sum.Matrix.Clear();
            for (int k = 0; k < partials.Length; k++)
            {
                Dense.Multiply(owner._fields[k].ColumnRange(0, changes.Rows), changes, field.Matrix);
                for (int t = 0; t < changes.Columns; t++)
                    Vectors.MultiplyAdd(partials[k].Column(t), field.Matrix.Column(t), sum.Matrix.Column(t));
            }

            owner.Test(sum.Matrix, results);
        }

        public SpaceMatrix Mean(ReadOnlySpan<double> weights)
        {
            int points = owner._tests.Rows, unknowns = owner._tests.Columns;
            var timeWeights = Matrix.OfColumn(weights.ToArray());
            Matrix[] means = [.. partials.Select(partial => Dense.Product(partial, timeWeights))];
            foreach (var mean in means)
                Vectors.Multiply(owner._quadrature.Weights, mean.Column(0), mean.Column(0));
            var result = new Matrix(unknowns, unknowns);
            for (int first = 0; first < points; first += Block)
            {
                int count = Math.Min(Block, points - first);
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
