using FracBem.Bem.Basis;
using FracBem.Bem.Elements;
using FracBem.Bounds;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Bem.Galerkin;

/// <summary>The nonlinear and time-dependent terms, tested like the rest of the equation.</summary>
internal sealed class VaryingOperator : IVaryingOperator
{
    private const int PlacesSearchedForPole = 8;

    private readonly VaryingTerms _terms;
    private readonly DomainQuadrature _quadrature;
    private readonly Matrix[] _fields;
    private readonly Matrix _tests;
    private readonly double[] _weights;
    private readonly int _fieldOfU;
    private readonly double _pole;

    public VaryingOperator(VaryingTerms terms, TrialSpace functions, DomainQuadrature quadrature, SampledEquation equation)
    {
        (_terms, _quadrature, _fieldOfU) = (terms, quadrature, terms.Reads.ToList().IndexOf(Quantity.U));
        var leading = equation.Groups[0];
        _weights = Array.ConvertAll(leading.Weight, weight => weight * Math.Sign(leading.Members[0].Multiple));
        Matrix Sample(Quantity quantity) =>
            functions.Apply(PointOperator.Of(quantity, functions.Mesh.Region.Frame, quadrature.X, quadrature.Y));
        var values = Sample(Quantity.U);
        _fields = [.. terms.Reads.Select(quantity => quantity == Quantity.U ? values : Sample(quantity))];
        _tests = values.ColumnRange(0, functions.Unknowns);
        MayHaveThresholds = terms.Formula is { } formula && !new Tape(formula).IsPlainInUnknown();
        _pole = IsLinear || _fieldOfU < 0 ? double.NegativeInfinity : HighestPole(equation.Initial[0].Min());
    }

    public bool IsLinear => _terms.IsLinear;

    public bool MayHaveThresholds { get; }

    public IReadOnlyList<Quantity> Reads => _terms.Reads;

    public ILinearisation Evaluate(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening = default)
    {
        using var pointValues = Scratch.Rent(_quadrature.Count, times.Length);
        var linearisation = Linearise(times, states, pointValues.Matrix, softening);
        Test(pointValues.Matrix, values);
        return linearisation;
    }

    /// <summary>Writes the terms at the quadrature points, and returns their partial derivative for each of <see cref="Reads"/>.</summary>
    public Matrix[] AtPoints(ReadOnlySpan<double> times, Matrix states, Matrix values, double grain) =>
        Linearise(times, states, values, new Softening(grain)).Partials;

    private double HighestPole(double lowestInitial)
    {
        var terms = new SoftenedTerms(_terms.Kernel, grain: 0, highestPole: double.NegativeInfinity);
        return Enumerable.Range(0, PlacesSearchedForPole).Select(k => k * (_quadrature.Count / PlacesSearchedForPole)).Max(i =>
        {
            terms.MoveTo(_quadrature.ModelX[i], _quadrature.ModelY[i], 0, _weights[i]);
            return PoleBelowZero.Find(terms, lowestInitial);
        });
    }

    private Linearisation Linearise(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening)
    {
        // Each field's values are replaced by the partial derivative for it.
        Matrix[] fields = [.. _fields.Select(field => Dense.Product(field, states.RowRange(0, field.Columns)))];
        return softening.Grain > 0 && _fieldOfU >= 0 ? Softened(times, fields, values, softening) : AsWritten(times, fields, values);
    }

    private Linearisation AsWritten(ReadOnlySpan<double> times, Matrix[] fields, Matrix values)
    {
        using var scratch = Scratch.Rent(_quadrature.Count, 12);
        Matrix state = scratch.Matrix.ColumnRange(0, 6), partials = scratch.Matrix.ColumnRange(6, 6);
        state.Clear();
        for (int t = 0; t < times.Length; t++)
        {
            for (int k = 0; k < fields.Length; k++)
                fields[k].Column(t).CopyTo(state.Column((int)Reads[k]));
            _terms.Kernel(_quadrature.InModel, times[t], Jets.Of(state), values.Column(t), Jets.Of(partials));
            for (int i = 0; i < state.Rows && double.IsFinite(_pole); i++)
                values[i, t] = state[i, (int)Quantity.U] > _pole ? values[i, t] : double.NaN;
            for (int k = 0; k < fields.Length; k++)
                partials.Column((int)Reads[k]).CopyTo(fields[k].Column(t));
        }

        return new Linearisation(this, fields);
    }

    private Linearisation Softened(ReadOnlySpan<double> times, Matrix[] fields, Matrix values, Softening softening)
    {
        var terms = new SoftenedTerms(_terms.Kernel, softening.Grain, _pole);
        var anchors = ((softening.Previous as Linearisation)?.Anchors ?? fields[_fieldOfU]).Clone();
        int[] reads = [.. Reads.Select(quantity => (int)quantity)];
        for (int t = 0; t < times.Length; t++)
        {
            for (int i = 0; i < _quadrature.Count; i++)
            {
                terms.MoveTo(_quadrature.ModelX[i], _quadrature.ModelY[i], times[t], _weights[i]);
                for (int k = 0; k < fields.Length; k++)
                    terms.State[reads[k]] = fields[k][i, t];
                values[i, t] = terms.Linearise(fields[_fieldOfU][i, t], ref anchors.Column(t)[i]);
                for (int k = 0; k < fields.Length; k++)
                    fields[k][i, t] = terms.Partials[reads[k]];

                // The search for a value at which the terms are defined is dear, and one that fails spoils the whole result.
                if (double.IsNaN(values[i, t]))
                {
                    values.Column(t).Fill(double.NaN);
                    break;
                }
            }
        }

        return new Linearisation(this, fields) { Anchors = anchors, Overshoot = terms.Overshoot, Roughness = terms.Roughness };
    }

    private void Test(Matrix pointValues, Matrix results)
    {
        Scaling.ScaleRows(_quadrature.Weights, pointValues);
        Dense.Multiply(_tests, pointValues, results, transposeA: true);
    }

    private sealed class Linearisation(VaryingOperator owner, Matrix[] partials) : ILinearisation
    {
        private const int Block = 1024;

        public Matrix[] Partials => partials;

        /// <summary>The u at which each point's softened terms were linearised.</summary>
        public Matrix? Anchors { get; init; }

        public Overshoot Overshoot { get; init; }

        public double Roughness { get; init; }

        public double Gain
        {
            get
            {
                if (owner._fieldOfU < 0)
                    return 0;
                var slopes = partials[owner._fieldOfU];
                double gain = double.NegativeInfinity;
                for (int t = 0; t < slopes.Columns; t++)
                {
                    for (int i = 0; i < slopes.Rows; i++)
                        gain = double.MaxNumber(gain, slopes[i, t] / owner._weights[i]);
                }

                return gain;
            }
        }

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
