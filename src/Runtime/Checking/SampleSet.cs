using System.Numerics;
using FracBem.Geometry;
using FracBem.Modeling;

namespace FracBem.Checking;

/// <summary>Points at which formulas are tried, in the model's coordinates.</summary>
internal sealed class SampleSet
{
    private readonly double[] _x, _y;

    public SampleSet(Region region, List<Complex> places, List<Complex> normals)
    {
        (Region, Places) = (region, places);
        (_x, _y) = (new double[places.Count], new double[places.Count]);
        (NormalX, NormalY) = (new double[normals.Count], new double[normals.Count]);
        for (int i = 0; i < places.Count; i++)
            (_x[i], _y[i]) = region.Frame.ToModel(places[i]);
        for (int i = 0; i < normals.Count; i++)
            (NormalX[i], NormalY[i]) = (normals[i].Real, normals[i].Imaginary);
    }

    public Region Region { get; }

    /// <summary>In frame coordinates.</summary>
    public List<Complex> Places { get; }

    public double[] NormalX { get; }

    public double[] NormalY { get; }

    public int Count => _x.Length;

    public bool IsOnRim => NormalX.Length > 0;

    public Points Points => new(_x, _y, NormalX, NormalY);

    public double[] Evaluate(Field field, double t)
    {
        double[] values = new double[Count];
        if (!field.IsZero)
            field.Evaluate(Points, t, values);
        return values;
    }

    /// <summary>A formula's value at another place, with the normal of one of the samples.</summary>
    public double Evaluate(Field field, Complex z, double t, int sample)
    {
        var (x, y) = Region.Frame.ToModel(z);
        double value = 0;
        var point = new Points([x], [y], IsOnRim ? NormalX.AsSpan(sample, 1) : default, IsOnRim ? NormalY.AsSpan(sample, 1) : default);
        field.Evaluate(point, t, new Span<double>(ref value));
        return value;
    }

    public string Place(int sample) => Region.Frame.Describe(Places[sample]);
}
