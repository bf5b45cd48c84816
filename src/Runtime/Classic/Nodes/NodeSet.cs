using System.Numerics;
using FracBem.Geometry.Plane;
using FracBem.Modeling;

namespace FracBem.Classic.Nodes;

/// <summary>Nodes at which the model's formulas are sampled.</summary>
internal sealed class NodeSet
{
    private readonly double[] _x, _y, _normalX, _normalY;

    /// <param name="frame">The frame of the places, which only shifts and scales.</param>
    /// <param name="places">The nodes.</param>
    /// <param name="normals">Their outward normals; empty inside the domain.</param>
    public NodeSet(Frame frame, IEnumerable<Complex> places, params IEnumerable<Complex> normals)
    {
        Point[] points = [.. places.Select(frame.ToModel)];
        (_x, _y) = ([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
        (_normalX, _normalY) = ([.. normals.Select(normal => normal.Real)], [.. normals.Select(normal => normal.Imaginary)]);
    }

    /// <summary>Nearby places, to be used where a formula is not finite at a node.</summary>
    public NodeSet? Substitutes { get; init; }

    /// <exception cref="ModelException">A value is not finite.</exception>
    public double[] Sample(Field field, SourceSpan span, double t = 0)
    {
        double[] values = Evaluate(field, t);
        double[]? substitutes = null;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) && Substitutes is not null)
                values[i] = (substitutes ??= Substitutes.Evaluate(field, t))[i];
            if (!double.IsFinite(values[i]))
                throw ClassicFaults.NotFinite(span, new Point(_x[i], _y[i]), t);
        }

        return values;
    }

    private double[] Evaluate(Field field, double t)
    {
        double[] values = new double[_x.Length];
        field.Evaluate(new Points(_x, _y, _normalX, _normalY), t, values);
        return values;
    }
}
