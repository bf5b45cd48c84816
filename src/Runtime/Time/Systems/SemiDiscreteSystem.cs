using FracBem.LinearAlgebra;

namespace FracBem.Time.Systems;

/// <summary>A term <c>Coefficient * D[Order]</c> of a time operator.</summary>
internal readonly record struct OrderTerm(double Order, double Coefficient);

/// <summary>Time derivatives whose weights are multiples of one function, and that function's mass matrix.</summary>
internal sealed record TimeOperator(IReadOnlyList<OrderTerm> Terms, SpaceMatrix Mass)
{
    /// <summary>What the derivatives multiply exp(s t) by, for a positive s.</summary>
    public double Symbol(double s) => Terms.Sum(term => term.Coefficient * Math.Pow(s, term.Order));
}

/// <summary>Writes the prescribed part of the state at a time.</summary>
internal delegate void SignalKernel(double t, Span<double> values);

/// <summary>
/// What is left once space is discretised: <c>sum_g Mass_g (sum_j c_j D[alpha_j]) z + Stiffness z = Varying(z, t)</c>.
/// The state z is M unknowns followed by R prescribed signals, which carry the boundary data, the source and the initial data.
/// Every matrix is M by M + R. Nothing here says what the unknowns stand for, so they may be those of several fields in any dimension.
/// </summary>
internal sealed record SemiDiscreteSystem
{
    /// <summary>The first holds the highest order.</summary>
    public required IReadOnlyList<TimeOperator> Operators { get; init; }

    public required SpaceMatrix Stiffness { get; init; }

    public required SignalKernel Signals { get; init; }

    /// <summary>Whether the signals are constant for t > 0.</summary>
    public bool SignalsAreSteady { get; init; }

    /// <summary>
    /// Column k is the k-th time derivative of the state at t = 0. The initial functions are usually signals that are
    /// 1 here and 0 for t > 0, with the unknowns 0 here, so the state jumps at t = 0 though the field that it stands for may not.
    /// </summary>
    public required Matrix Initial { get; init; }

    /// <summary>Turns a state into u at the points where errors are measured; P by M + R.</summary>
    public required Matrix Observer { get; init; }

    public IVaryingOperator? Varying { get; init; }

    /// <summary>The first mass with the stiffness.</summary>
    public Pencil Pencil => Stiffness.PencilWith(Operators[0].Mass);
}

/// <summary>The tested nonlinear and time-dependent terms. States and results have a column for each time.</summary>
internal interface IVaryingOperator
{
    bool IsLinear { get; }

    /// <summary>Whether the terms may change abruptly as the state passes some value.</summary>
    bool MayHaveThresholds => false;

    /// <summary>
    /// Writes the terms' M values for each state, and returns their linearisation there. Values may be NaN for a wild state.
    /// </summary>
    ILinearisation Evaluate(ReadOnlySpan<double> times, Matrix states, Matrix values, Softening softening = default);
}

/// <summary>The derivative of the varying terms with respect to the M unknowns, at several times.</summary>
internal interface ILinearisation
{
    /// <summary>The deepest in these states, if they were evaluated with a <see cref="Softening"/>.</summary>
    Overshoot Overshoot => default;

    /// <summary>The most that a <see cref="Softening"/> has changed the slope at any point, as a multiple of the first mass.</summary>
    double Roughness => 0;

    /// <summary>The fastest that the terms make a disturbance grow at any point, as a multiple of the first mass.</summary>
    double Gain => double.PositiveInfinity;

    /// <summary>Multiplies each column of changes by the Jacobian at its own time. Costs as much as an evaluation.</summary>
    void Apply(Matrix changes, Matrix results);

    /// <summary>The M by M mean of the Jacobians under these weights. It serves only to precondition.</summary>
    SpaceMatrix Mean(ReadOnlySpan<double> weights);
}
