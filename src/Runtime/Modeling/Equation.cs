namespace FracBem.Modeling;

/// <summary>A term <c>Weight(x, y) * D[Order](u)</c>, in Caputo's sense.</summary>
public sealed record TimeTerm(double Order, Field Weight);

/// <summary>
/// <c>sum(TimeTerms) = Uxx u_xx + Uxy u_xy + Uyy u_yy + Ux u_x + Uy u_y + U u + Source + Varying</c>.
/// The six coefficients do not depend on t: such terms, and nonlinear ones, are in <see cref="Varying"/>.
/// Both sides may come negated; the runtime settles the sign.
/// </summary>
public sealed record Equation(IReadOnlyList<TimeTerm> TimeTerms, SourceSpan Span)
{
    /// <summary>The coefficient of u_xx.</summary>
    public Field Uxx { get; init; } = Field.Zero;

    /// <summary>The whole coefficient of u_xy, which the paper calls 2B.</summary>
    public Field Uxy { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_yy.</summary>
    public Field Uyy { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_x.</summary>
    public Field Ux { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_y.</summary>
    public Field Uy { get; init; } = Field.Zero;

    /// <summary>The coefficient of u.</summary>
    public Field U { get; init; } = Field.Zero;

    /// <summary>The part free of u.</summary>
    public Field Source { get; init; } = Field.Zero;

    /// <summary>The nonlinear terms and those whose coefficients depend on t, if any.</summary>
    public VaryingTerms? Varying { get; init; }

    /// <summary>
    /// The same equation as a divergence. It may be left out where the second derivatives have constant coefficients and no jump is
    /// differentiated.
    /// </summary>
    public FluxForm? Flux { get; init; }
}
