namespace FracBem.Modeling;

/// <summary><c>U u + Un u_n + Ux u_x + Uy u_y = Data</c>. Only the data may depend on t.</summary>
public sealed record BoundaryCondition(Field Data, SourceSpan Span)
{
    /// <summary>The coefficient of u.</summary>
    public Field U { get; init; } = Field.Zero;

    /// <summary>The coefficient of the outward normal derivative.</summary>
    public Field Un { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_x.</summary>
    public Field Ux { get; init; } = Field.Zero;

    /// <summary>The coefficient of u_y.</summary>
    public Field Uy { get; init; } = Field.Zero;

    internal Field[] Fields => [Data, U, Un, Ux, Uy];
}

/// <summary>The value at t = 0 of u (<paramref name="Derivative"/> 0), u_t (1) or u_tt (2).</summary>
public sealed record InitialCondition(int Derivative, Field Value, SourceSpan Span);

/// <summary>A known solution and its space derivatives.</summary>
public sealed record ExactSolution(Field U, Field Ux, Field Uy, Field Uxx, Field Uxy, Field Uyy, SourceSpan Span);

/// <summary>Points to report at each of some times; with no times, at the end.</summary>
public sealed record Probe(IReadOnlyList<Point> Points, IReadOnlyList<double> Times, SourceSpan Span);

/// <summary>A model with its params fixed: all that the solver needs. Generated code builds it.</summary>
public sealed record Problem
{
    /// <summary>The outer rim.</summary>
    public required Shape Domain { get; init; }

    /// <summary>The regions cut out.</summary>
    public IReadOnlyList<Shape> Holes { get; init; } = [];

    /// <summary>The end of the time interval, which starts at 0.</summary>
    public required double EndTime { get; init; }

    /// <summary>Where the time interval was given.</summary>
    public SourceSpan TimeSpan { get; init; }

    /// <summary>The equation.</summary>
    public required Equation Equation { get; init; }

    /// <summary>The initial conditions; those that the present orders do not need are ignored.</summary>
    public required IReadOnlyList<InitialCondition> Initial { get; init; }

    /// <summary>The boundary conditions that the pieces refer to.</summary>
    public required IReadOnlyList<BoundaryCondition> Conditions { get; init; }

    /// <summary>The known solution, if any.</summary>
    public ExactSolution? Exact { get; init; }

    /// <summary>Where and when to report.</summary>
    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>The error allowed, relative to the largest |u|.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The shapes that formulas test with <c>inside</c>, but for rectangles, which cannot be at fault.</summary>
    public IReadOnlyList<Shape> Inclusions { get; init; } = [];

    /// <summary>The discretisation of space that the model asks for.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>The resolution of the published scheme, if the model asks for it.</summary>
    public ClassicScheme? Classic { get; init; }

    /// <summary>Where the tolerance or the scheme was given.</summary>
    public SourceSpan SolveSpan { get; init; }

    /// <summary>How many times more closely than usual the formulas must be followed, as an earlier solve has shown.</summary>
    internal double Leverage { get; init; } = 1;
}
