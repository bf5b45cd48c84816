namespace FracBem.Modeling;

/// <summary>
/// <c>U u + Ux u_x + Uy u_y + Source + Varying</c>. The three coefficients do not depend on t, and nothing holds a second derivative.
/// </summary>
public sealed record FirstOrderForm
{
    /// <summary>The coefficient of u.</summary>
    public Field U { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_x.</summary>
    public Field Ux { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_y.</summary>
    public Field Uy { get; init; } = Field.Zero;

    /// <summary>The part free of u.</summary>
    public Field Source { get; init; } = Field.Zero;

    /// <summary>The nonlinear terms and those whose coefficients depend on t, if any.</summary>
    public VaryingTerms? Varying { get; init; }

    internal IEnumerable<Trigger> Triggers =>
        new[] { U, Ux, Uy, Source }.SelectMany(part => part.Triggers).Concat(Varying?.Triggers ?? []);
}

/// <summary>
/// An equation as <c>Scale * sum(TimeTerms) = dx(FluxX) + dy(FluxY) + Rest</c>, in which no jump is differentiated but by that
/// divergence. The flux across a curve on which the data jumps is then continuous.
/// </summary>
public sealed record FluxForm(FirstOrderForm FluxX, FirstOrderForm FluxY, FirstOrderForm Rest)
{
    /// <summary>The positive factor, free of t and u, by which the equation was multiplied to bring it to this form.</summary>
    public Field Scale { get; init; } = Field.Constant(1);

    /// <summary>
    /// Whether it is the gradient that is continuous where the flux's coefficients jump, as in <c>a u_xx + b u_yy</c>
    /// when no one factor takes the jumps out of both a and b.
    /// </summary>
    public bool KeepsGradient { get; init; }

    /// <summary>Whether the source was made for the exact solution away from jumps, so that its flux must not jump.</summary>
    public bool IsManufactured { get; init; }
}
