using FracBem.Cells.Basis;
using FracBem.Features.Signals;
using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Sampling;
using FracBem.Time;
using FracBem.Time.Systems;

namespace FracBem.Cells.Forms;

/// <summary>
/// The data as shapes in space times signals in time. The signals are the amplitudes of the Dirichlet data, of the other boundary data
/// and of the three sources of the form, and then a zero for each initial function.
/// </summary>
internal sealed class CellData
{
    private readonly List<(SeparatedField Field, SignalKernel AtPivots)> _parts = [];
    private readonly CellModel _model;

    public CellData(CellModel model, CellBasis basis, CellQuadrature quadrature)
    {
        _model = model;
        var rim = quadrature.SamplesOn(basis.GivenSides.Select(side => (side.Cell, side.Side)));
        double[] divisors = Array.ConvertAll(rim.Operators(model.Problem.Conditions), condition => condition.Value * condition.Scale);
        Lifts = Lift(OnRim(rim, divisors), basis, quadrature);
        GivenAtEnd = new double[rim.Count];
        Sampler(rim, divisors)(model.Problem.EndTime * Timeline.JustBefore, GivenAtEnd);
        Open = OnRim(quadrature.OpenRim, Array.ConvertAll(quadrature.OpenConditions, condition => condition.Scale));
        Sources = [.. model.Parts.Select((part, a) => Inside(part.Source, quadrature, a == 0 ? quadrature.InsideCount : quadrature.Count))];
    }

    /// <summary>The given unknowns for each shape of the Dirichlet data.</summary>
    public Matrix Lifts { get; }

    public double[] GivenAtEnd { get; }

    /// <summary>The shapes at the points of <see cref="CellQuadrature.OpenRim"/>.</summary>
    public Matrix Open { get; }

    /// <summary>The shapes of the source in each of <see cref="CellModel.Parts"/>.</summary>
    public Matrix[] Sources { get; }

    /// <summary>The number of shapes of all kinds.</summary>
    public int Count => _parts.Sum(part => part.Field.Rank);

    /// <summary>About the largest amplitude of each shape.</summary>
    public double[] Sizes => [.. _parts.SelectMany(part => part.Field.Sizes)];

    public bool IsComplete => _parts.TrueForAll(part => part.Field.IsComplete);

    public bool IsSteady { get; private set; } = true;

    /// <summary>Holds on to nothing but the pivots.</summary>
    public SignalKernel Signals
    {
        get
        {
            (Matrix Pivots, SignalKernel Sample)[] parts =
                [.. _parts.Where(part => part.Field.Rank > 0)
                    .Select(part => (Rows.Of(part.Field.Shapes, [.. part.Field.Pivots]), part.AtPivots))];
            return (t, values) =>
            {
                foreach (var (pivots, sample) in parts)
                {
                    sample(t, values[..pivots.Rows]);
                    for (int k = 0; k < pivots.Rows - 1; k++)
                        Vectors.AddScaled(-values[k], pivots.Column(k)[(k + 1)..], values[(k + 1)..]);
                    values = values[pivots.Rows..];
                }
                values.Clear();
            };
        }
    }

