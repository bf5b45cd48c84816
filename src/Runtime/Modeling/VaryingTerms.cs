using FracBem.CompilerServices;

namespace FracBem.Modeling;

/// <summary>u and its space derivatives at a batch of points, or a formula's partial derivatives with respect to them.</summary>
public readonly ref struct Jet(Span<double> u, Span<double> ux, Span<double> uy, Span<double> uxx, Span<double> uxy, Span<double> uyy)
{
    /// <summary>The entries for u.</summary>
    public Span<double> U { get; } = u;

    /// <summary>The entries for u_x.</summary>
    public Span<double> Ux { get; } = ux;

    /// <summary>The entries for u_y.</summary>
    public Span<double> Uy { get; } = uy;

    /// <summary>The entries for u_xx.</summary>
    public Span<double> Uxx { get; } = uxx;

    /// <summary>The entries for u_xy.</summary>
    public Span<double> Uxy { get; } = uxy;

    /// <summary>The entries for u_yy.</summary>
    public Span<double> Uyy { get; } = uyy;
}

/// <summary>Evaluates terms in u at a batch of points, and fills all six of their partial derivatives.</summary>
public delegate void VaryingKernel(in Points points, double t, in Jet state, Span<double> values, in Jet partials);

/// <summary>The terms of an equation that are nonlinear or have coefficients that depend on t.</summary>
/// <param name="Kernel">Their sum and its Jacobian.</param>
/// <param name="IsLinear">Whether they are linear in u, and so vary through t alone.</param>
/// <param name="Reads">The parts of the state that they use.</param>
/// <param name="Triggers">The triggers that are free of u.</param>
public sealed record VaryingTerms(VaryingKernel Kernel, bool IsLinear, IReadOnlyList<Quantity> Reads, IReadOnlyList<Trigger> Triggers)
{
    /// <inheritdoc cref="Field.Formula"/>
    internal Term? Formula { get; init; }
}
