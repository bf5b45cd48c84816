namespace FracBem.Modeling;

/// <summary>Evaluates a formula at a batch of points at one time.</summary>
public delegate void FieldKernel(in Points points, double t, Span<double> values);

/// <summary>A batch of points in the model's own coordinates.</summary>
public readonly ref struct Points(
    ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> normalX = default, ReadOnlySpan<double> normalY = default)
{
    /// <summary>The abscissae.</summary>
    public ReadOnlySpan<double> X { get; } = x;

    /// <summary>The ordinates.</summary>
    public ReadOnlySpan<double> Y { get; } = y;

    /// <summary>The outward unit normal's first component; empty away from the boundary.</summary>
    public ReadOnlySpan<double> NormalX { get; } = normalX;

    /// <summary>The outward unit normal's second component; empty away from the boundary.</summary>
    public ReadOnlySpan<double> NormalY { get; } = normalY;
}

/// <summary>What a formula varies with.</summary>
[Flags]
public enum Dependence
{
    /// <summary>A constant.</summary>
    None = 0,

    /// <summary>The place, or the normal.</summary>
    Space = 1,

    /// <summary>The time.</summary>
    Time = 2,
}

/// <summary>A compiled formula in x, y and t.</summary>
public sealed class Field(FieldKernel kernel, Dependence dependence, params Trigger[] triggers)
{
    /// <summary>The formula 0, which the solver skips.</summary>
    public static Field Zero { get; } = new((in Points _, double _, Span<double> values) => values.Clear(), Dependence.None);

    internal IReadOnlyList<Trigger> Triggers => triggers;

    internal bool IsZero => this == Zero;

    internal bool VariesInSpace => (dependence & Dependence.Space) != 0;

    internal bool VariesInTime => (dependence & Dependence.Time) != 0;

    /// <summary>A formula with one value everywhere.</summary>
    public static Field Constant(double value) =>
        value == 0 ? Zero : new((in Points _, double _, Span<double> values) => values.Fill(value), Dependence.None);

    internal void Evaluate(in Points points, double t, Span<double> values) => kernel(points, t, values[..points.X.Length]);

    internal double At(double x, double y, double t)
    {
        double value = 0;
        kernel(new Points([x], [y], [1], [0]), t, new Span<double>(ref value));
        return value;
    }
}
