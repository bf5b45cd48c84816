using FracBem.LinearAlgebra;
using FracBem.Sampling;
using FracBem.Time.Systems;

namespace FracBem.Cells.Forms;

/// <summary>The nonlinear and time-dependent terms of the flux and of the rest, tested like the linear ones.</summary>
internal sealed class CellVarying : IVaryingOperator
{
    private readonly WeakForm _form;
    private readonly CellPattern _pattern;
    private readonly Matrix _lifts, _open;
    private readonly PointTerms?[] _terms;
    private readonly bool[] _isRead;

    public CellVarying(CellModel model, WeakForm form, CellPattern pattern, CellData data, double[] weights, double lowestInitial)
    {
        (_form, _pattern, _lifts, _open) = (form, pattern, data.Lifts, data.Open);
        var points = form.Quadrature;
        _terms = [.. model.Parts.Select((part, a) => part.Varying is { } terms
            ? new PointTerms(terms, points.X, points.Y, a == 0 ? weights : new double[points.Count], lowestInitial)
            : null)];
        _isRead = [.. Enumerable.Range(0, 3).Select(b => Array.Exists(_terms, terms => terms?.Reads.Contains((Quantity)b) == true))];
    }

    public bool IsLinear => Array.TrueForAll(_terms, terms => terms?.IsLinear ?? true);

    public bool MayHaveThresholds => Array.Exists(_terms, terms => terms?.MayHaveThresholds ?? false);

    private int PointCount => _form.Quadrature.Count;

    /// <summary>The free unknowns of some states, and below them the given ones.</summary>
    public static Matrix WithGiven(Matrix states, int free, Matrix lifts)
    {
        var unknowns = Matrix.Uninitialized(free + lifts.Rows, states.Columns);
        states.RowRange(0, free).CopyTo(unknowns.RowRange(0, free));
        Dense.Multiply(lifts, states.RowRange(free, lifts.Columns), unknowns.RowRange(free, lifts.Rows));
        return unknowns;
    }

    public ILinearisation Evaluate(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening = default)
    {
        int columns = times.Length;
        using Scratch read = Scratch.Rent(PointCount, _isRead.Count(isRead => isRead) * columns);
        using Scratch written = RentTerms(columns, out var terms);
        var fields = Split(read.Matrix, _isRead, columns);
        _form.Evaluate(WithGiven(states, _form.Basis.Free, _lifts), fields);
        AddRimData(Dense.Product(_open, states.RowRange(_form.Basis.Free + _lifts.Columns, _open.Columns)), fields);
        var parts = new PointLinearisation?[_terms.Length];
        for (int a = 0; a < parts.Length; a++)
        {
            if (_terms[a] is not { } part)
                continue;
            Matrix[] own = [.. part.Reads.Select(quantity => fields[(int)quantity]!.Value.RowRange(0, part.Count).Clone())];
            parts[a] = part.Linearise(times, own, terms[a]!.Value, softening.Grain, (softening.Previous as Linearisation)?.Parts[a]);
        }
        values.Clear();
        _form.Test(terms, values);
        return new Linearisation(this, parts);
    }

    private static Matrix?[] Split(Matrix table, bool[] isWanted, int columns)
    {
        int next = 0;
        return Array.ConvertAll(isWanted, wanted => wanted ? table.ColumnRange(columns * next++, columns) : (Matrix?)null);
    }

    private Scratch RentTerms(int columns, out Matrix?[] terms)
    {
        bool[] exists = Array.ConvertAll(_terms, part => part is not null);
        var scratch = Scratch.Rent(PointCount, exists.Count(isThere => isThere) * columns);
        terms = Split(scratch.Matrix, exists, columns);
        return scratch;
    }

    private void AddRimData(Matrix data, Matrix?[] fields)
    {
        for (int b = 1; b < fields.Length; b++)
        {
            for (int i = 0; i < data.Rows && fields[b] is { } field; i++)
            {
                var perData = _form.Quadrature.Sides[i].PerData;
                for (int j = 0; j < data.Columns; j++)
                    field[_form.Quadrature.InsideCount + i, j] += (b == 1 ? perData.Real : perData.Imaginary) * data[i, j];
            }
        }
    }

    private sealed class Linearisation(CellVarying owner, PointLinearisation?[] parts) : ILinearisation
    {
        public PointLinearisation?[] Parts => parts;

        public Overshoot Overshoot => parts.OfType<PointLinearisation>().Select(part => part.Overshoot).MaxBy(overshoot => overshoot.Depth);

        // The slope of a flux is no multiple of the mass, but an infinite one still calls for softening.
        public double Roughness => Math.Max(parts[0]?.Roughness ?? 0, Overshoot.Depth > 0 ? double.PositiveInfinity : 0);

        public double Gain => parts[0] is { } rest ? owner._terms[0]!.GainOf(rest) : 0;

        private IEnumerable<(int Term, int Field, Matrix Partial)> Partials => Enumerable.Range(0, parts.Length)
            .SelectMany(a => parts[a]?.Partials.Select((partial, k) => (a, (int)owner._terms[a]!.Reads[k], partial)) ?? []);

        public void Apply(Matrix changes, Matrix results)
        {
            int columns = changes.Columns;
            using var read = Scratch.Rent(owner.PointCount, owner._isRead.Count(isRead => isRead) * columns);
            using var written = owner.RentTerms(columns, out var terms);
            var fields = Split(read.Matrix, owner._isRead, columns);
            owner._form.Evaluate(changes, fields);
            written.Matrix.Clear();
            foreach (var (a, b, partial) in Partials)
            {
                for (int t = 0; t < columns; t++)
                    Vectors.MultiplyAdd(partial.Column(t), fields[b]!.Value.Column(t), terms[a]!.Value.Column(t));
            }
            results.Clear();
            owner._form.Test(terms, results);
        }

        public SpaceMatrix Mean(ReadOnlySpan<double> weights)
        {
            var (means, timeWeights) = (new double[]?[3, 3], Matrix.OfColumn(weights.ToArray()));
            foreach (var (a, b, partial) in Partials)
                means[a, b] = Dense.Product(partial, timeWeights).Data;
            return new CellMatrix(owner._pattern, CellBlocks.Of(owner._form, means, 1, keep: true));
        }
    }
}
