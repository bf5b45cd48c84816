using System.Numerics;
using FracBem.Diagnostics;
using FracBem.Geometry.Curves;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Sampling;

/// <summary>
/// A boundary operator <c>Value u + Normal u_n + Tangential u_s</c> in frame coordinates, divided by <see cref="Scale"/>.
/// </summary>
internal readonly record struct LocalCondition(double Value, double Normal, double Tangential, double Scale)
{
    public bool IsDirichlet => Normal == 0 && Tangential == 0;
}

/// <summary>Points of the rim with their normals, as a model's formulas see them.</summary>
internal sealed class RimSamples
{
    private readonly double[] _x, _y, _normalX, _normalY;
    private readonly Complex[] _tangents;
    private readonly int[] _conditions;
    private readonly Frame _frame;

    public RimSamples(Frame frame, int count, Func<int, (Complex Position, Complex Tangent, int Condition)> sample)
    {
        _frame = frame;
        (_x, _y, _normalX, _normalY) = (new double[count], new double[count], new double[count], new double[count]);
        (_tangents, _conditions) = (new Complex[count], new int[count]);
        for (int j = 0; j < count; j++)
        {
            (var position, var tangent, _conditions[j]) = sample(j);
            (_x[j], _y[j]) = frame.ToModel(position);
            _tangents[j] = tangent / tangent.Magnitude;
            var along = frame.VectorToModel(_tangents[j]);
            (_normalX[j], _normalY[j]) = (along.Imaginary / along.Magnitude, -along.Real / along.Magnitude);
        }
    }

    public int Count => _x.Length;

    public static RimSamples On(Frame frame, Edge edge, double s) =>
        new(frame, 1, _ => (edge.Position(s), edge.Tangent(s), edge.Condition));

    public int ConditionAt(int j) => _conditions[j];

    public Point PointAt(int j) => new(_x[j], _y[j]);

    public RimSamples Subset(IReadOnlyList<int> indices)
    {
        var subset = new RimSamples(_frame, indices.Count, k => (Complex.Zero, _tangents[indices[k]], _conditions[indices[k]]));
        for (int k = 0; k < indices.Count; k++)
            (subset._x[k], subset._y[k]) = PointAt(indices[k]);
        return subset;
    }

    /// <summary>Evaluates at each point the formula that belongs to its condition.</summary>
    public void Evaluate(Func<int, Field> fieldOfCondition, double t, Span<double> values)
    {
        for (int first = 0, end; first < Count; first = end)
        {
            for (end = first + 1; end < Count && _conditions[end] == _conditions[first];)
                end++;
            var run = first..end;
            var points = new Points(_x.AsSpan(run), _y.AsSpan(run), _normalX.AsSpan(run), _normalY.AsSpan(run));
            fieldOfCondition(_conditions[first]).Evaluate(points, t, values[run]);
        }
    }

    public void RequireFinite(IReadOnlyList<BoundaryCondition> conditions, double t, ReadOnlySpan<double> data)
    {
        for (int j = 0; j < Count; j++)
        {
            if (double.IsFinite(data[j]))
                continue;
            var (condition, point) = (conditions[_conditions[j]], PointAt(j));
            DataFaults.RequireFinite([data[j]], _ => point, condition.Data.VariesInTime ? t : null, "The boundary data", condition.Span);
        }
    }

    public LocalCondition[] Operators(IReadOnlyList<BoundaryCondition> conditions)
    {
        double[] u = Sample(c => conditions[c].U), un = Sample(c => conditions[c].Un);
        double[] ux = Sample(c => conditions[c].Ux), uy = Sample(c => conditions[c].Uy);
        var operators = new LocalCondition[Count];
        for (int j = 0; j < Count; j++)
        {
            var direction = _frame.VectorToFrame(new Complex((un[j] * _normalX[j]) + ux[j], (un[j] * _normalY[j]) + uy[j]));
            var relative = direction * Complex.Conjugate(_tangents[j]);
            double normal = -relative.Imaginary, tangential = Math.Abs(relative.Real) < 1e-13 * Math.Abs(normal) ? 0 : relative.Real;
            double scale = double.Hypot(u[j], direction.Magnitude);
            operators[j] = new LocalCondition(u[j] / scale, normal / scale, tangential / scale, scale);
        }

        return operators;
    }

    private double[] Sample(Func<int, Field> fieldOfCondition)
    {
        double[] values = new double[Count];
        Evaluate(fieldOfCondition, 0, values);
        return values;
    }
}