    // A corner takes the mean of what its two sides tend to. Each side then keeps as many moments of the data as it has higher modes,
    // so that a jump at a corner is felt only close by.
    private static Matrix Lift(Matrix shapes, CellBasis basis, CellQuadrature quadrature)
    {
        var lifts = new Matrix(basis.Count - basis.Free, shapes.Columns);
        int[] sides = new int[lifts.Rows];
        foreach (int unknown in basis.GivenSides.SelectMany(side => side.Unknowns[..2]))
            sides[unknown - basis.Free]++;
        List<Matrix> series = [];
        int first = 0;
        foreach (var side in basis.GivenSides)
        {
            var along = quadrature.Along(side.Cell, side.Side);
            var legendre = new Matrix(along.Count, along.Count);
            for (int q = 0; q < along.Count; q++)
            {
                var column = legendre.Column(q);
                for (int k = 0; k < column.Length; k++)
                {
                    column[k] = k == 0
                        ? 1
                        : ((((2 * k) - 1) * ((2 * along.Nodes[q]) - 1) * column[k - 1]) - (k > 1 ? (k - 1) * column[k - 2] : 0)) / k;
                }

                for (int k = 0; k < column.Length; k++)
                    column[k] *= ((2 * k) + 1) * along.Weights[q];
            }
            series.Add(Dense.Product(legendre, shapes.RowRange(first, along.Count)));
            first += along.Count;
            for (int end = 0; end < 2; end++)
            {
                int row = side.Unknowns[end] - basis.Free;
                for (int k = 0; k < along.Count * shapes.Columns; k++)
                    lifts[row, k / along.Count] += (end == 0 && k % along.Count % 2 == 1 ? -1 : 1) * series[^1].Data[k] / sides[row];
            }
        }
        foreach (var (side, terms) in basis.GivenSides.Zip(series))
        {
            for (int j = 0; j < lifts.Columns; j++)
            {
                double start = lifts[side.Unknowns[0] - basis.Free, j], end = lifts[side.Unknowns[1] - basis.Free, j];
                double[] excess = [(start + end) / 2, (end - start) / 2];
                for (int k = 2; k < side.Unknowns.Length; k++)
                {
                    excess[k % 2] -= terms[k - 2, j];
                    lifts[side.Unknowns[k] - basis.Free, j] =
                        (side.IsReversed && k % 2 == 1 ? -2 : 2) * Math.Sqrt((2 * k) - 1) * excess[k % 2];
                }
            }
        }
        return lifts;
    }

    private static SignalKernel Sampler(IReadOnlyList<BoundaryCondition> conditions, RimSamples rim, double[] divisors) => (t, values) =>
    {
        rim.Evaluate(c => conditions[c].Data, t, values);
        for (int j = 0; j < rim.Count; j++)
            values[j] /= divisors[j];
    };

    private SignalKernel Sampler(RimSamples rim, double[] divisors) => (t, values) =>
    {
        Sampler(_model.Problem.Conditions, rim, divisors)(t, values);
        rim.RequireFinite(_model.Problem.Conditions, t, values);
    };

    private Matrix OnRim(RimSamples rim, double[] divisors)
    {
        bool varies = Enumerable.Range(0, rim.Count).Any(j => _model.Problem.Conditions[rim.ConditionAt(j)].Data.VariesInTime);
        var field = new SeparatedField(rim.Count, Sampler(rim, divisors), varies ? _model.Times : null, _model.DataAccuracy);
        return Add(field, varies, Sampler(_model.Problem.Conditions, rim.Subset(field.Pivots), [.. field.Pivots.Select(j => divisors[j])]));
    }

    private Matrix Inside(Field source, CellQuadrature quadrature, int count)
    {
        if (source.IsZero)
            return new Matrix(count, 0);
        double[]? weights = count == quadrature.InsideCount ? [.. quadrature.Metrics.Take(count).Select(metric => metric.Weight)] : null;
        var field = new SeparatedField(
            count,
            (t, values) => quadrature.Sample(source, t, values, "The equation's source", _model.Problem.Equation.Span),
            source.VariesInTime ? _model.Times : null,
            _model.DataAccuracy,
            weights);
        return Add(field, source.VariesInTime,
            At(source, [.. field.Pivots.Select(i => quadrature.X[i])], [.. field.Pivots.Select(i => quadrature.Y[i])]));

        static SignalKernel At(Field source, double[] x, double[] y) => (t, values) => source.Evaluate(new Points(x, y), t, values);
    }

    private Matrix Add(SeparatedField field, bool varies, SignalKernel atPivots)
    {
        _parts.Add((field, atPivots));
        IsSteady &= !varies;
        return field.Shapes;
    }
}
