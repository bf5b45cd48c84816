using System.Runtime.CompilerServices;
using FracBem.Bounds;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Kernels;
using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Sampling;

/// <summary>The derivatives of varying terms at some points and times, one table for each quantity that they read.</summary>
internal sealed record PointLinearisation(Matrix[] Partials)
{
    /// <summary>The u at which each point's softened terms were linearised.</summary>
    public Matrix? Anchors { get; init; }

    public Overshoot Overshoot { get; init; }

    /// <inheritdoc cref="ILinearisation.Roughness"/>
    public double Roughness { get; init; }
}

/// <summary>Nonlinear and time-dependent terms at fixed points. Tables have a row for each point and a column for each time.</summary>
internal sealed class PointTerms
{
    private const int PlacesSearchedForPole = 8;

    /// <summary>Points that are evaluated together, so that their state stays in the cache.</summary>
    private const int Batch = 512;

    private readonly VaryingTerms _terms;
    private readonly double[] _x, _y, _weights;
    private readonly int _fieldOfU;
    private readonly double _pole;

    /// <param name="terms">The terms.</param>
    /// <param name="x">The points, in the model's coordinates.</param>
    /// <param name="y">Likewise.</param>
    /// <param name="weights">Of the leading time derivative, at each point to be used. 0 where the terms do not push u, as in a
    /// flux.</param>
    /// <param name="lowestInitial">The least initial value.</param>
    public PointTerms(VaryingTerms terms, double[] x, double[] y, double[] weights, double lowestInitial)
    {
        (_terms, _x, _y, _weights, _fieldOfU) = (terms, x, y, weights, terms.Reads.ToList().IndexOf(Quantity.U));
        MayHaveThresholds = terms.Formula is { } formula && !new Tape(formula).IsPlainInUnknown();
        _pole = IsLinear || _fieldOfU < 0 ? double.NegativeInfinity : HighestPole(lowestInitial);
    }

    public int Count => _weights.Length;

    public bool IsLinear => _terms.IsLinear;

    /// <inheritdoc cref="IVaryingOperator.MayHaveThresholds"/>
    public bool MayHaveThresholds { get; }

    public IReadOnlyList<Quantity> Reads => _terms.Reads;

    /// <summary>Writes the terms' values, and replaces each of the fields that they read by their partial derivative for it.</summary>
    public PointLinearisation Linearise(
        ReadOnlySpan<double> times, Matrix[] fields, Matrix values, double grain, PointLinearisation? previous) =>
        grain > 0 && _fieldOfU >= 0 ? Softened(times, fields, values, grain, previous) : AsWritten(times.ToArray(), fields, values);

    /// <inheritdoc cref="ILinearisation.Gain"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double GainOf(PointLinearisation linearisation)
    {
        if (_fieldOfU < 0)
            return 0;
        var slopes = linearisation.Partials[_fieldOfU];
        double gain = double.NegativeInfinity;
        for (int t = 0; t < slopes.Columns; t++)
        {
            for (int i = 0; i < slopes.Rows; i++)
                gain = double.MaxNumber(gain, slopes[i, t] / _weights[i]);
        }
        return gain;
    }

    private double HighestPole(double lowestInitial)
    {
        var terms = new SoftenedTerms(_terms.Kernel, grain: 0, highestPole: double.NegativeInfinity);
        return Enumerable.Range(0, PlacesSearchedForPole).Select(k => k * (Count / PlacesSearchedForPole)).Max(i =>
        {
            terms.MoveTo(_x[i], _y[i], 0, _weights[i]);
            return PoleBelowZero.Find(terms, lowestInitial);
        });
    }

    private PointLinearisation AsWritten(double[] times, Matrix[] fields, Matrix values)
    {
        Parallelism.For((Count + Batch - 1) / Batch, batch =>
        {
            int first = batch * Batch, count = Math.Min(Batch, Count - first);
            using var scratch = Scratch.Rent(count, 12);
            Matrix state = scratch.Matrix.ColumnRange(0, 6), partials = scratch.Matrix.ColumnRange(6, 6);
            var points = new Points(_x.AsSpan(first, count), _y.AsSpan(first, count));
            state.Clear();
            for (int t = 0; t < times.Length; t++)
            {
                var results = values.Column(t).Slice(first, count);
                for (int k = 0; k < fields.Length; k++)
                    fields[k].Column(t).Slice(first, count).CopyTo(state.Column((int)Reads[k]));
                _terms.Kernel(points, times[t], Jets.Of(state), results, Jets.Of(partials));
                for (int i = 0; i < count && double.IsFinite(_pole); i++)
                    results[i] = state[i, (int)Quantity.U] > _pole ? results[i] : double.NaN;
                for (int k = 0; k < fields.Length; k++)
                    partials.Column((int)Reads[k]).CopyTo(fields[k].Column(t)[first..]);
            }
        });
        return new PointLinearisation(fields);
    }

    private PointLinearisation Softened(
        ReadOnlySpan<double> times, Matrix[] fields, Matrix values, double grain, PointLinearisation? previous)
    {
        var terms = new SoftenedTerms(_terms.Kernel, grain, _pole);
        var anchors = (previous?.Anchors ?? fields[_fieldOfU]).Clone();
        int[] reads = [.. Reads.Select(quantity => (int)quantity)];
        for (int t = 0; t < times.Length; t++)
        {
            for (int i = 0; i < Count; i++)
            {
                terms.MoveTo(_x[i], _y[i], times[t], _weights[i]);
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
        return new PointLinearisation(fields) { Anchors = anchors, Overshoot = terms.Overshoot, Roughness = terms.Roughness };
    }
}
